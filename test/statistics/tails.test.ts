import { expect, test } from 'vitest';
import { fit } from '../../dist/src/index.js';
import { accuracy, metropolis, open } from '../support/metropolis.js';

const cube = (r) => r * r * r;
const SAMPLES = {
  'Lennard-Jones': {
    whole: (r) => (4 * (1 / cube(r * r) - 1)) / cube(r * r),
    range: 3.5,
    density: 0.4,
    sweeps: 6,
    span: [0.95, 2.5],
  },
  '1/r³': { whole: (r) => 20 / cube(r), range: 25, density: 0.06, sweeps: 2, span: [1.9, 8] },
};
const PARTICLES = 400;

test.each([
  ['Lennard-Jones', 25, 50],
  ['Lennard-Jones', 500, 8],
  ['1/r³', 25, 50],
  ['1/r³', 500, 8],
])('the band covers %s from %i frames', async (name, frames, replicas) => {
  const { whole, range, density, sweeps, span } = SAMPLES[name];
  const shift = whole(range);
  const energy = (r) => (r < range ? whole(r) - shift : 0);
  const side = Math.sqrt(PARTICLES / density);
  const all = metropolis({
    energy,
    range,
    side,
    particles: PARTICLES,
    frames: frames * replicas,
    sweeps,
    step: side / 6,
  });
  const means = { rms: 0, covered: 0, inconsistent: 0 };
  for (let first = 0; first < all.length; first += frames) {
    const result = await fit(open(all.slice(first, first + frames)), { threads: 1 });
    const { rms, covered } = accuracy(result, energy, Math.max(span[0], result.potential.r[0]), span[1]);
    means.rms += rms / replicas;
    means.covered += covered / replicas;
    means.inconsistent += Number(result.verdict.status === 'inconsistent') / replicas;
  }
  console.log(name, frames, means);
  expect(means.covered).toBeGreaterThanOrEqual(0.9);
  expect(means.inconsistent).toBeLessThanOrEqual(Math.max(0.05, 1 / replicas));
});
