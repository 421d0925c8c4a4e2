import { InputError } from '../base/errors.js';
import { SCHEMA_VERSION } from '../base/version.js';

export const RESULT_REMEDY = 'Give the result.json that `pairfit fit --out` or `pairfit check --out` saved.';

/** Far above any result, and far below a trajectory named by mistake. */
const MAX_BYTES = 64 * 2 ** 20;

export function checkResultSize(bytes: number, name: string): void {
  if (bytes > MAX_BYTES) throw new InputError(`${name} is too large to be a result. ${RESULT_REMEDY}`);
}

export function jsonOf(result: object): string {
  return `${JSON.stringify(result, null, 2)}\n`;
}

/** The result of `fit` or `check` that these bytes hold, as it was saved. `name` is what messages call it. */
export async function parseResult(bytes: Uint8Array, name: string): Promise<object> {
  let value: unknown;
  try {
    // PowerShell saves redirected output as UTF-16.
    value = JSON.parse(new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes));
  } catch {
    throw new InputError(`${name} is damaged, or is not a saved result: it is not complete JSON. ${RESULT_REMEDY}`);
  }
  const { schemaVersion, analysis, potential } = Object(value);
  if (!Number.isInteger(schemaVersion) || schemaVersion < 1) {
    throw new InputError(`${name} is not a pairfit result: it has no valid schemaVersion. ${RESULT_REMEDY}`);
  }
  if (schemaVersion > SCHEMA_VERSION) {
    throw new InputError(
      `${name} has schemaVersion ${schemaVersion}, newer than the ${SCHEMA_VERSION} that this pairfit reads. Upgrade pairfit.`,
    );
  }
  if (analysis === 'comparison') {
    throw new InputError(`${name} compares several models. Give one model's file from beside it, such as spline.json.`);
  }
  if (analysis === 'invert')
    throw new InputError(
      `${name} is an inversion of g(r), which has no sample. Give the potential.csv from beside it.`,
    );
  if (potential === undefined) throw new InputError(`${name} holds no potential. ${RESULT_REMEDY}`);
  const { RESULT_SCHEMA } = await import('./result-schema.js');
  const issue = RESULT_SCHEMA.safeParse(value).error?.issues[0];
  if (issue) throw new InputError(`${name} is damaged at ${issue.path.join('.')}: ${issue.message}. ${RESULT_REMEDY}`);
  return value as object;
}
