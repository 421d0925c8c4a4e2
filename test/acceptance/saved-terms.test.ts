/** The simulator with the types and the fields of a saved result, against closed forms. */

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mean, sampleCovariance, variance } from 'simple-statistics';
import { expect, test } from 'vitest';
import { check, fit, readFrames, simulate, validate, validateFit } from '../../dist/src/index.js';
import { evenly } from '../../models/potential.js';
import { madeUpResult } from '../support/made-up-result.js';
import { mixture, TRAP } from '../support/made-up-terms.js';
import { pairfit, scratchFolder } from '../support/places.js';

const exact = (value) => ({ value, error: 0 });
const along = ({ coordinates }, axis) => Array.from(coordinates.filter((_, at) => at % 2 === axis));

/** u = height (1 − (r/range)²)³ */
function bump(height, range) {
  const r = evenly(range / 1000, range, 200);
  const rest = (x) => 1 - (x / range) ** 2;
  return {
    r,
    u: r.map((x) => height * rest(x) ** 3),
    force: r.map((x) => (6 * height * x * rest(x) ** 2) / range ** 2),
    error: r.map(() => 0),
  };
}

function saved(window, particles, changes) {
  const { data } = madeUpResult();
  const density = particles / window.size[0] / window.size[1];
  const own = { ...data, window, density, frames: 1, positions: particles };
  return madeUpResult({ data: own, model: 'spline', parameters: {}, potential: bump(0, 1), ...changes });
}

const OPEN = { origin: [38, 20], size: [24, 20], periodic: [false, false] };

test('free particles in a tilted oval trap have the covariance H⁻¹ about its centre', async () => {
  const axes = [
    { stiffness: exact(0.25), direction: [0.8, 0.6] },
    { stiffness: exact(1), direction: [-0.6, 0.8] },
  ];
  const field = { ...TRAP, axes, centre: [exact(49), exact(31)] };
  const frames = await simulate({ potential: saved(OPEN, 500, { field }), frames: 300 });
  const [x, y] = [along(frames, 0), along(frames, 1)];
  const found = [mean(x), mean(y), variance(x), variance(y), sampleCovariance(x, y)];
  // Places are measured from the window's corner. H⁻¹ = 4 aaᵀ + bbᵀ.
  for (const [k, truth] of [11, 11, 2.92, 2.08, 1.44].entries()) expect(Math.abs(found[k] - truth)).toBeLessThan(0.12);
});

test('free particles on a slope are barometric, and the level axis stays periodic', async () => {
  const field = { kind: 'linear', slope: [exact(0), exact(0.5)], maps: [] };
  const window = { ...OPEN, periodic: [true, false] };
  const frames = await simulate({ potential: saved(window, 500, { field }), frames: 300 });
  expect(frames.window.periodic).toEqual([true, false]);
  expect(Math.abs(mean(along(frames, 1)) - 2)).toBeLessThan(0.08);
});

test('free particles in a lattice have ⟨cos⟩ = −I₁(A)/I₀(A)', async () => {
  const waves = [{ wavevector: [Math.PI / 2, 0], period: 4, amplitude: exact(1), phase: 0.7 }];
  const window = { ...OPEN, periodic: [true, true] };
  const frames = await simulate({ potential: saved(window, 500, { field: { kind: 'lattice', waves, maps: [] } }) });
  expect(frames.window.periodic).toEqual([true, true]);
  const found = mean(along(frames, 0).map((x) => Math.cos((Math.PI / 2) * (x + 38) + 0.7)));
  expect(Math.abs(found + 0.44639)).toBeLessThan(0.015);
});

const SHAPES = [
  [4, 1],
  [-1, 2],
  [2, 3],
];
function blend(particles, side, names = ['A', 'B']) {
  const { types, pairs } = mixture(...names);
  return saved({ origin: [0, 0], size: [side, side], periodic: [true, true] }, particles, {
    types: types.map(({ name }) => ({ name, share: 0.5 })),
    pairs: pairs.map((pair, n) => ({ ...pair, fitted: true, parameters: {}, potential: bump(...SHAPES[n]) })),
  });
}

test('each pair of a dilute mixture has g = exp(−u)', async () => {
  const [count, side, frames] = [100, 160, 12000];
  const { coordinates, types } = await simulate({ potential: blend(count, side), frames });
  const seen = [0, 0, 0];
  const gap = (i, j, axis) => {
    const apart = Math.abs(coordinates[2 * i + axis] - coordinates[2 * j + axis]);
    return Math.min(apart, side - apart);
  };
  for (let i = 0; i < count * frames; i++) {
    for (let j = i - (i % count); j < i; j++) {
      const n = types[i] + types[j];
      if (gap(i, j, 0) < 3 && Math.hypot(gap(i, j, 0), gap(i, j, 1)) < 0.7 * SHAPES[n][1]) seen[n]++;
    }
  }
  for (const [n, [height, range]] of SHAPES.entries()) {
    const area =
      mean(evenly(0, 0.49, 2000).map((s) => Math.exp(-height * (1 - s) ** 3))) * Math.PI * (0.7 * range) ** 2;
    const expected = (frames * (n === 1 ? 2500 : 1225) * area) / side ** 2;
    console.log(`Pair ${n}: ${seen[n]} close pairs, and ${expected.toFixed(0)} expected.`);
    // Successive frames share pairs, and the next order in density is about 1%.
    expect(Math.abs(seen[n] / expected - 1)).toBeLessThan(0.02 + 6 / Math.sqrt(expected));
  }
});

test.each([
  ['csv', ['big, "red"', 'x y']],
  ['xyz', ['1', '2']],
  ['lammpstrj', ['1', '2']],
])('the types are read back from a .%s file', async (extension, names) => {
  const folder = scratchFolder();
  const [result, output] = [join(folder, 'result.json'), join(folder, `sample.${extension}`)];
  writeFileSync(result, JSON.stringify(blend(40, 30, ['big, "red"', 'x y'])));
  pairfit(['simulate', '--potential', result, '--frames', '2', '--output', output]);
  const { typeNames, types } = await readFrames(output);
  expect([typeNames, types.filter(Boolean).length]).toEqual([names, 40]);
});

test('a trap is fitted, checked and validated with its field', async () => {
  const truth = saved(OPEN, 12, { field: TRAP, potential: bump(6, 2) });
  const frames = await simulate({ potential: truth, frames: 2000 });
  const result = await fit(frames, { threads: 1 });
  expect([result.field.kind, result.verdict.status]).toEqual(['harmonic', 'consistent']);
  const checked = await check(frames, { potential: result, threads: 1 });
  expect([checked.field.kind, checked.verdict.status, checked.warnings[0].code]).toEqual([
    'harmonic',
    'consistent',
    'term-inherited',
  ]);
  expect((await validateFit(frames, { potential: result, frames: 2000, threads: 1 })).verdict.status).toBe(
    'consistent',
  );
  const { models } = await validate({ potential: truth, replicas: 2, frames: 1000, threads: 1 });
  expect(models[0].potential.rmsError.value).toBeLessThan(0.15);
});
