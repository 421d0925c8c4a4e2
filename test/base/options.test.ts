import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import {
  axisLengths,
  boxBounds,
  length,
  resolveOptions,
  share,
  uncertain,
  uncertaintiesOf,
} from '../../src/base/options.js';

const declared = { noise: axisLengths(''), region: boxBounds('') };
const voxels = { lengthUnit: 'um', pixelSize: [0.125, 0.25, 0.5] };

test.each([
  [{ noise: '1px,1px,2px' }, { noise: [0.125, 0.25, 1] }],
  [{ noise: '1px' }, { noise: [0.125, 0.25, 0.5] }],
  [{ noise: '0.25um' }, { noise: [0.25] }],
  [{ region: '0,8px,0,8px,0,8px,8px,3' }, { region: [0, 1, 0, 2, 0, 4, 1, 3] }],
])('pixels are converted along their own axis in %j', (given, expected) => {
  expect(resolveOptions(declared, given, voxels)).toEqual(expected);
});

const measured = { size: uncertain(length('')), axes: uncertain(axisLengths('')), spread: uncertain(share('', 0.3)) };

test.each([
  ['size', 1.5, 1.5, undefined],
  ['size', '1.5+-0.25', 1.5, 0.25],
  ['size', '1500 ± 250 nm', 1.5, 0.25],
  ['size', '1500nm+/-250', 1.5, 0.25],
  ['size', '1.5um+-250nm', 1.5, 0.25],
  ['size', '2+-25%', 2, 0.5],
  ['size', '1e+0+-5e-1', 1, 0.5],
  ['size', '2+-0', 2, 0],
  ['axes', '1,1,2+-0.5', [1, 1, 2], [0, 0, 0.5]],
  ['axes', ['1+-25%', 2], [1, 2], [0.25, 0]],
  ['axes', '2+-1px', [0.25, 0.5, 1], [0.125, 0.25, 0.5]],
  ['spread', '3%', 0.03, undefined],
  ['spread', '3+-1%', 0.03, 0.01],
  ['spread', '0.03±0.01', 0.03, 0.01],
])('%s as %j has a value and an uncertainty', (name, text, value, error) => {
  expect(resolveOptions(measured, { [name]: text }, voxels)[name]).toEqual(value);
  expect(uncertaintiesOf(measured, { [name]: text }, voxels)[name]).toEqual(error);
});

test.each([
  ...['1+-', '+-1', '1+--1', '1+-1+-1', '1+-2', '1+-0.1kg', '1+-1x2%', '1,2+-0.1'].map((size) => ({ size })),
  ...['3', '', '%', '-1%', '40%'].map((spread) => ({ spread })),
])('%j is refused', (given) => {
  expect(() => resolveOptions(measured, given)).toThrow(InputError);
});

test('any text gives finite numbers or a refusal', () => {
  const text = fc.array(fc.constantFrom('1', '0', '.5', 'e', '-', '+-', '±', '%', 'nm', ',', ' '), { maxLength: 7 });
  const property = fc.property(fc.constantFrom('size', 'axes', 'spread'), text, (name, parts) => {
    const given = { [name]: parts.join('') };
    try {
      const numbers = [resolveOptions(measured, given)[name], uncertaintiesOf(measured, given)[name] ?? 0].flat();
      return numbers.every((number) => Number.isFinite(number) && number >= 0);
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
