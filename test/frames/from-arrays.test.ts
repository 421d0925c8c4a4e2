import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { framesFromArrays } from '../../src/frames/build/from-arrays.js';
import { codes, nested, snapshots } from '../formats/samples.js';

const data = snapshots(5, 200);
const columnsOf = (points) => ({ x: points.map(([x]) => x), y: points.map(([, y]) => y) });

test('frames of points, and columns in any order of frames', () => {
  expect(nested(framesFromArrays(data))).toEqual(data);
  const frames = framesFromArrays({
    x: [1, 2, 3, 4],
    y: Float32Array.of(5, 6, 7, 8),
    z: [9, 9, 9, 9],
    frame: [7, 2, 7, 2],
    track: [0, 1, 1, 0],
    type: ['b', 'a', 'a', 'b'],
  });
  expect(nested(frames)).toEqual([
    [
      [2, 6],
      [4, 8],
    ],
    [
      [1, 5],
      [3, 7],
    ],
  ]);
  expect([[...frames.labels], [...frames.tracks], [...frames.types]]).toEqual([
    [2, 7],
    [1, 0, 0, 1],
    [0, 1, 1, 0],
  ]);
  expect(frames.typeNames).toEqual(['a', 'b']);
  expect(frames.coordinates.buffer).toBeInstanceOf(SharedArrayBuffer);
});

test('each axis is calibrated, and the window is in the working unit', () => {
  const points = [
    [
      [2, 2, 2],
      [4, 6, 8],
      [90, 2, 3],
    ],
  ];
  const frames = framesFromArrays(points, { pixelSize: '500nm,0.5,2', window: '0,20px,0,10um,0,20' });
  expect(nested(frames)).toEqual([
    [
      [1, 1, 4],
      [2, 3, 16],
    ],
  ]);
  expect(frames).toMatchObject({ lengthUnit: 'um', pixelSize: [0.5, 0.5, 2], window: { size: [10, 10, 20] } });
  expect(codes(frames)).toEqual(['rows-cropped']);
});

test('a periodic window wraps', () => {
  const moved = data.map((points) => points.map(([x, y], i) => [x + 64 * (i - 100), y - 64]));
  expect(nested(framesFromArrays(moved, { window: [0, 64, 0, 64], periodic: true }))).toEqual(data);
});

describe("the window from the data's extent", () => {
  const { window } = framesFromArrays(data);

  test('is the smallest that holds ordinary data', () => {
    const xs = data.flat().map(([x]) => x);
    expect([window.origin[0], window.origin[0] + window.size[0]]).toEqual([Math.min(...xs), Math.max(...xs)]);
  });

  test('is not stretched by wild coordinates, whatever the unit, the origin or the order', () => {
    const wild = fc
      .tuple(fc.double({ min: 2.1, max: 300, noNaN: true }), fc.constantFrom(1, -1))
      .map(([power, sign]) => sign * 10 ** power);
    const property = fc.property(
      fc.array(wild, { minLength: 1, maxLength: 4 }),
      fc.constantFrom(1e-6, 1, 1e3),
      fc.integer({ min: -1e4, max: 1e4 }),
      (values, unit, origin) => {
        const spoilt = data.with(2, [...values.map((value) => [value, 30]), ...data[2]]);
        const frames = framesFromArrays(
          spoilt.map((points) => points.toReversed().map(([x, y]) => [(y + origin) * unit, (x + origin) * unit])),
        );
        expect(frames.offsets.at(-1)).toBe(1000);
        expect(frames.window.size[1] / unit).toBeCloseTo(window.size[0], 6);
        expect(frames.warnings).not.toEqual([]);
      },
    );
    fc.assert(property, { seed: 3, numRuns: 50 });
  });

  test('keeps two clusters with a gap between them', () => {
    const clusters = data.map((points) => points.map(([x, y], i) => [x + (i % 10 ? 0 : 500), y]));
    expect(framesFromArrays(clusters).warnings).toEqual([]);
  });
});

describe('frames piled into one', () => {
  /** A square lattice of spacing 1, shifted as a whole and shaken: no two particles are closer than 0.4. */
  const liquid = snapshots(20, 901).map(([shift, ...shakes]) =>
    shakes.map(([dx, dy], i) => [
      (i % 30) + (shift[0] + 0.6 * dx) / 64,
      Math.floor(i / 30) + (shift[1] + 0.6 * dy) / 64,
    ]),
  );

  test('are noticed by their overlaps, and one true frame is not', () => {
    expect(codes(framesFromArrays(columnsOf(liquid.flat())))).toEqual(['piled-frames']);
    expect(codes(framesFromArrays(columnsOf(liquid[0])))).toEqual([]);
  });

  test('are noticed by tracks that repeat', () => {
    const track = data.flatMap((points) => [...points.keys()]);
    const frame = track.map((_, at) => Math.floor(at / 500));
    expect(codes(framesFromArrays({ ...columnsOf(data.flat()), track, frame }))).toEqual(['piled-frames']);
  });
});

test.each([
  [[], {}, /no positions/],
  [data[0], {}, /array of frames/],
  [
    [
      [
        [1, 2],
        [1, 2, 3],
      ],
    ],
    {},
    /Position 1 of frame 0/,
  ],
  [{ x: [1, 2], y: [1] }, {}, /Column y has 1 values/],
  [{ x: [1, 2], y: [1, 2], frames: [0, 1] }, {}, /no column "frames"/],
  [{ x: [1, 2], y: [1, 'two'] }, {}, /y is "two"/],
  [{ x: [1, 2], y: [3, 3] }, {}, /no range of y/],
  [data, { window: [0, 1, 2] }, /--window takes/],
  [data, { window: [0, 0, 64, 64] }, /x1 must be above x0/],
  [data, { window: [100, 200, 0, 64] }, /No position lies inside --window/],
  [data, { pixelSize: 0 }, /--pixel-size must be above 0/],
  [data, { lengthUnit: 'px', window: '0,5um,0,5um' }, /Add --pixel-size/],
])('bad input %#', (input, options, message) => {
  expect(() => framesFromArrays(input, options)).toThrow(message);
});
