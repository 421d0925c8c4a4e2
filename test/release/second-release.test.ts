/** Results that version 0.2.0 saved still open, and its flags and exports are still there. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import * as library from '../../src/index.js';
import { pairfit, scratchFolder } from '../support/places.js';
import { RUNS } from '../support/release-runs.js';

const folder = scratchFolder();
const fixture = (name) => readFileSync(join(import.meta.dirname, 'fixtures/0.2.0', name));
const linesOf = (name) => String(fixture(name)).trim().split(/\r?\n/);

test.each(RUNS.map(([name]) => name))('the saved result "%s" opens whole, and is exported', async (name) => {
  const text = gunzipSync(fixture(`${name}.json.gz`));
  writeFileSync(join(folder, `${name}.json`), text);
  const result = await library.readResult(join(folder, `${name}.json`));
  expect(result).toEqual(JSON.parse(String(text)));
  expect(library.exportPotential(result)).toMatch(/^PAIRFIT/m);
});

test('every export is still there', () => {
  expect(Object.keys(library)).toEqual(expect.arrayContaining(linesOf('exports.txt')));
});

test.each(linesOf('flags.txt').map((line) => line.split(' ')))('%s still has every flag', (command, ...flags) => {
  const { stdout } = pairfit([command, '--help']);
  expect([...stdout.matchAll(/--[a-z-]+/g)].flat()).toEqual(expect.arrayContaining(flags));
});
