import { expect, test } from 'vitest';
import { fit } from '../../dist/src/index.js';
import { accuracy, metropolis, open } from '../support/metropolis.js';

const SAMPLES = {
  'Lennard-Jones': { whole: (r) => 4 * (r ** -12 - r ** -6), range: 5, density: 0.4, sweeps: 8, span: [0.95, 2.5] },
  '1/r³': { whole: (r) => 20 / r ** 3, range: 25, density: 0.06, sweeps: 4, span: [1.9, 8] },
};
const PARTICLES = 400;

test.each([
  ['Lennard-Jones', 25, 60],
  ['Lennard-Jones', 500, 15],
  ['1/r³', 25, 60],
  ['1/r³', 500, 15],
])('the band covers %s from %i frames', async (name, frames, replicas) => {
  const { whole, range, density, sweeps, span } = SAMPLES[name];
  const energy = (r) => (r < range ? whole(r) - whole(range) : 0);
  const side = Math.sqrt(PARTICLES / density);
  const all = metropolis({ energy, range, side, particles: PARTICLES, frames: frames * replicas, sweeps, step: 2 });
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
  expect(means.inconsistent).toBeLessThanOrEqual(0.07);
});
