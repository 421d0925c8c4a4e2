/** Whether the error bars are right, and how near the estimates come to the Cramér-Rao bound, on independent frames. */
import { expect, test } from 'vitest';
import { interpolate } from '../../dist/models/table-interpolation.js';
import { fit, framesFromArrays } from '../../dist/src/index.js';
import { chain, screeningBound, summariseReplicas } from '../support/replicas.js';

const mean = (values) => values.reduce((sum, value) => sum + Number(value), 0) / values.length;
const rms = (values) => Math.sqrt(mean(values.map((value) => value ** 2)));

/** The fits of successive replicas. `view` is the share of each side of the box that an open window shows. */
async function* fitsOf(system, replicas, options) {
  const { frames, view, dimension = 2 } = system;
  const next = chain(system);
  for (let seed = 1; seed <= replicas; seed++) {
    const snapshots = Array.from({ length: frames }, next);
    const side = snapshots[0].side * (view ?? 1);
    const seen = snapshots.map(({ points }) => points.filter((point) => point.every((x) => x < side)));
    const window = new Array(dimension).fill([0, side]).flat();
    yield fit(framesFromArrays(seen, { window, periodic: !view, lengthUnit: 'um' }), { ...options, seed, threads: 1 });
  }
}

const coulomb = (contact, screeningLength, range) => ({
  energy: (r) => (contact * Math.exp(-(r - 1) / screeningLength)) / r,
  charge: Math.sqrt(contact / 0.714e-3) * (1 + 0.5 / screeningLength),
  screeningLength,
  range,
});

const MONOLAYER = { ...coulomb(330, 0.132, 3.2), density: 0.08, particles: 560, view: 0.886, sweeps: 6 };

test.each([
  ['a monolayer', { ...MONOLAYER, frames: 100 }, 200, 1.15],
  [
    'a dense periodic monolayer',
    { ...coulomb(20, 0.25, 3.6), density: 0.2, particles: 400, frames: 60, sweeps: 16 },
    100,
    1.15,
  ],
  [
    'a stack',
    { ...coulomb(77, 0.225, 3.6), dimension: 3, density: 0.04, particles: 1200, view: 0.874, frames: 50 },
    100,
    1.3,
  ],
  ['20 frames of a monolayer', { ...MONOLAYER, frames: 20, seed: 2 }, 150, 1.15],
])('screened Coulomb in %s', async (name, system, replicas, limit) => {
  const results = [];
  for await (const result of fitsOf(system, replicas, { model: 'screened-coulomb', diameter: 1 })) results.push(result);
  const [length, charge] = ['screeningLength', 'charge'].map((each) => summariseReplicas(results, each, system[each]));
  const inView = system.frames * (system.view ?? 1) ** (system.dimension ?? 2);
  const bound = screeningBound(chain({ ...system, seed: 0 }), system, 3000) / Math.sqrt(inView);
  console.log(JSON.stringify({ name, bound, length, charge }));
  // A scatter is known to 1/√2n of itself, and a coverage to √(0.95 × 0.05/n).
  expect.soft(length.scatter / bound).toBeLessThan(limit * (1 + 2 / Math.sqrt(2 * replicas)));
  for (const { coverage } of [length, charge])
    expect.soft(Math.abs(coverage - 0.95)).toBeLessThan(0.65 / Math.sqrt(replicas));
  expect.soft(length.rejected).toBeLessThan(0.04 * replicas);
});

const ending = (range, energy) => ({ range, energy: (r) => (r < range ? energy(r) - energy(range) : 0) });
const hard = (energy) => (r) => (r < 1 ? Infinity : energy(r));

const SHAPES = {
  'Lennard-Jones': {
    ...ending(3, (r) => 4 * (r ** -12 - r ** -6)),
    density: 0.4,
    sweeps: 20,
    step: 0.3,
    span: [0.97, 2.5],
  },
  'two steps': {
    ...ending(
      1.7,
      hard((r) => (r < 1.3 ? -0.8 : r < 1.7 ? 0.5 : 0)),
    ),
    density: 0.25,
    sweeps: 12,
    span: [1.01, 2.2],
    jumps: [1.3, 1.7],
  },
  'Gaussian core': { ...ending(3.5, (r) => 2 * Math.exp(-r * r)), density: 0.5, sweeps: 4, span: [0.2, 2.5] },
  '1/r³': { ...ending(20, (r) => 20 / r ** 3), density: 0.06, sweeps: 6, step: 2, span: [1.9, 8] },
  'a wall and a shallow well': {
    ...ending(2.4, (r) => 6 * Math.exp(-(r - 1) / 0.09) - 0.33 * Math.exp(-(((r - 1.47) / 0.2) ** 2))),
    density: 0.07,
    span: [1.06, 2],
  },
  Morse: {
    ...ending(3, (r) => 1.5 * (1 - Math.exp(-5 * (r - 1.15))) ** 2),
    density: 0.15,
    sweeps: 16,
    step: 0.3,
    span: [0.97, 2.2],
  },
  'a damped cosine': {
    ...ending(
      4,
      hard((r) => 0.8 * Math.exp(-(r - 1) / 0.6) * Math.cos(7 * (r - 1))),
    ),
    density: 0.2,
    span: [1.01, 3],
  },
  'a narrow well': {
    ...ending(
      1.2,
      hard((r) => -2 * ((1.2 - r) / 0.2) ** 2),
    ),
    density: 0.2,
    sweeps: 20,
    step: 0.2,
    span: [1.005, 1.4],
  },
  'screened Coulomb': { ...coulomb(20, 0.25, 3.6), density: 0.1, span: [1.4, 2.6] },
};
const REPLICAS = 30;

test.each(Object.entries(SHAPES))("the spline's band for %s", async (name, shape) => {
  const {
    energy,
    span: [from, to],
    jumps = [],
  } = shape;
  const distances = Array.from({ length: 100 }, (_, k) => from + ((to - from) * k) / 99).filter((r) =>
    jumps.every((jump) => Math.abs(r - jump) > 0.012),
  );
  const [misses, errors] = [[], []];
  let rejected = 0;
  for await (const {
    potential: { r, u, error },
    verdict,
  } of fitsOf({ ...shape, particles: 500, frames: 70, view: 0.999 }, REPLICAS, {})) {
    for (const at of distances.filter((distance) => distance >= r[0])) {
      misses.push(interpolate(r, u, Math.min(at, r.at(-1))) - energy(at));
      errors.push(interpolate(r, error, Math.min(at, r.at(-1))));
    }
    rejected += Number(verdict.status === 'inconsistent');
  }
  const [ratio, coverage] = [
    rms(errors) / rms(misses),
    mean(misses.map((miss, k) => Math.abs(miss) < 1.96 * errors[k])),
  ];
  console.log(JSON.stringify({ name, error: rms(misses), band: rms(errors), ratio, coverage, rejected }));
  expect.soft(ratio).toBeGreaterThan(0.8);
  expect.soft(ratio).toBeLessThan(1.4);
  expect.soft(rejected).toBeLessThan(3);
});
