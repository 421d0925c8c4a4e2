import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/places.js';
import { codes, dump, gdf, gdfText, gsd, mat, nested, npy, readerIn, snapshots, xyz } from './samples.js';

const read = readerIn(scratchFolder());
const data = snapshots();
const bulk = snapshots(3, 20, 3);
const centred = (frames) => frames.map((points) => points.map((point) => point.map((value) => value - 32)));
const LATTICE = 'Lattice="64 0 0 0 64 0 0 0 64" Properties=species:S:1:pos:R:3';

test.each([
  ['a dump', dump(data), data],
  ['a dump with no last line end', dump(data).trim(), data],
  ['a dump in 3D, after UNITS and TIME', `ITEM: UNITS\nlj\nITEM: TIME\n0.5\n${dump(bulk)}`, bulk],
  ['a scaled dump with no z', dump(data, { columns: 'ys xs', row: ([x, y]) => `${y / 64} ${x / 64}` }), data],
  ['an unwrapped dump', dump(data, { columns: 'xu yu', row: ([x, y], id) => `${x + 64 * id} ${y - 128}` }), data],
  [
    'dumps whose columns change and steps restart',
    dump(data.slice(0, 2)) + dump(data.slice(2), { columns: 'y x z', row: ([x, y]) => `${y} ${x} 0` }),
    data,
  ],
  ['XYZ', xyz(bulk), bulk],
  ['XYZ with a numeric comment and blank lines at the end', `${xyz(data, '1 2 3')}\n\n`, data],
  ['extended XYZ', xyz(bulk, LATTICE), bulk],
  ['GSD layer 1', gsd(bulk, { layer: 1 }), centred(bulk)],
  ['GSD layer 2, in 2D', gsd(data, { box: [64, 64, 0, 0, 0, 0] }), centred(data)],
  ['GDF', gdf(data), data],
  ['GDF, big-endian', gdf(data, true), data],
  ['GDF as text', gdfText(data), data],
  ['.npy', npy(bulk), bulk],
  ['MATLAB', mat(data), data],
  ['MATLAB, big-endian', mat(data, true), data],
])('%s', async (_, content, expected) => {
  const frames = await read(content);
  expect(nested(frames)).toEqual(expected);
  expect(codes(frames).filter((code) => code !== 'columns-guessed')).toEqual([]);
});

describe('boxes', () => {
  test('of a 2D run, and of a slab', async () => {
    expect((await read(dump(data))).window).toEqual({ origin: [0, 0], size: [64, 64], periodic: [true, true] });
    expect((await read(dump(bulk, { bounds: 'pp ss ff\n0 64\n0 64\n0 64' }))).window.periodic).toEqual([
      true,
      false,
      false,
    ]);
    expect((await read(xyz(bulk, `${LATTICE} pbc="T T F"`))).window.periodic).toEqual([true, true, false]);
  });

  test('with no flags are cropped, never wrapped', async () => {
    const frames = await read(dump(data, { bounds: '\n0\t50\n0\t64\n0\t0' }));
    expect(nested(frames)).toEqual(data.map((points) => points.filter(([x]) => x <= 50)));
    expect([frames.window.periodic, codes(frames)]).toEqual([[false, false], ['rows-cropped']]);
  });

  test('that change are kept for each frame', async () => {
    const frames = await read(dump([data[0]]) + dump([data[1]], { bounds: 'pp pp pp\n0 70\n0 64\n0 1' }));
    expect(frames.windows.map(({ size }) => size[0])).toEqual([64, 70]);
  });

  test('lose their periodicity to a smaller --window, after wrapping', async () => {
    const unwrapped = dump(data, { columns: 'xu yu', row: ([x, y]) => `${x + 64} ${y}` });
    const frames = await read(unwrapped, { window: '0,40,0,64' });
    expect(nested(frames)).toEqual(data.map((points) => points.filter(([x]) => x <= 40)));
    expect(frames.window.periodic).toEqual([false, true]);
    expect(nested(await read(unwrapped, { periodic: false }))).toEqual(data);
  });

  test('of GSD have slopes for tilts, and are centred', async () => {
    const frames = await read(gsd(bulk, { box: [64, 32, 16, 0.5, 0.25, -0.5], typeIds: bulk[0].map((_, i) => i % 2) }));
    expect(frames.window).toMatchObject({ origin: [-42, -12, -8], tilt: [16, 4, -8] });
    expect([frames.typeNames, frames.types[21]]).toEqual([['big', 'wee'], 1]);
  });

  test('in any orientation are turned upright with their positions', async () => {
    const turned = bulk.map((points) => points.map(([x, y, z]) => [0.6 * x - 0.8 * y, 0.8 * x + 0.6 * y, z]));
    const frames = await read(xyz(turned, 'Lattice="39 52 0 -52 39 0 0 0 65"'));
    for (const [at, value] of bulk.flat(2).entries()) expect(frames.coordinates[at]).toBeCloseTo(value, 10);
    for (const side of frames.window.size) expect(side).toBeCloseTo(65, 10);
  });
});

describe('a file that is still being written', () => {
  const few = snapshots(3, 7, 3);
  const fixed = (text) => text.replace(/\d+\.\d+/g, (value) => Number(value).toFixed(10));
  test.each([
    ['dump', (frames) => fixed(dump(frames))],
    ['XYZ', (frames) => fixed(xyz(frames, LATTICE))],
  ])('loses only its last frame, wherever a %s is cut', async (_, write) => {
    const text = write(few);
    for (let cut = write(few.slice(0, 2)).length + 1; cut < text.length - 1; cut++) {
      const frames = await read(text.slice(0, cut));
      expect([nested(frames), codes(frames)], `cut at ${cut}`).toEqual([few.slice(0, 2), ['truncated-frame']]);
    }
  });

  test('GSD', async () => {
    const frames = await read(gsd(few).subarray(0, -10));
    expect([nested(frames), codes(frames)]).toEqual([centred(few.slice(0, 2)), ['truncated-frame']]);
  });
});

test.each([
  [dump(data).replace('ATOMS\n30', 'ATOMS\n31'), /line 40: the frame has fewer rows/],
  [dump(data).replace('ATOMS\n30', 'ATOMS\n29'), /line 39: .*more rows/],
  [dump(data).replace('ATOMS\n30', 'ATOMS\n99999999999'), /line 4: .*limit/],
  [dump(data).replace('0 64', '0 sixty'), /line 6: expected 2 numbers/],
  [dump(data, { columns: 'id type vx vy vz' }), /no columns for x and y/],
  [xyz(data).replace('30', '31'), /line 33: the frame has fewer rows/],
  [xyz(data, 'Lattice="1 2 3"'), /line 2: lattice must be 9 numbers/],
  [npy(data, '4000000000, 30, 2'), /offset \d+/],
  [npy(data).subarray(0, -8), /offset 2040/],
  [zipSync({ 'a.npy': npy(data) }, { level: 0 }).fill(7, 500, 501), /offset 0: "a.npy" fails its checksum/],
  [gdf(data).subarray(0, -4), /offset/],
  [mat(data).subarray(0, -8), /offset 128/],
])('damage %# is an error with its line or offset', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});
