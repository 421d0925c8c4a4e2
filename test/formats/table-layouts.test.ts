/** The same positions, in each layout of a table, give the same frames. */
import fc from 'fast-check';
import seedrandom from 'seedrandom';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { readFrames as readBlobs } from '../../src/browser/read.js';
import { codes, csv, fluid, nested, rowsOf, snapshots, sorted, video } from './samples.js';

const read = (text, options = {}) => readBlobs(new File([text], 'table'), options);

function shuffled(rows, seed) {
  const random = seedrandom.xor4096(String(seed));
  return rows
    .map((row) => ({ row, key: random() }))
    .sort((a, b) => a.key - b.key)
    .map(({ row }) => row);
}

const ORDERS = {
  asWritten: (rows) => rows,
  byFrame: (rows) => rows.toSorted((a, b) => a.frame - b.frame),
  byParticle: (rows) => rows.toSorted((a, b) => a.particle - b.particle),
  backwards: (rows) => rows.toReversed(),
  shuffled,
};

const NUMBERED = [
  (axis, n) => `${axis.toUpperCase()}${n + 1}`,
  (axis, n) => `${axis}_${n}`,
  (axis, n) => `bead${n}_${axis}`,
];

/** Each gives the lines of a table as arrays of cells. `rows` have a movie, a frame, a particle and a point. */
const LAYOUTS = {
  long: ({ rows, axes }) => [
    ['particle', ...axes, 'frame'],
    ...rows.map((row) => [row.particle, ...row.point, row.time]),
  ],
  videos: ({ rows, axes, column }) => [
    [...axes, 'frame', column],
    ...rows.map(({ point, frame, movie }) => [...point, frame, movie]),
  ],
  wells: ({ rows, axes }) => [
    ['Well', 'Position', 'Frame', ...axes],
    ...rows.map(({ point, frame, movie }) => [`A${1 + (movie >> 1)}`, movie & 1, frame, ...point]),
  ],
  joinedFiles: ({ videos, axes }) =>
    videos.flatMap((frames) => [
      ['frame', ...axes],
      ...frames.flatMap((points, t) => points.map((point) => [t, ...point])),
    ]),
  headerPerFrame: ({ frames, axes }) => frames.flatMap((points) => [axes, ...points]),
  blockPerTrack: ({ frames, axes }) => [
    [...axes, 'frame'],
    ...frames[0].flatMap((_, n) => [['#begin'], ...frames.map((points, t) => [...points[n], t]), ['#end'], []]),
  ],
  wide: ({ videos, axes, name }) => [
    ['frame', ...videos[0][0].flatMap((_, n) => axes.map((axis) => name(axis, n)))],
    ...videos.flatMap((frames) => frames.map((points, t) => [t, ...points.flat()])),
  ],
  wideByAxis: ({ frames, axes, name }) => [
    axes.flatMap((axis) => frames[0].map((_, n) => name(axis, n))),
    ...frames.map((points) => axes.flatMap((_, k) => points.map((point) => point[k]))),
  ],
  wideUnnumbered: ({ frames, axes }) => [frames[0].flatMap(() => axes), ...frames.map((points) => points.flat())],
};

const tables = fc.record({
  layout: fc.constantFrom(...Object.keys(LAYOUTS)),
  order: fc.constantFrom(...Object.keys(ORDERS)),
  movies: fc.integer({ min: 1, max: 3 }),
  length: fc.integer({ min: 2, max: 5 }),
  particles: fc.integer({ min: 3, max: 12 }),
  dimension: fc.constantFrom(2, 3),
  separator: fc.constantFrom(',', '\t', ';', ' '),
  column: fc.constantFrom('movie', 'Video_ID', 'Series', 'stage_position'),
  name: fc.constantFrom(...NUMBERED),
  ending: fc.constantFrom('\n', '\r\n'),
  seed: fc.nat(),
});

function write({ layout, order, movies, length, particles, dimension, separator, ending, seed, ...names }) {
  const frames = shuffled(snapshots(15, particles, dimension), seed).slice(0, movies * length);
  const videos = Array.from({ length: movies }, (_, movie) => frames.slice(movie * length, (movie + 1) * length));
  const rows = frames.flatMap((points, time) =>
    points.map((point, particle) => ({
      point,
      particle,
      time,
      movie: Math.floor(time / length),
      frame: time % length,
    })),
  );
  const lines = LAYOUTS[layout]({
    frames,
    videos,
    rows: ORDERS[order](rows, seed),
    axes: [...'xyz'.slice(0, dimension)],
    ...names,
  });
  return { frames, lines, textOf: (all) => all.map((cells) => cells.join(separator) + ending).join('') };
}

test('every layout gives the same frames', async () => {
  const holds = async (table) => {
    const { frames, lines, textOf } = write(table);
    expect(sorted(nested(await read(textOf(lines))))).toEqual(sorted(frames));
  };
  await fc.assert(fc.asyncProperty(tables, holds), { seed: 1, numRuns: 100 });
});

