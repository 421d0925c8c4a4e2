import { readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { type FitResult, type PotentialResult, SCHEMA_VERSION } from '../analyses/result.js';
import { InputError } from '../base/errors.js';

/** Far above any result, and far below a trajectory named by mistake. */
const MAX_BYTES = 64 * 2 ** 20;
const REMEDY = 'Give the result.json that `pairfit fit --out` or `pairfit check --out` saved.';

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
    if ((await stat(file)).size > MAX_BYTES) throw new InputError(`${file} is too large to be a result. ${REMEDY}`);
    bytes = await readFile(file);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (!code) throw error;
    throw new InputError(`Cannot read ${file} (${code === 'ENOENT' ? 'no such file' : code}). ${REMEDY}`);
  }
  let value: unknown;
  try {
    // PowerShell saves redirected output as UTF-16.
    value = JSON.parse(new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes));
  } catch {
    throw new InputError(`${file} is damaged, or is not a saved result: it is not complete JSON. ${REMEDY}`);
  }
  return checkResult(value, file);
}

/** Returns `value` itself if it is a whole result of `fit` or `check`. `name` is what messages call it. */
async function checkResult(value: unknown, name: string): Promise<SavedResult> {
  const { schemaVersion, analysis, potential } = Object(value);
  if (!Number.isInteger(schemaVersion) || schemaVersion < 1) {
    throw new InputError(`${name} is not a pairfit result: it has no valid schemaVersion. ${REMEDY}`);
  }
  if (schemaVersion > SCHEMA_VERSION) {
    throw new InputError(
      `${name} has schemaVersion ${schemaVersion}, newer than the ${SCHEMA_VERSION} that this pairfit reads. Upgrade pairfit.`,
    );
  }
  if (analysis === 'comparison') {
    throw new InputError(`${name} compares several models. Give one model's file from beside it, such as spline.json.`);
  }
  if (potential === undefined) throw new InputError(`${name} holds no potential. ${REMEDY}`);
  const { RESULT_SCHEMA } = await import('./result-schema.js');
  const issue = RESULT_SCHEMA.safeParse(value).error?.issues[0];
  if (issue) throw new InputError(`${name} is damaged at ${issue.path.join('.')}: ${issue.message}. ${REMEDY}`);
  return value as SavedResult;
}
