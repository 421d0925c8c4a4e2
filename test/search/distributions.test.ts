import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chiSquaredTail, poissonTail } from '../../search/distributions.js';

// The answers are SciPy's.
test.each([
  [100980, 100000.0, 0.00099091734051],
  [0, 3, 1],
  [0, 0, 1],
  [1, 0, 0],
  [1, 1e-20, 1e-20],
  [60, 3, 2.6674737375e-55],
  [2.5, 1.25, 0.22350492888],
  [99000, 100000.0, 0.99923420044],
  [1003000, 1000000.0, 0.0013580352727],
  [5, 700, 1],
])('at least %f events where %f are expected', (count, mean, chance) => {
  expect(Math.abs(poissonTail(count, mean) - chance)).toBeLessThanOrEqual(1e-8 * chance);
});

test.each([
  [1000, 3, 1.7994208765e-216],
  [0.001, 1, 0.97477287937],
  [201000, 200000, 0.057103269976],
  [-1, 2, 1],
  [3, 1, 0.083264516664],
])('a χ² of %f with %f degrees of freedom', (chiSquared, freedom, chance) => {
  expect(Math.abs(chiSquaredTail(chiSquared, freedom) - chance)).toBeLessThanOrEqual(1e-8 * chance);
});

test('neighbouring tails differ by the Poisson probability', () => {
  const mean = fc.double({ min: 0.001, max: 300, noNaN: true });
  const property = fc.property(fc.nat(300), mean, (count, mean) => {
    let exactly = Math.exp(-mean);
    for (let k = 1; k <= count; k++) exactly *= mean / k;
    expect(poissonTail(count, mean) - poissonTail(count + 1, mean)).toBeCloseTo(exactly, 10);
  });
  fc.assert(property, { seed: 1 });
});

test('infinities give limits, and NaN gives NaN', () => {
  expect([chiSquaredTail(Infinity, 2), chiSquaredTail(Infinity, 2, 9), poissonTail(3, Infinity)]).toEqual([0, 0, 1]);
  expect([chiSquaredTail(Number.NaN, 2), poissonTail(Number.NaN, 2)]).toEqual([Number.NaN, Number.NaN]);
});
