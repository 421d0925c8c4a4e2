import { expect, test } from 'vitest';
import { axisLengths, boxBounds, resolveOptions } from '../../src/base/options.js';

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
