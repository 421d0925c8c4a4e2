import { expect, test } from 'vitest';
import { dampedStep, newton } from '../../search/newton.js';

test.each([10, 14, 17])('one stray pair where u was taken as %d kT gives u = ln of the trial points', async (start) => {
  // The condition of the moves is 1 − N exp(−u). From 17 kT, a whole step would end at −2963.
  const step = async (u) => {
    const expected = Math.exp(9 - u);
    const coefficients = [u - (1 - expected) / expected];
    const loss = { parts: ['moves'], table: { linearisedAt: [u] } };
    return { next: dampedStep({ problem: { loss }, coefficients })[0], error: Math.abs(coefficients[0] - u) };
  };
  expect((await newton(start, step, { tolerance: 0.01, passes: 15 })).next).toBeCloseTo(9, 2);
});
