import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lengthPowers } from '../../models/formula/dimensions.js';
import { parseFormula } from '../../models/formula/parse.js';
import { FormulaMistake } from '../../models/formula/tokens.js';
import { functionOf, parameterNames } from '../../models/formula/tree.js';

const VALUES = { A: 1.7, σ: 0.6, w_2: -2.2 };
const R = 1.3;
const evaluated = (text) => functionOf(parseFormula(text), VALUES)(R);

test.each([
  ['-2^2', -4],
  ['(-2)^2', 4],
  ['2^3^2', 512],
  ['2**-1^2', 0.5],
  ['2*-3^2', -18],
  ['1+2*3^2/6', 4],
  ['8/4/2-1-1', -1],
  ['2^-1*4', 2],
  ['1.5e1+.5+2.', 17.5],
  ['max(1, cos(pi)) + ln(exp(2)) + log10(100)', 5],
])('%s is %d', (text, value) => expect(evaluated(text)).toBeCloseTo(value, 12));

/** Text with the fewest brackets that school algebra needs, and its value. Sums bind as 1, products 2, signs 3, powers 4. */
const { formula } = fc.letrec((tie) => {
  const within = (part, least) => (part.binds < least ? `(${part.text})` : part.text);
  const binary = (sign, binds, operation, [left, right] = [binds, binds + 1]) =>
    fc.tuple(tie('formula'), tie('formula'), fc.constantFrom('', ' ')).map(([a, b, space]) => ({
      text: [within(a, left), sign, within(b, right)].join(space),
      value: operation(a.value, b.value),
      binds,
    }));
  const leaves = Object.entries({ ...VALUES, r: R, 2: 2, '0.5': 0.5, '3e-1': 0.3 });
  return {
    formula: fc.oneof(
      { maxDepth: 5 },
      fc.constantFrom(...leaves.map(([text, value]) => ({ text, value, binds: 5 }))),
      binary('+', 1, (a, b) => a + b),
      binary('-', 1, (a, b) => a - b),
      binary('*', 2, (a, b) => a * b),
      binary('/', 2, (a, b) => a / b),
      binary('^', 4, (a, b) => a ** b, [5, 3]),
      tie('formula').map((a) => ({ text: `-${within(a, 3)}`, value: -a.value, binds: 3 })),
      tie('formula').map((a) => ({ text: `tanh(${a.text})`, value: Math.tanh(a.value), binds: 5 })),
    ),
  };
});

test('any formula has the value that school algebra gives it', () => {
  fc.assert(
    fc.property(formula, ({ text, value }) => Object.is(evaluated(text) + 0, value + 0)),
    { numRuns: 500 },
  );
});

test('any text is either a formula, or a mistake at a place in it', () => {
  const words = fc.constantFrom(...'r A e 2 1.5 . , ( ) + - * / ^ ** exp min pi this true [ = " _1'.split(' '), ' ');
  const texts = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.array(words, { maxLength: 9 }).map((each) => each.join('')),
    fc.tuple(formula, fc.nat(30), words).map(([{ text }, at, word]) => text.slice(0, at) + word + text.slice(at + 1)),
  );
  fc.assert(
    fc.property(texts, (text) => {
      try {
        const tree = parseFormula(text);
        return (
          typeof functionOf(tree, Object.fromEntries(parameterNames(tree).map((name) => [name, 1])))(R) === 'number'
        );
      } catch (error) {
        return error instanceof FormulaMistake && error.at >= 0 && error.at <= text.length;
      }
    }),
    { numRuns: 2000 },
  );
});

test.each([
  ['A*exp(-(r/w)^2', 5, /never closed/],
  ['A*r)', 3, /never opened/],
  ['2r', 1, /operator is missing/],
  ['A*/r', 2, /missing before "\/"/],
  ['A/r^', 4, /missing at the end/],
  ['A*epx(-r)', 2, /no function "epx".*exp/],
  ['exp*r', 0, /is a function/],
  ['r*min(r)', 2, /two arguments/],
  ['1,5*r', 1, /decimals with a point/],
  ['A*e^(-r)', 2, /Write exp/],
  ['A*pow(e,-r)', 2, /Write exp/],
  ['A*(e)^(-r)', 2, /Write exp/],
  ['A*E^(-r/w)', 2, /Write exp/],
  ['A*exp(-r/w)*rˆ2', 13, /only looks like \^/],
  ['A/rⁿ', 3, /power with \^/],
  ['A/r²', 3, /power with \^/],
  ['A/rª', 3, /operator is missing/],
  ['A*exp(−r)', 6, /minus sign/],
  ['A/r\u200b', 3, /invisible/],
  ['cos(Pi*r)', 4, /Write pi/],
  ['A/(4*πr)/r', 5, /pi\*r/],
  ['A*exp(-𝑟)/r', 7, /looks like "r"/],
  ['\u00b5*exp(-r/\u03bc)', 9, /looks like/],
  ['A/r+\u0410/r^2', 4, /looks like "A"/],
  ['A/r/kBT', 4, /units of kT/],
  ['A*exp(-κr)/r', 2, /Write κ\*r/],
  ['u = A/r', 2, /right-hand side/],
  ['r<1 ? A : 0', 1, /continuous/],
  ['process.exit(1)', 7, /"\." has no meaning/],
  ['r*constructor', 2, /reserved/],
  [`${'('.repeat(5000)}r`, 1000, /at most 1000/],
])('mistake %# is pointed to', (text, at, message) => {
  expect(() => parseFormula(text)).toThrow(expect.objectContaining({ at, message: expect.stringMatching(message) }));
});

test('names that only resemble a mistake are parameters', () => {
  const names = ['E', 'R', 'rₘ', 'rm', 'Π', 'kt', 'ar', '半径', 'pin'];
  expect(parameterNames(parseFormula(`E^2*r+${names.join('+')}`))).toEqual(names);
});

test("JavaScript's own words are only names", () => {
  expect(parameterNames(parseFormula('this*r+true/null+this'))).toEqual(['this', 'true', 'null']);
});

test.each([
  ['A*exp(-(r/w)^2)', { A: 0, w: 1 }],
  ['2*A*exp(-k*(r-1.5))/r', { A: 1, k: -1 }],
  ['A/r^n-B/sqrt(r^2+c)', { A: 9, n: 0, B: 1, c: 2 }],
  ['k*max(0,s-r)^2.5', { k: -2.5, s: 1 }],
])('the powers of length in %s', (text, powers) => {
  const found = lengthPowers(parseFormula(text), { n: 9 });
  for (const [name, power] of Object.entries(powers)) expect(found[name]).toBeCloseTo(power, 2);
});
