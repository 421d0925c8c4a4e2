/** Data that repeat exactly count once. */
import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withoutRepeats } from '../../src/analyses/fit/repeats.js';
import { framesFromArrays } from '../../src/frames/build/from-arrays.js';
import { readFrames } from '../../src/node/read-frames.js';
import { scratchFolder } from '../support/places.js';
import { codes, csv, dump, fluid, nested, readerIn, rowsOf, snapshots, xyz } from './samples.js';

const folder = scratchFolder();
const read = readerIn(folder);
const data = snapshots(6);

function save(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const fromStep = (text, step) => text.slice(text.indexOf(`ITEM: TIMESTEP\n${step}\n`));
const rows = (frames, first = 0) => rowsOf(frames, (point, frame) => [first + frame, ...point]);

test.each([
  ['each row twice', csv(data).replace(/^\d.*\n/gm, '$&$&')],
  ['a table and its rows again', csv(data) + rows(data)],
  ['a table that was continued from an earlier frame', csv(data.slice(0, 4)) + rows(data.slice(2), 2)],
  ['a run twice', dump(data) + dump(data)],
  ['a restarted run', dump(data.slice(0, 4)) + fromStep(dump(data), 200)],
  ['each frame twice, in another order', xyz(data.flatMap((points) => [points, points.toReversed()]))],
])('%s', async (_, text) => {
  const frames = await read(text);
  expect([nested(frames), codes(frames)]).toEqual([data, ['repeated-frames']]);
});

test('a restarted run keeps its timesteps', async () => {
  const { labels } = await read(dump(data.slice(0, 4)) + fromStep(dump(data), 200));
  expect([...labels]).toEqual([0, 100, 200, 300, 400, 500]);
});

test('a file with a copy and a link', async () => {
  symlinkSync(save('a.csv', csv(data)), join(folder, 'c.csv'));
  const files = [join(folder, 'a.csv'), save('b.csv', csv(data)), join(folder, 'c.csv')];
  for (const options of [{}, { pieces: 'join' }]) {
    const frames = await readFrames(files, options);
    expect([nested(frames), codes(frames)]).toEqual([data, ['repeated-frames']]);
  }
});

test('each frame is kept where it first comes, whatever is repeated', () => {
  const holds = (picks) => {
    const frames = framesFromArrays(picks.map((pick) => data[pick]));
    expect(nested(frames)).toEqual([...new Set(picks)].map((pick) => data[pick]));
    expect(codes(frames).includes('repeated-frames')).toBe(new Set(picks).size < picks.length);
  };
  fc.assert(fc.property(fc.array(fc.nat(5), { minLength: 1, maxLength: 12 }), holds), { seed: 1, numRuns: 40 });
});

test('a trapped pair in whole pixels comes again by chance, but not for long', () => {
  const pairs = snapshots(300, 2).map((points) => points.map(([x, y], i) => [10 * i + 1 + (x >> 4), 1 + (y >> 4)]));
  expect(nested(framesFromArrays(pairs))).toEqual(pairs);
  expect(nested(framesFromArrays([...pairs, ...pairs]))).toEqual(pairs);
});

test('dumps with no ids are joined if they are pieces, but not if they are runs or copies', async () => {
  const all = fluid(8);
  const [first, second] = [all.slice(0, 4), all.slice(4)];
  const half = (right) => first.map((points) => points.filter(([x]) => x > 32 === right));
  const count = async (...runs) => {
    const files = runs.map((run, k) => save(`${k}.dump`, dump(run, { columns: 'x y', row: ([x, y]) => `${x} ${y}` })));
    return (await readFrames(files)).labels.length;
  };
  expect([await count(half(false), half(true)), await count(first, second), await count(first, first)]).toEqual([
    4, 8, 4,
  ]);
});

test('samples lose the frames that an earlier one has', () => {
  const sample = (from, to) => ({ name: `${from}-${to}`, frames: framesFromArrays(data.slice(from, to)) });
  const found = withoutRepeats([sample(0, 4), sample(1, 3), sample(2, 6)]);
  expect(found.map(({ frames }) => nested(frames))).toEqual([data.slice(0, 4), data.slice(4)]);
  expect(found.flatMap(({ frames }) => codes(frames))).toEqual(['repeated-frames', 'repeated-frames']);
  expect(withoutRepeats([sample(0, 3), sample(3, 6)]).flatMap(({ frames }) => codes(frames))).toEqual([]);
});
