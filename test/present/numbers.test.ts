import fc from 'fast-check';
import { expect, test } from 'vitest';
import { countText, estimateText, lengthEstimateText, numberText } from '../../src/present/numbers.js';
import { layOut, wrap } from '../../src/present/rows.js';

test.each([
  [0.20843, 0.00371, '0.2084 ± 0.0037'],
  [4123.4, 238, '4120 ± 240'],
  [1.004, 0.00999, '1.004 ± 0.010'],
  [-0.0004, 0.3, '0.00 ± 0.30'],
  [2.084e-7, 3.7e-9, '(2.084 ± 0.037)e-7'],
  [1.5e9, 2e7, '(1.500 ± 0.020)e9'],
  [0.2084, 0, '0.2084'],
  [Number.NaN, 1, 'undefined'],
])('%s ± %s reads %s', (value, error, text) => {
  expect(estimateText({ value, error })).toBe(text);
});

test('rounding moves a value and its error by at most a twentieth of the error', () => {
  const exponents = fc.double({ min: -12, max: 12, noNaN: true });
  const property = fc.property(
    exponents,
    fc.double({ min: -6, max: 3, noNaN: true }),
    fc.boolean(),
    (a, b, negative) => {
      const [value, error] = [(negative ? -1 : 1) * 10 ** a, 10 ** (a + b)];
      const [, shown, shownError, power = 0] = /^\(?(\S+) ± ([\d.]+)(?:\)e(\S+))?$/.exec(
        estimateText({ value, error }),
      );
      expect(Math.abs(shown * 10 ** power - value)).toBeLessThan(0.051 * error);
      expect(Math.abs(shownError * 10 ** power - error)).toBeLessThan(0.051 * error);
    },
  );
  fc.assert(property, { seed: 1 });
});

test('lengths are in nm below a micrometre, and claim no unit that is not known', () => {
  const length = { value: 0.20843, error: 0.00371 };
  expect(lengthEstimateText(length, { lengthUnit: 'um' })).toBe('208.4 ± 3.7 nm');
  expect(lengthEstimateText({ value: 2.35, error: 0.1 }, { lengthUnit: 'um' })).toBe('2.35 ± 0.10 µm');
  expect(lengthEstimateText(length, { lengthUnit: 'px' })).toBe('0.2084 ± 0.0037 px');
  expect(lengthEstimateText(length, { lengthUnit: 'file' })).toBe('0.2084 ± 0.0037');
});

test('plain numbers and counts', () => {
  expect([1234.5, 0.012345, 1.2e-7, 3e9, null].map((value) => numberText(value)).join(' ')).toBe(
    '1235 0.0123 1.2e-7 3e9 undefined',
  );
  expect([countText(1, 'frame'), countText(1234567, 'position')]).toEqual(['1 frame', '1,234,567 positions']);
});

test('wrapping keeps every word, and a value with its error and unit', () => {
  expect(wrap('the length is 208.4 ± 3.7 nm here', 20)).toEqual(['the length is', '208.4 ± 3.7 nm here']);
  expect(layOut([[['A', 'one two']], [], [['Long', 'x\x1b[2J']]], 80)).toBe('A     one two\n\nLong  x\\x1b[2J');
});
