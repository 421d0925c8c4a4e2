import fc from 'fast-check';
import { expect, test } from 'vitest';
import { basisOf, coefficientsOf, splineOf, splinesAt } from '../../models/basis.js';
import { evenly } from '../../models/potential.js';
import { STEP_WIDTH, steppedPotential } from '../../models/steps.js';

const knotLists = fc
  .array(fc.double({ min: 0.02, max: 1, noNaN: true }), { minLength: 7, maxLength: 14 })
  .map((steps) => steps.map((_, k) => steps.slice(0, k).reduce((a, b) => a + b, 1)));

test('on any knots the splines add up to 1, and give back a cubic that ends at the cutoff, with a step in it', () => {
  const property = fc.property(knotLists, fc.double({ min: -3, max: 3, noNaN: true }), (knots, height) => {
    const [jump, cutoff] = [knots[2], knots.at(-1)];
    const basis = basisOf({ knots, jumps: [{ distance: jump, gap: 1e-3 }], cutoff });
    const curve = (r) => (cutoff - r) ** 2 * (r - 2) + (r < jump ? height : 0);
    const spline = splineOf(basis, coefficientsOf(basis, curve));
    for (const r of evenly(1, cutoff, 37)) {
      expect(spline.energy(r)).toBeCloseTo(curve(r), 7);
      expect(spline.force(r)).toBeCloseTo(2 * (cutoff - r) * (r - 2) - (cutoff - r) ** 2, 6);
      if (r < knots.at(-3)) expect(splinesAt(basis, r).values.reduce((a, b) => a + b)).toBeCloseTo(1, 10);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test('a square well becomes a ramp whose force integrates to its depth', () => {
  const r = evenly(1, 2, 401);
  const table = { r, u: r.map((x) => (x < 1.5012 ? -1 : 0)), force: r.map(() => 0) };
  const { energy, force } = steppedPotential(table, [{ distance: { value: 1.5012 }, height: { value: -1 } }]);
  expect([1.2, 1.5012 * (1 - STEP_WIDTH), 1.5012, 1.5012 * (1 + STEP_WIDTH)].map(energy)).toEqual([-1, -1, -0.5, 0]);
  expect(evenly(1.4, 1.6, 2001).reduce((work, x) => work + 1e-4 * force(x), 0)).toBeCloseTo(-1, 3);
});
