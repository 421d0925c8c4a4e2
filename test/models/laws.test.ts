import { expect, test } from 'vitest';
import { joined } from '../../models/joined.js';
import { LAWS } from '../../models/list.js';

const SETTING = { referenceDistance: 1, bjerrumLength: 0.714e-3 };
const u = (name, values, r) => LAWS[name].energy(values, SETTING)(r);

test('dipoles: u = strength/r³, and Γ is u at the radius that holds one particle', () => {
  expect(u('dipolar', { strength: 20 }, 2)).toBe(2.5);
  const { value } = LAWS.dipolar.derived.coupling;
  expect(value({ strength: 20 }, { density: 1 / (4 * Math.PI), dimension: 2 })).toBeCloseTo(2.5, 12);
  expect(value({ strength: 20 }, { density: 3 / (32 * Math.PI), dimension: 3 })).toBeCloseTo(2.5, 12);
});

test('a power law is 1 kT at its distance', () => {
  expect([3, 6].map((r) => u('power-law', { exponent: 12, distance: 3 }, r))).toEqual([1, 1 / 4096]);
});

test('Lennard-Jones: zero at σ, −ε at 2^(1/6) σ, and −0.0163169 ε at the usual cutoff of 2.5 σ', () => {
  const at = (x) => u('lennard-jones', { depth: 2, diameter: 3 }, 3 * x) / 2;
  expect([1, 2 ** (1 / 6), 2.5].map(at)).toEqual([0, -1, -0.0163169].map((value) => expect.closeTo(value, 7)));
});

test('depletion is the osmotic pressure times the lens that two excluded spheres share', () => {
  const [diameter, range, fraction] = [2, 0.2, 0.1];
  const pressure = fraction / ((Math.PI * range ** 3) / 6);
  const radius = (diameter + range) / 2;
  const lens = (r) => ((4 * Math.PI * radius ** 3) / 3) * (1 - (3 * r) / (4 * radius) + r ** 3 / (16 * radius ** 3));
  const values = { depth: 1.6, range, diameter };
  for (const r of [2, 2.05, 2.19]) expect(u('depletion', values, r)).toBeCloseTo(-pressure * lens(r), 10);
  expect(u('depletion', values, 2.3)).toBe(0);
});

test("van der Waals follows Hamaker's formula, from Derjaguin's limit to London's", () => {
  const at = (r) => u('van-der-waals', { hamakerConstant: 5, diameter: 2 }, r) / 5;
  const hamaker = (r) => -(2 / (r * r - 4) + 2 / (r * r) + Math.log((r * r - 4) / (r * r))) / 6;
  expect(at(4)).toBeCloseTo(-6.64099e-4, 9);
  for (const r of [2.1, 6.3, 6.4, 10]) expect(at(r) / hamaker(r)).toBeCloseTo(1, 9);
  expect(at(2 + 1e-6) * 12e-6).toBeCloseTo(-1, 4);
  expect(at(1e4) * 1e24).toBeCloseTo(-16 / 9, 6);
});

const sum = (...names) => joined(names.map((name) => [name, LAWS[name]]));

test('DLVO is the sum of two laws for spheres of one diameter', () => {
  const dlvo = sum('screened-coulomb', 'van-der-waals');
  const values = { screeningLength: 0.2084, charge: 4123, diameter: 1.58, hamakerConstant: 100 };
  expect(Object.keys(dlvo.parameters)).toEqual(Object.keys(values));
  expect(dlvo.energy(values, SETTING)(2.5) - u('van-der-waals', values, 2.5)).toBeCloseTo(2.56, 2);
});

test('a name that two laws use is prefixed', () => {
  const both = sum('lennard-jones', 'depletion');
  const values = { lennardJonesDepth: 7, lennardJonesDiameter: 1, depletionDepth: 2, range: 0.1, diameter: 1 };
  expect(Object.keys(both.parameters)).toEqual(Object.keys(values));
  expect(both.energy(values, SETTING)(1)).toBeCloseTo(-2, 12);
});
