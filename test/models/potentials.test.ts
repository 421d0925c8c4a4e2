import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { basisOf } from '../../models/basis.js';
import { customModel } from '../../models/custom.js';
import { polynomialFamily } from '../../models/polynomial.js';
import { evenly, withCutoff } from '../../models/potential.js';
import { screenedCoulomb, yukawa } from '../../models/screened-coulomb.js';
import { splineFamily } from '../../models/spline.js';
import { tablePotential } from '../../models/table.js';
import { PAPER, paperEnergy } from '../support/metropolis.js';

const slope = (of, r) => (of(r + 1e-6) - of(r - 1e-6)) / 2e-6;
const BASIS = basisOf({ knots: [1, 1.1, 1.25, 1.45, 1.7, 2, 2.4, 3], jumps: [], cutoff: 3 });
const coefficients = (size) =>
  fc.array(fc.double({ min: -5, max: 5, noNaN: true }), { minLength: size, maxLength: size });

function expectConsistent(potential, from) {
  for (const r of evenly(from + 0.0123, potential.cutoff - 0.0071, 23)) {
    const [force, stiffness] = [potential.force(r), potential.stiffness(r)];
    expect(Math.abs(force + slope(potential.energy, r))).toBeLessThan(1e-5 * (1 + Math.abs(force)));
    expect(Math.abs(stiffness + slope(potential.force, r))).toBeLessThan(1e-4 * (1 + Math.abs(stiffness)));
  }
  for (const r of [potential.cutoff - 1e-9, potential.cutoff + 1]) {
    expect(Math.abs(potential.energy(r)) + Math.abs(potential.force(r))).toBeLessThan(1e-6);
  }
}

describe('force and stiffness are the derivatives of u, and vanish at the cutoff', () => {
  test.each([
    ['spline', splineFamily(BASIS)],
    ['polynomial', polynomialFamily(1, 3, 5)],
  ])('%s', (_, family) => {
    fc.assert(
      fc.property(coefficients(family.size), (theta) => expectConsistent(family.potential(theta), 1)),
      { seed: 1, numRuns: 30 },
    );
  });

  test('screened Coulomb, cut off early', () => expectConsistent(screenedCoulomb({ ...PAPER, cutoff: 3 }), 2));

  test('a table, and the core below it', () => {
    const r = evenly(2.3, 5, 60);
    expectConsistent(tablePotential({ r, u: r.map(paperEnergy) }), 1);
  });

  test('a model given only as u(r)', () => {
    const model = customModel({
      name: 'power',
      parameters: { a: { min: 1, max: 100 } },
      energy: (r, { a }) => a / r ** 3,
    });
    const family = model.family({ r: [], u: [], error: [] });
    const middle = [(family.lower[0] + family.upper[0]) / 2];
    expect(family.parameters(middle).a).toBeCloseTo(10, 9);
    expect(family.curve(middle).force(2)).toBeCloseTo(30 / 16, 6);
    expect(family.curve(middle).stiffness(2)).toBeCloseTo(120 / 32, 4);
  });
});

test('screened Coulomb is the DLVO formula', () => {
  for (const r of [1.58, 2.5, 3.5]) expect(screenedCoulomb(PAPER).energy(r)).toBeCloseTo(paperEnergy(r), 4);
});

test('a cutoff never turns a repulsion into an attraction', () => {
  const cases = fc.tuple(fc.double({ min: 0.02, max: 20, noNaN: true }), fc.double({ min: 1.1, max: 8, noNaN: true }));
  fc.assert(
    fc.property(cases, ([length, cutoff]) =>
      evenly(1, cutoff, 400)
        .map(withCutoff(yukawa(length, 1, 3), cutoff).force)
        .every((f) => f >= 0),
    ),
    { seed: 2 },
  );
});

test('the polynomial is (R − r)² times a Chebyshev series', () => {
  const { energy } = polynomialFamily(1, 3, 3).potential([0, 0, 0, 1]);
  expect(energy(1.5)).toBeCloseTo(0.75 ** 2 * Math.cos(3 * Math.acos(-0.5)), 12);
});

test('a table passes through its points, and repels below an attraction at contact', () => {
  const r = evenly(1, 4, 61);
  const potential = tablePotential({ r, u: r.map((x) => -Math.exp(-(x - 1) / 0.2)) });
  expect(potential.energy(1.125)).toBeCloseTo(-Math.exp(-0.625), 3);
  expect(potential.energy(0.95)).toBeGreaterThan(50);
  expect(() => tablePotential({ r: [1, 3, 2, 4], u: [1, 1, 1, 0] })).toThrow(/ascending/);
});
