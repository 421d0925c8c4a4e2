/** The commands that version 0.2.0 saved its results with still give those fields, and nearly those numbers. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { fieldsOf } from '../support/fields.js';
import { pairfit, ROOT, scratchFolder } from '../support/places.js';
import { RUNS, writeSamples } from '../support/release-runs.js';

const cwd = scratchFolder();
beforeAll(() => writeSamples((args) => pairfit(args, { cwd }), cwd));

test.each(RUNS)('a fresh result "%s" has every field of the saved one', (name, args) => {
  const saved = JSON.parse(String(gunzipSync(readFileSync(join(ROOT, `test/release/fixtures/0.2.0/${name}.json.gz`)))));
  const fresh = JSON.parse(pairfit(args, { cwd }).stdout);
  const fields = fieldsOf(fresh);
  // What a failed test says is there only if one fails.
  const wanted = fieldsOf(saved).filter((field) => !/\.verdict\.(reasons\[|failures)/.test(field));
  expect(wanted.filter((field) => !fields.includes(field))).toEqual([]);
  const { value = 0, error = 0 } = saved.parameters.screeningLength ?? {};
  expect(Math.abs((fresh.parameters.screeningLength?.value ?? 0) - value)).toBeLessThanOrEqual(error);
});
