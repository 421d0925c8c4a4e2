import { expect, test } from 'vitest';
import { fit } from '../../dist/src/index.js';
import { metropolis, open, pull } from '../support/metropolis.js';

const cube = (r) => r * r * r;
const SAMPLES = {
  dipolar: { whole: (r) => 20 / cube(r), range: 27, density: 0.06, truth: { strength: 20 } },
  'lennard-jones': {
    whole: (r) => (4 * (1 / cube(r * r) - 1)) / cube(r * r),
    range: 4.5,
    density: 0.4,
    truth: { depth: 1, diameter: 1 },
  },
};
const [PARTICLES, FRAMES, REPLICAS] = [400, 50, 100];
/** About one move in five is accepted, so this many sweeps move most particles between frames. */
const SWEEPS = 6;

test.each(Object.keys(SAMPLES))('the intervals of %s cover the truth in 90 to 99 of 100 replicas', async (model) => {
  const { whole, range, density, truth } = SAMPLES[model];
  const shift = whole(range);
  const side = Math.sqrt(PARTICLES / density);
  const energy = (r) => whole(r) - shift;
  const all = metropolis({
    energy,
    range,
    side,
    particles: PARTICLES,
    frames: FRAMES * REPLICAS,
    sweeps: SWEEPS,
    step: side / 6,
  });
  const results = [];
  for (let first = 0; first < all.length; first += FRAMES)
    results.push(await fit(open(all.slice(first, first + FRAMES)), { model, threads: 1 }));

  const mean = (of) => results.reduce((sum, result) => sum + of(result), 0) / REPLICAS;
  const figures = Object.entries(truth).map(([name, exact]) => {
    const bias = mean(({ parameters }) => parameters[name].value / exact - 1);
    return {
      name,
      bias,
      scatter: Math.sqrt(mean(({ parameters }) => (parameters[name].value / exact - 1 - bias) ** 2)),
      errorBar: mean(({ parameters }) => parameters[name].error / exact),
      covered: mean(({ parameters }) => Number(pull(parameters[name], exact) <= 1.96)),
    };
  });
  const consistent = mean(({ verdict }) => Number(verdict.status === 'consistent'));
  console.log(model, figures, { consistent });
  for (const { covered } of figures) {
    expect(covered).toBeGreaterThanOrEqual(0.9);
    expect(covered).toBeLessThanOrEqual(0.99);
  }
  expect(consistent).toBeGreaterThanOrEqual(0.95);
});
