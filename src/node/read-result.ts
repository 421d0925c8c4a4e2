import { readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { FitResult, PotentialResult } from '../analyses/result.js';
import { InputError } from '../base/errors.js';
import { parseResult, RESULT_REMEDY } from '../formats/saved-result.js';

/** Far above any result, and far below a trajectory named by mistake. */
const MAX_BYTES = 64 * 2 ** 20;

export type SavedResult = FitResult | (PotentialResult & { analysis?: 'check' });

/**
 * Reads the result of `fit` or `check` from a JSON file, or from the folder that `--out` made. Fields that this
 * version does not know are kept. A damaged file, or one with a newer `schemaVersion`, is an `InputError`.
 */
export async function readResult(path: string): Promise<SavedResult> {
  let file = path;
  let bytes: Buffer;
  try {
    if ((await stat(file)).isDirectory()) file = join(file, 'result.json');
    if ((await stat(file)).size > MAX_BYTES)
      throw new InputError(`${file} is too large to be a result. ${RESULT_REMEDY}`);
    bytes = await readFile(file);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (!code) throw error;
    throw new InputError(`Cannot read ${file} (${code === 'ENOENT' ? 'no such file' : code}). ${RESULT_REMEDY}`);
  }
  return (await parseResult(bytes, file)) as SavedResult;
}