test('without its header, a layout gives the same frames or a message', async () => {
  const holds = async (table) => {
    const { frames, lines, textOf } = write(table);
    const found = await read(textOf(lines.slice(1))).catch((error) => error);
    if (found instanceof Error) expect(found).toBeInstanceOf(InputError);
    else if (!codes(found).includes('columns-guessed')) expect(sorted(nested(found))).toEqual(sorted(frames));
  };
  const withNumbers = tables.filter(({ layout }) => layout !== 'headerPerFrame');
  await fc.assert(fc.asyncProperty(withNumbers, holds), { seed: 2, numRuns: 50 });
});

describe('a wide table', () => {
  const walks = video(30, 5);
  const rows = walks.map((points, t) => `${t},${points.flat()}\n`).join('');
  const header = (name) => `t,${walks[0].flatMap((_, n) => [name('x', n), name('y', n)])}\n`;

  test('has tracks and units, and empty cells where a particle is absent', async () => {
    const text = header((axis, n) => `${axis}${n} (mm)`) + rows.replace(/^0,[^,]*,[^,]*/, '0,,');
    const frames = await read(text);
    expect([...frames.tracks.subarray(0, 9)]).toEqual([1, 2, 3, 4, 0, 1, 2, 3, 4]);
    expect([frames.coordinates[0], codes(frames)]).toEqual([1000 * walks[0][1][0], []]);
  });

  test('warns of an x with no y', async () => {
    const text = header((axis, n) => (axis === 'y' && n === 2 ? 'v' : axis + n)) + rows;
    expect(codes(await read(text))).toEqual(['column-skipped']);
  });

  test('is read as pandas saves repeated names', async () => {
    expect(nested(await read(header((axis, n) => (n ? `${axis}.${n}` : axis)) + rows))).toEqual(walks);
  });

  test('with no names is refused, with advice that works', async () => {
    await expect(read(rows)).rejects.toThrow('--columns frame,x,y,... ');
    expect(nested(await read(rows, { columns: 'frame,x,y,...' }))).toEqual(walks);
    await expect(read(rows, { columns: 'frame,x,y,z,...' })).rejects.toThrow('has 11 columns');
  });

  test('is not a table of the corners of boxes', async () => {
    const text = `frame,x1,y1,x2,y2\n${rowsOf(walks, ([x, y], t) => [t, x, y, x + 1, y + 1])}`;
    await expect(read(text)).rejects.toThrow('no columns for x and y');
  });
});

describe('several videos in one table', () => {
  const all = fluid(20);
  const both = all.slice(0, 10).map((points, t) => [...points, ...all[10 + t]]);
  const piled = (name) => `x,y,frame,${name}\n${rowsOf(both, (point, t, i) => [...point, t, i >> 8])}`;

  test('have tracks of their own', async () => {
    const text = `x,y,frame,particle,movie\n${rowsOf(both, (point, t, i) => [...point, t, i % 256, i >> 8])}`;
    const frames = await read(text);
    expect([nested(frames), new Set(frames.tracks).size]).toEqual([all, 512]);
  });

  test('are pointed out under any name, with advice that works', async () => {
    const { warnings } = await read(piled('batch'));
    expect(warnings).toEqual([{ code: 'piled-frames', message: expect.stringContaining('--columns video=4') }]);
    expect(nested(await read(piled('batch'), { columns: 'video=4' }))).toEqual(all);
  });

  test('are pointed out with no such column, by the order of the rows', async () => {
    expect(codes(await read(csv(both)))).toEqual(['piled-frames']);
  });

  test('are not seen in the tiles of one picture, or in the names of its images', async () => {
    for (const cell of [([x]) => Number(x > 32), (_, t) => `image${9 - t}.tif`]) {
      const frames = await read(`x,y,frame,position\n${rowsOf(all, (point, t) => [...point, t, cell(point, t)])}`);
      expect([sorted(nested(frames)), codes(frames)]).toEqual([sorted(all), []]);
    }
  });
});

describe('a z that takes few values', () => {
  const film = fluid(8);
  const stack = (frame) =>
    `x,y,z${frame ? ',frame' : ''}\n${rowsOf(film, (point, t) => [...point, 0.5 * t, ...(frame ? [0] : [])])}`;

  test('is the time, where the frame stands still', async () => {
    const frames = await read(stack(true));
    expect([nested(frames), codes(frames)]).toEqual([film, ['time-as-z']]);
    expect((await read(stack(true), { columns: 'z=z' })).dimension).toBe(3);
  });

  test('is in doubt where there is no frame', async () => {
    const { dimension, warnings } = await read(stack(false));
    expect([dimension, warnings[0].message]).toEqual([3, expect.stringContaining('--columns "frame=z"')]);
    expect(nested(await read(stack(false), { columns: 'frame=z' }))).toEqual(film);
  });

  test('is a depth where the particles of one slice keep away from those of the next', async () => {
    const sliced = film.flatMap((points, layer) => points.map((point, i) => [...point, 4 * layer + (i % 2)]));
    const frames = await read(csv([sliced]));
    expect([frames.dimension, codes(frames)]).toEqual([3, []]);
  });
});
