import { expect, test } from 'vitest';
import { screenedCoulomb } from '../../models/screened-coulomb.js';
import { createRandom } from '../../src/base/random.js';
import { boundsOf, EnergyMoments } from '../../src/simulate/information.js';

test('for a lone pair the Cramér-Rao bound is that of its Boltzmann distribution', () => {
  const truth = { screeningLength: 0.2, charge: 4000, diameter: 1.5 };
  const potential = screenedCoulomb({ ...truth, cutoff: 5 });
  const side = 10;
  const random = createRandom(1);
  const replicas = Array.from({ length: 10 }, () => {
    const moments = new EnergyMoments(potential);
    while (moments.sums[0] < 10_000) {
      const [x, y] = [side * random.uniform(), side * random.uniform()];
      if (random.uniform() > Math.exp(-potential.energy(Math.hypot(x - 5, y - 5)))) continue;
      moments.add({ box: { size: [side, side], coordinates: Float64Array.of(5, 5, x, y) }, partners: new Map() });
    }
    return moments.sums;
  });
  const bounds = boundsOf(replicas, { ...truth, boxFrames: 100 });

  // The covariance under exp(−u) of the derivatives of u by ln κ⁻¹ and ln Z, taken numerically.
  const nudged = ['screeningLength', 'charge'].map((name) =>
    screenedCoulomb({ ...truth, cutoff: 5, [name]: truth[name] * 1.00001 }),
  );
  const integral = (of) => {
    let sum = 0;
    for (let r = 5e-4; r < 5; r += 1e-3) {
      const [a, b] = nudged.map((other) => (other.energy(r) - potential.energy(r)) / 1e-5);
      sum += of(a, b) * Math.exp(-potential.energy(r)) * 2 * Math.PI * r * 1e-3;
    }
    return sum;
  };
  const mean = (of) => integral(of) / (integral(() => 1) + side ** 2 - Math.PI * 25);
  const covariance = (i, j) => 100 * (mean((...d) => d[i] * d[j]) - mean((...d) => d[i]) * mean((...d) => d[j]));
  const determinant = covariance(0, 0) * covariance(1, 1) - covariance(0, 1) ** 2;
  [bounds.charge, bounds.screeningLength].forEach(({ value, error }, k) => {
    expect(Math.abs(value - Math.sqrt(covariance(k, k) / determinant))).toBeLessThan(4 * error);
    expect(error / value).toBeLessThan(0.04);
  });
});
