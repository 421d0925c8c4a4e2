/** Results that version 0.1.0 saved still open, and fresh results still have their fields. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { check, exportPotential, fit, readFrames, readResult, simulate, structure } from '../../src/index.js';
import { fieldsOf } from '../support/fields.js';
import { pairfit, scratchFolder } from '../support/places.js';

const folder = scratchFolder();
const MODELS = ['spline', 'screened-coulomb', 'polynomial'];
const [saved, paths] = [{}, {}];
for (const name of [...MODELS, 'check', 'structure']) {
  const text = gunzipSync(readFileSync(join(import.meta.dirname, 'fixtures', `${name}.json.gz`)));
  [saved[name], paths[name]] = [JSON.parse(String(text)), join(folder, `${name}.json`)];
  writeFileSync(paths[name], text);
}

const sample = join(folder, 'sample.lammpstrj');
let frames: Awaited<ReturnType<typeof readFrames>>;
beforeAll(async () => {
  pairfit(['simulate', '--particles', 200, '--frames', 60, '--seed', 5, '--output', sample]);
  frames = await readFrames(sample);
});

test.each([...MODELS, 'check'])(
  'a saved %s result opens whole, and is exported, checked and simulated',
  async (name) => {
    const result = await readResult(paths[name]);
    expect(result).toEqual(saved[name]);

    const { r, u } = result.potential;
    const rows = exportPotential(result, { to: 'csv', points: 20_000 }).trim().split('\n').slice(1);
    const table = rows.map((row) => row.split(',').map(Number));
    for (const i of [0, 20, 100]) expect(table.find(([distance]) => distance >= r[i])[1]).toBeCloseTo(u[i], 1);
    expect(exportPotential(result)).toMatch(/^PAIRFIT$/m);

    const checked = await check(frames, { potential: result });
    expect(checked.model).toBe(result.model);
    expect(checked.temperatures.hyper[0].value).toBeCloseTo(1, 0);
    expect((await simulate({ potential: result, particles: 40, frames: 2 })).offsets).toHaveLength(3);
  },
);

test('a saved structure is refused as a potential, with the reason', async () => {
  await expect(readResult(paths.structure)).rejects.toThrow(/holds no potential/);
});

test.each([
  ['export', paths.spline],
  ['check', sample, '--potential', paths.polynomial],
  ['simulate', '--potential', paths.check, '--frames', 2, '--output', '-'],
  ['validate', '--potential', paths['screened-coulomb'], '--replicas', 2, '--frames', 10, '--threads', 1],
])('the command %s takes a saved result', (...args) => {
  const { status, stdout, stderr } = pairfit(args);
  expect(status, stderr).toBe(0);
  expect(stdout.length).toBeGreaterThan(200);
});

test.each([
  ...MODELS.map((model) => [model, () => fit(frames, { model, diameter: 1.58 })]),
  ['check', () => check(frames, { screeningLength: 0.208, charge: 4100, diameter: 1.58 })],
  ['structure', () => structure(frames, { model: 'screened-coulomb', diameter: 1.58 })],
])('a fresh %s result has every field of the saved one, with its type', async (name, analyse) => {
  const fresh = fieldsOf(JSON.parse(JSON.stringify(await analyse())));
  const wanted = fieldsOf(saved[name]);
  expect(wanted.length).toBeGreaterThan(40);
  expect(wanted.filter((field) => !fresh.includes(field))).toEqual([]);
});
