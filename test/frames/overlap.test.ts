import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { structure } from '../../src/analyses/structure/structure.js';
import { blobSource } from '../../src/browser/blob-source.js';
import { nearContactWarning } from '../../src/diagnose/fit-warnings.js';
import { readOverlapTable } from '../../src/formats/overlap-table.js';
import { framesFromArrays } from '../../src/frames/build/from-arrays.js';
import { selectCorrected } from '../../src/frames/corrections/overlap.js';
import { OVERLAP_OPTION } from '../../src/frames/corrections/overlap-table.js';
import { csv, nested } from '../formats/samples.js';
import { metropolis } from '../support/metropolis.js';
import { pairfit, scratchFolder } from '../support/places.js';

const folder = scratchFolder();
const bump = (height) => (r) => height * Math.exp(-(((r - 1) / 0.45) ** 2));
const distances = Array.from({ length: 401 }, (_, k) => 0.8 + k / 200);
const tableOf = (shift, unit = 1) => ({
  apparent: distances.map((r) => unit * (r + shift(r))),
  true: distances.map((r) => unit * r),
});
const sample = (dimension, side, particles) =>
  metropolis({ energy: (r) => 30 * r ** -24, range: 1.6, side, particles, dimension, frames: 3, step: 0.4 });
const image = (delta, side) => delta - side * Math.round(delta / side);

/** What the camera sees, by a sum over all pairs of a periodic cube. */
function seen(frames, side, shift) {
  return frames.map((points) =>
    points.map((point) => {
      const moved = [...point];
      for (const other of points) {
        const delta = point.map((value, axis) => image(value - other[axis], side));
        const r = Math.hypot(...delta);
        if (r > 0) for (const axis of moved.keys()) moved[axis] += (shift(r) * delta[axis]) / (2 * r);
      }
      return moved;
    }),
  );
}

const boxed = (points, side, options = {}) =>
  framesFromArrays(points, { window: points[0][0].flatMap(() => [0, side]), periodic: true, ...options });
const undo = (frames, table, more = {}) =>
  selectCorrected(frames, { overlap: OVERLAP_OPTION.parse(table, '--overlap', frames), ...more });
const layer = sample(2, 14, 80);

test.each([
  [2, 14, 80, 0.08],
  [2, 14, 80, -0.1],
  [3, 7, 100, 0.08],
])(
  'the true positions come back in a periodic box: %iD, side %d, %i particles, shift %d',
  (dimension, side, count, height) => {
    const truth = sample(dimension, side, count);
    const { coordinates } = undo(boxed(seen(truth, side, bump(height)), side), tableOf(bump(height)));
    const misses = truth.flat(2).map((value, at) => Math.abs(image(coordinates[at] - value, side)));
    expect(Math.max(...misses)).toBeLessThan(5e-4);
    expect(coordinates.every((value) => value >= 0 && value <= side)).toBe(true);
  },
);

test('a lone pair follows the table, however steep; other types count; no position leaves an open window', () => {
  const table = { true: [1, 1.1, 2], apparent: [0.7, 1.1, 2] };
  const columns = { x: [4, 4.9, 0.01, 0.91], y: [5, 5, 1, 1], type: ['A', 'B', 'A', 'B'] };
  const frames = framesFromArrays(columns, { window: [0, 9, 0, 9] });
  const [[first, second]] = nested(undo(frames, table, { type: 'A' }));
  expect([first[0], second[0]]).toEqual([expect.closeTo(4 - 0.15 / 2, 3), expect.closeTo(0, 12)]);
});

test.each([
  [{ true: [1, 2, 3], apparent: [2.2, 2.1, 3] }, 'must rise'],
  [{ true: [1, 2], apparent: [1.2, 2.1] }, 'ends at 2 with a shift of 0.1'],
  [{ true: [1, 2], apparent: [1.2] }, 'equally long'],
  [{ true: [1, Number.NaN], apparent: [1.2, 2] }, 'none missing'],
  ['table.csv', 'takes a table'],
  ...[1000, 4.7, 0.21, 0.001].map((unit) => [tableOf(bump(0.08), unit), 'name its unit']),
])('refusal %#', (table, message) => {
  expect(() => undo(boxed(layer, 14), table)).toThrow(message);
});

test('a table is read back in any order of columns, with any separator and unit', async () => {
  const read = (text) => readOverlapTable(blobSource(new Blob([text]), 'table'));
  const rows = fc.array(fc.tuple(fc.nat(9999), fc.nat(9999)), { minLength: 2, maxLength: 20 });
  await fc.assert(
    fc.asyncProperty(rows, fc.constantFrom(',', ';', '\t', ' '), fc.boolean(), async (pairs, separator, swap) => {
      const lines = [['apparent_px', 'True'], ...pairs].map((cells) =>
        (swap ? cells.toReversed() : cells).join(separator),
      );
      const [apparent, real] = [0, 1].map((column) => pairs.map((pair) => pair[column]));
      expect(await read(`${lines.join('\n')}\n`)).toEqual({ apparent, true: real, lengthUnit: 'px' });
    }),
    { numRuns: 30 },
  );
  const mixed = await read('r_true (nm),apparent distance (um)\n1000,1.5\n2000,2\n');
  expect(mixed).toEqual({ apparent: [1.5, 2], true: [1, 2], lengthUnit: 'um' });
  await expect(read('1.1,1\n2,2\n')).rejects.toThrow('named apparent and true');
  await expect(read('apparent,true\n1.1,1\n1.5,\n2,2\n')).rejects.toThrow('line 3');
});

test('the command takes a table in pixels, and its settings repeat the run', async () => {
  const table = tableOf(bump(0.08));
  const [positions, calibration] = ['positions.csv', 'table.csv'].map((name) => join(folder, name));
  writeFileSync(positions, csv(layer));
  writeFileSync(
    calibration,
    `apparent (px),true (px)\n${table.true.map((r, k) => `${table.apparent[k]},${r}\n`).join('')}`,
  );
  const result = JSON.parse(
    pairfit(['structure', positions, '--pixel-size', 2, '--overlap', calibration, '--json']).stdout,
  );
  expect(result.settings.overlap).toEqual(tableOf(bump(0.08), 2));
  const frames = framesFromArrays(layer, { pixelSize: 2 });
  expect((await structure(frames, { overlap: result.settings.overlap })).structure.g).toEqual(result.structure.g);
  expect((await structure(frames)).structure.g).not.toEqual(result.structure.g);
});

test('a well near contact advises --overlap only to those who have not given it', () => {
  const surveyed = { frames: framesFromArrays(layer), survey: { contact: 1 } };
  expect(nearContactWarning(surveyed, 1.2, false).message).toContain('--overlap');
  expect(nearContactWarning(surveyed, 1.2, true).message).not.toContain('--overlap');
});
