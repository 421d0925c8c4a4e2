/** Layouts that leave a reader a choice. It chooses rightly or asks, says what it chose, and its advice works. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import { inspect, readFrames, structure } from '../../src/index.js';
import { advised } from '../support/advice.js';
import { pairfit, scratchFolder } from '../support/places.js';
import {
  codes,
  csv,
  dump,
  gsd,
  nested,
  npy,
  npz,
  readerIn,
  rowsOf,
  snapshots,
  sorted,
  transposed,
  video,
} from './samples.js';

const folder = scratchFolder();
const read = readerIn(folder);
const data = snapshots();
const bulk = snapshots(4, 20, 3);
const movie = video(12, 30);
const tracks = transposed(movie);
const said = (frames) => frames.source.choices.join('\n');
const warningOf = async (frames, code) =>
  (await structure(frames)).warnings.find((each) => each.code === code)?.message;

function save(name, contents) {
  mkdirSync(join(folder, name));
  for (const [index, content] of contents.entries()) writeFileSync(join(folder, name, `part.${index}`), content);
  return join(folder, name);
}

describe('one dump for each processor', () => {
  const whole = snapshots(6, 120);
  const quarters = (columns, run = whole) =>
    [0, 1, 2, 3].map((quarter) => {
      const numbered = run.map((points) => points.map((point, index) => [...point, index + 1]));
      const piece = numbered.map((points) => points.filter(([x, y]) => (x >> 5) + 2 * (y >> 5) === quarter));
      return dump(piece, { columns, row: (point) => point.slice(0, columns.split(' ').length).join(' ') });
    });
  const pieces = quarters('x y id');

  test('is joined, from several files or from one, and keeps its ids', async () => {
    for (const frames of [await readFrames(save('processors', pieces)), await read(pieces.join(''))]) {
      expect([sorted(nested(frames)), codes(frames)]).toEqual([sorted(whole), []]);
      expect([new Set(frames.tracks).size, frames.labels[5]]).toEqual([120, 500]);
      expect(said(frames)).toMatch(/24 pieces were joined into 6 frames/);
    }
    expect(nested(await read(pieces.join(''), { pieces: 'apart' }))).toHaveLength(24);
  });

  test('stays apart from another run with the same ids', async () => {
    const other = snapshots(12, 120).slice(6);
    const frames = await readFrames(save('runs', [...pieces, ...quarters('x y id', other)]));
    expect([sorted(nested(frames)), new Set(frames.tracks).size]).toEqual([sorted([...whole, ...other]), 240]);
  });

  test('loses a frame that one processor did not write', async () => {
    const frames = await readFrames(save('short', pieces.with(2, pieces[2].split('ITEM: TIMESTEP\n500')[0])));
    expect([sorted(nested(frames)), codes(frames)]).toEqual([sorted(whole.slice(0, 5)), ['truncated-frame']]);
  });

  test('with no ids is warned of, and joined on request', async () => {
    const path = save('nameless', quarters('x y'));
    const [remedy] = advised(await warningOf(await readFrames(path), 'frames-are-pieces'));
    expect(sorted(nested(await readFrames(path, remedy)))).toEqual(sorted(whole));
  });
});

describe('tracks', () => {
  const members = (row) =>
    Object.fromEntries(tracks.map((track, i) => [`track${i}`, track.map((point, f) => row(point, f, i))]));

  test.each([
    ['t x y', members((p, f) => [f, ...p])],
    ['seconds x y', members((p, f) => [0.5 + f / 30, ...p])],
    ['x y t id', members((p, f, i) => [...p, f, i])],
    [
      't x y, in rows',
      Object.fromEntries(
        Object.entries(members((p, f) => [f, ...p])).map(([name, rows], i) => [
          name,
          transposed(i ? rows : [...rows, [0, Number.NaN, 0]]),
        ]),
      ),
    ],
  ])('in an array each, of %s, are pooled by their frame', async (_, arrays) => {
    const frames = await read(npz(arrays));
    expect(nested(frames)).toEqual(movie);
    expect(said(frames)).toMatch(/pooled by their frame column/);
  });

  test('are not mistaken for frames with ids, or with a constant type', async () => {
    for (const row of [(p, i) => [i, ...p], (p) => [...p, 1]]) {
      expect(nested(await read(npz(Object.fromEntries(movie.map((points, f) => [`f${f}`, points.map(row)])))))).toEqual(
        movie,
      );
    }
  });

  test('taken for frames are warned of, whatever the format, with advice that works', async () => {
    const files = save(
      'tracks',
      tracks.map((track) => `x,y\n${track.join('\n')}\n`),
    );
    for (const open of [
      (options) => read(npy(tracks), options),
      (options) =>
        read(
          npz({ X: tracks.map((track) => track.map(([x]) => x)), Y: tracks.map((track) => track.map(([, y]) => y)) }),
          options,
        ),
      (options) => read(npz(members((p) => p)), options),
      (options) => readFrames(files, options),
    ]) {
      const remedy = advised(await warningOf(await open({}), 'frames-are-walks')).find(({ axes }) => axes);
      expect(nested(await open(remedy))).toEqual(movie);
    }
  });

  test('in a file each, with a frame column, are joined on request', async () => {
    const path = save(
      'timed',
      tracks.map((track) => `frame,x,y\n${track.map((point, f) => [f, point]).join('\n')}\n`),
    );
    const remedy = advised((await readFrames(path)).warnings[0].message).find(({ pieces }) => pieces);
    expect(nested(await readFrames(path, remedy))).toEqual(movie);
  });
});

test('a table of a series that lacks its coordinates is not left out in silence', async () => {
  const arrays = data.flatMap((points, f) =>
    [...(f === 2 ? 'ab' : 'xy')].map((name, k) => [`f${f}/${name}`, points.map((p) => p[k])]),
  );
  const frames = await read(npz({ ...Object.fromEntries(arrays), f2: data[2] }));
  expect([nested(frames), codes(frames)]).toEqual([data.toSpliced(2, 1), ['several-datasets']]);
});

test('the documented order of axes stands, though unwrapped walks go farther than the particles lie apart', async () => {
  const walks = data.map((points, frame) => points.map(([x, y], i) => [x + 900 * frame * (i % 2 ? -1 : 1), y]));
  const frames = await read(npy(walks));
  expect(nested(frames)).toEqual(walks);
  expect(said(frames)).toMatch(/frames × particles × coordinates; --axes/);
});

describe('names', () => {
  const rows = (frames, row = (point, frame) => [frame, ...point]) => rowsOf(frames, row);

  test.each([
    ["MATLAB's regionprops3", `Frame,Centroid_1,Centroid_2,Centroid_3\n${rows(bulk)}`, bulk],
    ["MATLAB's regionprops", `Frame,WeightedCentroid_1,WeightedCentroid_2\n${rows(data)}`, data],
    [
      'scikit-image in 3D',
      `frame,centroid-0,centroid-1,centroid-2\n${rows(bulk, (p, f) => [f, p.toReversed()])}`,
      bulk,
    ],
    ['z of another family', `frame,x,y,pos_z\n${rows(bulk)}`, bulk],
    ['two families', `frame,X,Y,XM,YM\n${rows(data, (p, f) => [f, p, 1, 2])}`, data],
    ['a constant Frame beside Slice', ` ,X,Y,Slice,Frame\n${rows(data, (p, f, i) => [i, p, f + 1, 1])}`, data],
    ['a line of counts', `1000 20 64.0 64.0 64.0\n${rows([bulk[0]], (p) => p.join(' '))}`, [bulk[0]]],
    ['ids that come round', `particle,x,y\n${rows(data, (p, f, i) => [(7 * i + f) % 30, p])}`, data],
  ])('%s: the choice is right, and is noted with its option', async (_, text, expected) => {
    const frames = await read(text);
    expect(nested(frames)).toEqual(expected);
    expect(frames.source.choices[0]).toMatch(/--columns|Line 1 .* skipped/);
  });

  test.each([
    ['a header quoted whole', `"frame,""x"",""y"""\n${rows(data)}`],
    ['a header quoted whole, above semicolons', `"frame,x,y"\n${rows(data).replaceAll(',', ';')}`],
    ['a preamble of 3000 lines', `${'a title\n'.repeat(3000)}${csv(data)}`],
    [
      'matrices X and Y',
      npz({ X: data.map((points) => points.map(([x]) => x)), Y: data.map((points) => points.map(([, y]) => y)) }),
    ],
    ['arrays end to end', Buffer.concat(data.map((points) => npy(points, '30, 2')))],
    ['stacks end to end', Buffer.concat([npy(data.slice(0, 3)), npy(data.slice(3))])],
  ])('%s', async (_, content) => {
    const frames = await read(content);
    expect([nested(frames), codes(frames)]).toEqual([data, []]);
  });

  test('the limit on a preamble is named', async () => {
    await expect(read(`${'a title\n'.repeat(60_000)}${csv(data)}`)).rejects.toThrow(/limit on a preamble, 50000 lines/);
  });

  test("TrackMate's edges are listed by their keys, and the spots are asked for", async () => {
    const header =
      'LABEL,SPEED,EDGE_X_LOCATION,EDGE_Y_LOCATION\nLabel,Speed,Edge X,Edge Y\nLabel,Speed,Edge X,Edge Y\n,(pixel/frame),(pixel),(pixel)\n';
    await expect(read(header + rows(data, (p) => ['E', 0.5, p]))).rejects.toThrow(/"LABEL", "SPEED".*table of spots/);
  });

  test('types keep their letters', async () => {
    const bytes = gsd(bulk, { typeIds: bulk[0].map((_, i) => i % 2) });
    bytes.write('α\0\0β\0\0', bytes.indexOf('big'));
    expect((await read(bytes)).typeNames).toEqual(['α', 'β']);
  });

  test.each(['MICROS', 'NANOS'])('timestamps in %s keep their fractions of a millisecond', async (unit) => {
    const times = data.flatMap((points, frame) =>
      points.map(() => (1_700_000_000_000_000n + 200n * BigInt(frame)) * (unit === 'NANOS' ? 1000n : 1n)),
    );
    const [x, y] = transposed(data.flat());
    const schema = [
      { name: 'root', num_children: 3 },
      ...['x', 'y'].map((name) => ({ name, type: 'DOUBLE', repetition_type: 'REQUIRED' })),
      {
        name: 'time',
        type: 'INT64',
        repetition_type: 'REQUIRED',
        logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: false, unit },
      },
    ];
    const columnData = Object.entries({ x, y, time: times }).map(([name, data]) => ({ name, data }));
    expect(nested(await read(Buffer.from(parquetWriteBuffer({ schema, columnData }))))).toEqual(data);
  });
});

describe('units', () => {
  const scaled = (factors) =>
    bulk.map((points) => points.map((point) => point.map((value, axis) => value * factors[axis])));
  const table = (header, row = (p, f) => [f, p]) => `${header}\n${rowsOf(bulk, row)}`;

  test("may stand in a column, as Imaris's do", async () => {
    const text = `\nPosition\n =====\n${table('Position X,Position Y,Position Z,Unit,Collection,Time,', (p, f) => [p, 'um', 'Position', f, ''])}`;
    const frames = await read(text, { pixelSize: 0.5 });
    expect([nested(frames), codes(frames), frames.source.format]).toEqual([
      bulk,
      ['already-calibrated'],
      'Imaris table',
    ]);
    expect(nested(await read(text, { pixelSize: 0.5, fileUnit: 'px' }))).toEqual(scaled([0.5, 0.5, 0.5]));
    await expect(read(text.replace(/um(?=.*\n$)/, 'nm'))).rejects.toThrow(/differ in their unit: um and nm/);
  });

  test('may be joined to the name', async () => {
    expect(nested(await read(table('frame,xnm,ynm,znm')))).toEqual(scaled([1e-3, 1e-3, 1e-3]));
  });

  test('hold for their own axis only', async () => {
    for (const header of ['frame,x,y,z [nm]', 'frame,x [px],y [px],z [nm]']) {
      expect(nested(await read(table(header), { pixelSize: 0.5 }))).toEqual(scaled([0.5, 0.5, 1e-3]));
      await expect(read(table(header))).rejects.toThrow(/for z, but not for x and y.*--pixel-size/);
    }
    const slices = table('frame,x [um],y [um],z');
    expect(codes(await read(slices))).toEqual(['unit-assumed']);
    expect(nested(await read(slices, { pixelSize: '0.1,0.1,0.5' }))).toEqual(scaled([1, 1, 0.5]));
  });
});

describe('rows at the origin', () => {
  test.each([0, -1])('are skipped and counted where %i marks a missing particle', async (mark) => {
    const padded = data.map((points) => [[mark, mark], ...points]);
    for (const content of [csv(padded), npy(padded)]) {
      const frames = await read(content);
      expect([nested(frames), frames.warnings]).toEqual([
        data,
        [{ code: 'rows-skipped', message: expect.stringMatching(/^4 rows/) }],
      ]);
    }
    expect(nested(await read(csv(padded), { keepPlaceholders: true, window: '-1,64,-1,64' }))).toEqual(padded);
  });

  test("are particles on a lattice, and in a simulation's box", async () => {
    const lattice = [Array.from({ length: 64 }, (_, i) => [8 * (i % 8), 8 * (i >> 3)]), ...data];
    expect(nested(await read(csv(lattice)))).toEqual(lattice);
    const pinned = data.map((points) => [[0, 0], ...points]);
    expect(nested(await read(dump(pinned)))).toEqual(pinned);
  });
});

test.each([
  ['an id or a frame', rowsOf(data, (p, f, i) => [(7 * i + f) % 30, 1, p]), data],
  ['a z or a size', rowsOf(data, (p, f) => [p, 2 + p[0] / 100, f]), data],
  ['a frame or a type', rowsOf([data[0]], (p, _, i) => [p, i % 2]), [data[0]]],
  [
    'whole pixels',
    rowsOf(data, (p, f) => [p.map((x) => 1024 * x), f]),
    data.map((points) => points.map((p) => p.map((x) => 1024 * x))),
  ],
  ['unknown names', `when,u,v\n${rowsOf(data, (p, f) => [f, p])}`, data],
  ['two unknown names', `u,v\n${rowsOf([data[0]], (p) => p)}`, [data[0]]],
  ['x twice', `frame,x,y,x\n${rowsOf(data, (p, f) => [f, p, 1])}`, data],
  ['two arrays', npz({ a: data, b: data.toReversed() }), data],
  ['coordinates in the middle', npy(data.map(transposed)), data],
])('the advice on %s works', async (_, content, expected) => {
  const { message } = await read(content).then(
    () => ({ message: '' }),
    (error) => error,
  );
  const readings = [];
  for (const options of advised(message)) readings.push(nested(await read(content, options)));
  expect(readings).toContainEqual(expected);
});

test('structure gives the warnings about its data that inspect does, and commands print the choices', async () => {
  const path = join(folder, 'types.csv');
  writeFileSync(path, `frame,x [nm],y [nm],type\n${rowsOf(data, (p, f, i) => [f, p, 'AB'[i % 2]])}`);
  expect(codes(await inspect(await readFrames(path)))).toContain('several-types');
  expect(pairfit(['structure', path]).stderr).toMatch(
    /^Note: Lengths were converted from nm.*^Warning \(several-types\)/ms,
  );
});
