import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { readResult } from '../../src/node/read-result.js';
import { madeUpResult } from '../support/made-up-result.js';
import { ANGULAR, everyTerm, mixture, TRAP, tested } from '../support/made-up-terms.js';
import { scratchFolder } from '../support/places.js';

const folder = scratchFolder();
const result = madeUpResult();
const text = JSON.stringify(result);

function read(content) {
  writeFileSync(join(folder, 'result.json'), content);
  return readResult(folder);
}

test('a result comes back whole, with fields that this version does not know', async () => {
  const later = JSON.stringify({ ...result, mixture: { types: 2 }, potential: { ...result.potential, slope: [1] } });
  expect(JSON.stringify(await read(later))).toBe(later);
});

test('so does one with tests, a field, types and further terms', async () => {
  expect(await read(JSON.stringify(everyTerm()))).toEqual(JSON.parse(JSON.stringify(everyTerm())));
});

test.each(['utf8', 'utf16le'])('a result saved as %s with a byte-order mark is read', async (encoding) => {
  expect(await read(Buffer.from(`\ufeff${text}`, encoding))).toEqual(JSON.parse(text));
});

test.each([
  [{ schemaVersion: 2, potential: 'anything' }, /schemaVersion 2, newer .* Upgrade/],
  [{ schemaVersion: undefined }, /not a pairfit result/],
  [{ analysis: 'comparison' }, /several models/],
  [{ potential: undefined }, /holds no potential/],
  [{ potential: { ...result.potential, u: [1, 2] } }, /damaged at potential: its arrays differ/],
  [{ potential: { ...result.potential, r: result.potential.r.toReversed() } }, /ascending/],
  [{ potential: { ...result.potential, force: result.potential.force.with(3, null) } }, /potential.force.3/],
  [{ verdict: undefined }, /damaged at verdict/],
  [{ data: { ...result.data, window: { size: [1, 1] } } }, /damaged at data.window/],
  [{ data: { ...result.data, pixelSize: [] } }, /damaged at data.pixelSize/],
  [{ exclusions: {} }, /damaged at exclusions/],
  [tested({ name: 'triplet', outcome: 'passed', pValue: 2 }), /damaged at verdict.tests.\d.pValue/],
  [{ field: { ...TRAP, maps: [{ ...TRAP.maps[0], x: [0, 1] }] } }, /damaged at field.maps.0: its arrays differ/],
  [{ angular: { ...ANGULAR, u2: [1] } }, /damaged at angular: its arrays differ/],
  [{ threeBody: { reach: 3 } }, /damaged at threeBody/],
  [{ pairs: [{ ...mixture().pairs[0], types: ['A'] }] }, /damaged at pairs.0.types/],
])('refusal %#', async (changes, message) => {
  await expect(read(JSON.stringify({ ...result, ...changes }))).rejects.toThrow(message);
});

test('a missing or truncated file, or other JSON, is an InputError', async () => {
  await expect(readResult(join(folder, 'absent.json'))).rejects.toThrow(/no such file/);
  const truncated = fc.nat(text.length - 1).map((length) => text.slice(0, length));
  const refused = (content) => expect(read(content)).rejects.toBeInstanceOf(InputError);
  await fc.assert(
    fc.asyncProperty(fc.oneof(truncated, fc.json()), async (content) => void (await refused(content))),
    { seed: 1 },
  );
});
