import { readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { SavedResult } from '../analyses/saved-result.js';
import { InputError } from '../base/errors.js';
import { checkResultSize, parseResult, RESULT_REMEDY } from '../formats/saved-result.js';

/**
 * Reads the result of `fit` or `check` from a JSON file, or from the folder that `--out` made. Fields that this
 * version does not know are kept. A damaged file, or one with a newer `schemaVersion`, is an `InputError`.
 */
export async function readResult(path: string): Promise<SavedResult> {
  let file = path;
  let bytes: Buffer;
  try {
    if ((await stat(file)).isDirectory()) file = join(file, 'result.json');
    checkResultSize((await stat(file)).size, file);
    bytes = await readFile(file);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (!code) throw error;
    throw new InputError(`Cannot read ${file} (${code === 'ENOENT' ? 'no such file' : code}). ${RESULT_REMEDY}`);
  }
  return (await parseResult(bytes, file)) as SavedResult;
}
