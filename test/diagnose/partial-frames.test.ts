import { expect, test } from 'vitest';
import { partialFrames } from '../../src/diagnose/partial-frames.js';
import { snapshots, transposed, video } from '../formats/samples.js';
import { framesOf, walks } from './samples.js';

const SIZE = [64, 64];
const gas = snapshots(30, 400);
const cellOf = ([x, y]) => 16 * (y >> 2) + (x >> 2);
const wrapped = walks({ size: SIZE, particles: 40, frames: 2000, step: 2 });

test.each([
  ['short walks', transposed(video(12, 30)), 'frames-are-walks'],
  ['walks that go round the box many times', transposed(wrapped), 'frames-are-walks'],
  ['halves of the box', gas.map((points, frame) => points.filter(([x]) => x >> 5 === frame % 2)), 'frames-are-pieces'],
  ['snapshots', gas, undefined],
  ['a video', wrapped.slice(0, 50), undefined],
  ['snapshots of eight particles', snapshots(25, 8), undefined],
  ['snapshots listed cell by cell', gas.map((points) => points.toSorted((a, b) => cellOf(a) - cellOf(b))), undefined],
  [
    'snapshots of dimers',
    gas.map((points) =>
      points.flatMap(([x, y]) => [
        [x, y],
        [x, y + 0.1],
      ]),
    ),
    undefined,
  ],
  ['a cloud in one corner', gas.map((points) => points.map((point) => point.map((value) => value / 4))), undefined],
])('%s', (_, points, code) => {
  expect(partialFrames(framesOf(points, SIZE))?.code).toBe(code);
});
