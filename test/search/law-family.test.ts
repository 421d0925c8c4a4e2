import { expect, test } from 'vitest';
import { formulaLaw } from '../../models/formula/law.js';
import { parseFormula } from '../../models/formula/parse.js';
import { evenly } from '../../models/potential.js';
import { lawFamily } from '../../search/law-family.js';
import { inseparable } from '../../search/separability.js';

/** The start for a formula, from an exact sketch of `energy` in which a length of 1 reads as `unit`. */
function startFor(text, energy, unit, constraints = {}) {
  const x = evenly(0.9, 3, 50);
  const sketch = { r: x.map((at) => at * unit), u: x.map((at) => energy(at) - energy(3)), error: x.map(() => 0.01) };
  const family = lawFamily(
    formulaLaw(parseFormula(text)),
    { start: {}, bounds: {}, fixed: {}, ...constraints },
    sketch,
    1,
  );
  return family.parameters(family.start);
}

const mie = (x) => 4 / x ** 12 - 4 / x ** 6;
const wallAndWell = (x) => 5 * Math.exp(-(x - 1) / 0.1) - 0.6 * Math.exp(-(((x - 1.9) / 0.15) ** 2));

test.each([
  ['A/r^n-B/r^m', 1e-6, mie, { A: 4e-72, n: 12, B: 4e-36, m: 6 }],
  ['(s/r)^12-B/r^6', 500, mie, { s: 500 * 4 ** (1 / 12), B: 4 * 500 ** 6 }],
  ['A*exp(-k*r)-D*exp(-((r-c)/w)^2)', 1e3, wallAndWell, { A: 5 * Math.exp(10), k: 0.01, D: 0.6, c: 1900, w: 150 }],
  ['A*exp(-r/l)*cos(k*r)', 1e-3, (x) => 6 * Math.exp(-x) * Math.cos(7 * x), { A: 6, l: 1e-3, k: 7e3 }],
  ['A*r^p', 30, (x) => 3 / x ** 4, { A: 3 * 30 ** 4, p: -4 }],
])('%s needs no start in a unit of %d', (text, unit, energy, truth) => {
  const found = startFor(text, energy, unit);
  for (const [name, value] of Object.entries(truth)) expect(found[name] / value, name).toBeCloseTo(1, 2);
});

test('starts choose between equal answers, and bounds and fixed values hold', () => {
  const twoDecays = (x) => 40 * Math.exp(-x / 0.3) + 2 * Math.exp(-x);
  const text = 'A*exp(-r/a)+B*exp(-r/b)';
  expect(startFor(text, twoDecays, 10, { start: { a: 8 } }).a).toBeCloseTo(10, 1);
  expect(startFor(text, twoDecays, 10, { start: { a: 2 } }).a).toBeCloseTo(3, 1);
  const held = startFor('A/r^n', (x) => 3 / x ** 4, 10, { bounds: { n: [5, 7] } });
  expect(held.n).toBeCloseTo(5, 9);
  expect(startFor('A/r^n', (x) => 3 / x ** 4, 10, { fixed: { n: 4 } })).toEqual({ A: expect.closeTo(3e4, 0), n: 4 });
});

test('only parameters that are loose because of each other are inseparable', () => {
  const pair = (variance, correlation) => [
    [variance, correlation * variance, 0],
    [correlation * variance, variance, 0],
    [0, 0, 4],
  ];
  expect(inseparable(pair(100, -0.999))).toEqual([0, 1]);
  expect(inseparable(pair(1e-4, -0.999))).toEqual([]);
  expect(inseparable(pair(100, 0.3))).toEqual([]);
});
