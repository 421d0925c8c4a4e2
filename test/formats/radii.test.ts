import fc from 'fast-check';
import { expect, test } from 'vitest';
import { summarise } from '../../src/analyses/result.js';
import { framesFromArrays } from '../../src/frames/build/from-arrays.js';
import { selectFrames } from '../../src/frames/select.js';
import { describeData } from '../../src/present/data-summary.js';
import { scratchFolder } from '../support/places.js';
import { readerIn } from './samples.js';

const read = readerIn(scratchFolder());
const table = (header, sizes = [1, 2, 3]) =>
  `${header}\n1.5,2.5,${sizes[0]}\n3.5,1.5,${sizes[1]}\n7.5,9.5,${sizes[2]}\n`;
const close = (values) => values.map((value) => expect.closeTo(value, 5));

test('each radius stays with its position, whatever the order of the rows and what is cropped', async () => {
  const row = fc.tuple(
    fc.integer({ min: 0, max: 3 }),
    fc.integer({ min: 1, max: 999 }),
    fc.integer({ min: 1, max: 99 }),
  );
  const role = fc.constantFrom(['radius', 1], ['Diameter', 2]);
  await fc.assert(
    fc.asyncProperty(
      fc.array(row, { maxLength: 40 }),
      role,
      fc.constantFrom(',', '\t', ' '),
      async (rows, [name, times], separator) => {
        const lines = [[0, 1, 1], [0, 2, 2], ...rows].map(([frame, x, y]) => [(times * x) / 8, frame, x, y]);
        const text = [[name, 'frame', 'x', 'y'], ...lines].map((cells) => `${cells.join(separator)}\n`).join('');
        const { radii, coordinates } = await read(text, { pixelSize: 2, window: [0, 1000, 0, 200] });
        expect([...radii]).toEqual([...coordinates].filter((_, at) => at % 2 === 0).map((x) => x / 8));
      },
    ),
    { numRuns: 40 },
  );
});

test.each([
  ['x,y,size', { columns: 'radius=size' }, [1, 2, 3]],
  ['x,y,w', { columns: 'x,y,diameter' }, [0.5, 1, 1.5]],
  ['x (nm),y (nm),radius', {}, [0.001, 0.002, 0.003]],
  ['x (px),y (px),radius (nm)', { pixelSize: 0.2 }, [0.001, 0.002, 0.003]],
  ['x (nm),y (nm),radius (nm)', { fileUnit: 'um' }, [1, 2, 3]],
  ['x,y,radius', { pixelSize: [1, 4] }, [2, 4, 6]],
])('%s with %j', async (header, options, radii) => {
  expect([...(await read(table(header), options)).radii]).toEqual(close(radii));
});

test('no radii from size, from equal values, or when declined', async () => {
  expect(await read(table('x,y,size'))).not.toHaveProperty('radii');
  expect(await read(table('x,y,radius', [2, 2, 2]), { columns: 'radius=radius' })).not.toHaveProperty('radii');
  expect(await read(table('x,y,diameter'), { columns: 'radius=none' })).not.toHaveProperty('radii');
  await expect(read(table('x,y,w'), { columns: 'radius=w,diameter=y' })).rejects.toThrow('both radius and diameter');
});

test.each([
  ...['', 'NaN', -1, 0, 'large', 1e99].map((bad) => table('x,y,radius', [1, bad, 3])),
  table('x,y,radius', ['', '', '']),
  table('x (um),y (um),radius (px)'),
  table('x,y,radius (nm)'),
  '3\nProperties=pos:R:2:radius:R:1\n1.5 2.5 1\n3.5 1.5 none\n7.5 9.5 3\n',
])('unusable radii are a note, or an error if they were named: %j', async (text) => {
  const frames = await read(text);
  expect(frames).not.toHaveProperty('radii');
  expect(frames.coordinates).toHaveLength(6);
  expect(frames.source.notes.join()).toContain('cannot be used');
  await expect(read(text, { columns: 'radius=3' })).rejects.toThrow('cannot be used');
});

test('extended XYZ, and what inspect shows', async () => {
  const frames = await read('2\nProperties=species:S:1:pos:R:3:radius:R:1\nA 1 2 3 0.5\nA 4 5 7 1.5\n');
  expect(describeData(summarise(frames))).toContain('Radii      0.5 to 1.5, 1 on average, spread by 50%');
});

test('arrays carry radii through many blocks and a selection', () => {
  const x = Float64Array.from({ length: 70_000 }, (_, k) => k + 1);
  const columns = { x, y: x.map((k) => k % 7), frame: x.map((k) => k % 5), type: x.map((k) => k % 2) };
  const frames = framesFromArrays({ ...columns, diameter: x.map((k) => (k % 2 ? 2 * k : 2)) });
  const { radii, coordinates } = selectFrames(frames, { type: '1', frameRange: '1:3' });
  expect(radii.length).toBe(21_000);
  expect(radii.every((radius, k) => radius === coordinates[2 * k])).toBe(true);
  expect(selectFrames(frames, { type: '0' })).not.toHaveProperty('radii');
  expect(() => framesFromArrays({ x: [1, 2], y: [2, 1], radius: [1, -1] })).toThrow(
    '1 of 2 are missing or not positive',
  );
});
