import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { blobSource } from '../../src/browser/blob-source.js';
import { readSources } from '../../src/formats/read-sources.js';
import { crystal, walks } from '../diagnose/samples.js';
import { codes, csv, dump, nested, snapshots } from './samples.js';

const read = (files, options = { channels: true }) =>
  readSources(
    Object.entries(files).map(([name, text]) => blobSource(new Blob([text]), name)),
    options,
  );
const data = snapshots(4, 30);
const [red, green] = [data.map((points) => points.slice(0, 18)), data.map((points) => points.slice(18))];

test('every position keeps its frame, its radius and the type of its file, and tracks stay apart', async () => {
  const frames = fc.array(fc.integer({ min: 0, max: 5 }), { maxLength: 8 });
  await fc.assert(
    fc.asyncProperty(frames, frames, async (...lists) => {
      const [b, a] = lists.map((list, file) => {
        const rows = [0, ...list].map(
          (frame, k) => `${frame},${file + 1},${frame + k / 16 + file / 32},${k},${file + 1}\n`,
        );
        return `frame,x,y,particle,radius\n${rows.join('')}`;
      });
      const joined = await read({ 'run/b.csv': b, 'run/a.csv': a }, { channels: true, window: [0, 9, 0, 9] });
      const { coordinates, offsets, labels, types, typeNames, tracks, radii } = joined;
      expect(new Set(tracks).size).toBe(2 + lists.flat().length);
      for (const [frame, label] of labels.entries()) {
        for (let at = offsets[frame]; at < offsets[frame + 1]; at++) {
          expect([typeNames[types[at]], radii[at]]).toEqual(coordinates[2 * at] === 1 ? ['b', 1] : ['a', 2]);
          expect(Math.floor(coordinates[2 * at + 1])).toBe(label);
        }
      }
    }),
    { numRuns: 30 },
  );
});

test('files of one name are told apart by their folders', async () => {
  const frames = await read({ 'a/red/spots.csv': csv(red), 'a/green/spots.csv': csv(green) });
  expect(frames.typeNames).toEqual(['green/spots', 'red/spots']);
  expect(nested(frames)).toEqual(data);
});

test('a frame that lacks a well-filled channel is dropped', async () => {
  const frames = await read({ red: csv(red), green: csv(green.slice(0, 3)) });
  expect(nested(frames)).toEqual(data.slice(0, 3));
  expect(codes(frames)).toEqual(['truncated-frame']);
});

test('"auto" takes only several files without types for channels', async () => {
  const auto = { channels: 'auto' };
  expect((await read({ red: csv(red), green: csv(green) }, auto)).typeNames).toEqual(['green', 'red']);
  expect(await read({ red: csv(red) }, auto)).not.toHaveProperty('types');
  expect((await read({ red: dump(red), green: dump(green) }, auto)).labels).toHaveLength(8);
});

test.each([
  [{ red: csv(red) }, {}, 'one file for each type'],
  [{ red: csv(red), green: csv(green) }, { pieces: 'apart' }, 'Leave out --pieces'],
  [{ red: csv(red), green: '' }, {}, '"green" holds no positions'],
  [{ red: csv(red), green: csv(green).replace(/^\d/gm, '1$&') }, {}, 'share no frame number'],
  [{ red: dump(red), green: dump(green, { bounds: 'pp pp pp\n0 70\n0 64\n0 64' }) }, {}, 'differ in their box'],
])('refusal %#', async (files, options, message) => {
  await expect(read(files, { channels: true, ...options })).rejects.toThrow(message);
});

describe('files that are read one after another', () => {
  const { points } = crystal({ columns: 24, rows: 24, a: 2, rattle: 0.2, frames: 4 });
  const part = (keep) => csv(points.map((frame) => frame.filter(keep)));
  const colours = { a: part((_, k) => k % 5 < 2), b: part((_, k) => k % 5 >= 2) };
  const video = (seed, step) => csv(walks({ size: [48, 48], particles: 200, frames: 20, step, seed }));

  test('are taken for channels if their particles keep apart, unless an option says what they are', async () => {
    expect(codes(await read(colours, {}))).toEqual(['files-are-channels']);
    for (const options of [{ channels: true }, { pieces: 'apart' }])
      expect(codes(await read(colours, options))).toEqual([]);
    expect((await read(colours)).source.channels).toBe(true);
  });

  test.each([
    ['independent runs', { a: video(1), b: video(2) }],
    ['slow videos', { a: video(3, 0.01), b: video(4, 0.01) }],
    ['tiles', { a: part(([x]) => x < 24), b: part(([x]) => x >= 24) }],
  ])('are not if they are %s', async (_, files) => {
    expect(codes(await read(files, {}))).toEqual([]);
  });
});
