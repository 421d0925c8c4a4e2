import { mean, standardDeviation } from 'simple-statistics';
import { expect, test } from 'vitest';
import { fit, framesFromArrays } from '../../dist/src/index.js';
import { columnsOf, DIAMETERS, SCREENING_LENGTH, SPHERES, sampleMixture } from '../support/charged-mixture.js';

const [PARTICLES, SIDE, FRAMES, REPLICAS] = [200, 54, 200, 100];

test('the intervals of κ⁻¹ and of each charge of a mixture cover the truth in 90 to 99 of 100 replicas', async () => {
  const types = Array.from({ length: PARTICLES }, (_, i) => (i % 5 < 3 ? 'small' : 'large'));
  const results = [];
  for (let seed = 1; seed <= REPLICAS; seed++) {
    const columns = columnsOf(sampleMixture({ types, side: SIDE, frames: FRAMES, seed }), types);
    const frames = framesFromArrays(columns, { window: [0, SIDE, 0, SIDE], periodic: true, lengthUnit: 'um' });
    results.push(await fit(frames, { model: 'screened-coulomb', byType: true, diameters: DIAMETERS, threads: 1 }));
  }
  const figuresOf = (name, truth, estimates) => ({
    name,
    bias: mean(estimates.map(({ value }) => value / truth - 1)),
    scatter: standardDeviation(estimates.map(({ value }) => value / truth)),
    errorBar: mean(estimates.map(({ error }) => error / truth)),
    covered: mean(estimates.map(({ value, error }) => Number(Math.abs(value - truth) <= 1.96 * error))),
  });
  const figures = [
    figuresOf(
      'κ⁻¹',
      SCREENING_LENGTH,
      results.map(({ parameters }) => parameters.screeningLength),
    ),
    ...Object.entries(SPHERES).map(([name, { charge }]) =>
      figuresOf(
        name,
        charge,
        results.map((result) => result.types.find((type) => type.name === name).charge),
      ),
    ),
  ];
  const consistent = mean(results.map(({ verdict }) => Number(verdict.status === 'consistent')));
  console.log(figures, { consistent });
  for (const { covered } of figures) {
    expect(covered).toBeGreaterThanOrEqual(0.9);
    expect(covered).toBeLessThanOrEqual(0.99);
  }
  expect(consistent).toBeGreaterThanOrEqual(0.95);
});
