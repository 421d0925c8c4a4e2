/** DCD, H5MD, gro and LAMMPS's data files, each with its box. */
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/places.js';
import { codes, dump, nested, readerIn, snapshots, xyz } from './samples.js';
import { dcd, gro, h5md, lammpsData } from './trajectory-samples.js';

const read = readerIn(scratchFolder());
const flat = snapshots();
const bulk = snapshots(4, 20, 3);
const [first] = bulk;
const moved = (frames, move) =>
  frames.map((points) => points.map((point, index) => point.map((value, axis) => move(value, index, axis))));
const unwrapped = moved(bulk, (value, index) => value + 64 * (index % 3));
const CUBE = [
  [64, 0, 0],
  [0, 64, 0],
  [0, 0, 64],
];

test.each([
  ['DCD', dcd(bulk), bulk],
  ['DCD, big-endian', dcd(bulk, { bigEndian: true }), bulk],
  ['DCD with markers of 64 bits', dcd(bulk, { wide: true }), bulk],
  ['DCD with both', dcd(bulk, { wide: true, bigEndian: true }), bulk],
  ['DCD, unwrapped, with angles in degrees', dcd(unwrapped, { cell: [64, 90, 64, 90, 90, 64] }), bulk],
  ['DCD in 2D', dcd(flat, { cell: [64, 0, 64, 0, 0, 0] }), flat],
  [
    'DCD with fixed particles',
    dcd(bulk, { fixed: 3 }),
    bulk.map((points) => [...first.slice(0, 3), ...points.slice(3)]),
  ],
  ['gro', gro(bulk), bulk],
  ['gro in 2D, with Windows line ends and blank lines after', `${gro(flat)}\n\n`.replaceAll('\n', '\r\n'), flat],
  ['gro with no last line end', gro(bulk).trimEnd(), bulk],
  ['a data file', lammpsData(first), [first]],
  ['a data file with velocities', `${lammpsData(first)}\nVelocities\n\n1 0 0 0\n`, [first]],
  [
    'the style full',
    lammpsData(first, { style: ' # full', row: (p, id) => `${id} 7 1 -0.5 ${p.join(' ')} 0 1 0 # bead` }),
    [first],
  ],
  [
    'the style sphere',
    lammpsData(first, { style: ' # sphere', row: (p, id) => `${id} 1 1.5 1 ${p.join(' ')}` }),
    [first],
  ],
  ['H5MD, unwrapped, with velocities', () => h5md(unwrapped), bulk],
  ['H5MD in 2D', () => h5md(flat, { edges: [64, 64] }), flat],
  ['H5MD with a matrix of edges', () => h5md(bulk, { edges: CUBE }), bulk],
  ['H5MD with a matrix for each frame', () => h5md(bulk, { edges: bulk.map(() => CUBE), eachFrame: true }), bulk],
])('%s', async (_, content, expected) => {
  const frames = await read(typeof content === 'function' ? await content() : content);
  const axes = expected[0][0];
  expect([nested(frames), codes(frames)]).toEqual([expected, []]);
  expect(frames.window).toEqual({
    origin: axes.map(() => 0),
    size: axes.map(() => 64),
    periodic: axes.map(() => true),
  });
});

test('each format gives its tilts, steps and types', async () => {
  const tilted = { size: [64, expect.closeTo(48), 64], tilt: [expect.closeTo(36), 0, 0] };
  for (const cell of [
    [64, 0.6, 60, 0, 0, 64],
    [64, (Math.acos(0.6) * 180) / Math.PI, 60, 90, 90, 64],
  ]) {
    expect((await read(dcd(bulk, { cell }))).window).toMatchObject(tilted);
  }
  const symmetric = await read(dcd(bulk, { cell: [40, 30, 40, 0, 0, 64], version: 36 }));
  expect(symmetric.window.size).toEqual([50, 14, 64].map((side) => expect.closeTo(side)));
  expect([...symmetric.labels]).toEqual([500, 600, 700, 800]);

  const beads = await read(gro(bulk, { box: [64, 48, 64, 0, 0, 36, 0, 0, 0] }));
  expect([[...beads.labels], beads.typeNames]).toEqual([
    [0, 0.5, 1, 1.5],
    ['A', 'B'],
  ]);
  expect(beads.window).toMatchObject(tilted);

  const extra = '8 -4 2 xy xz yz\n\nAtom Type Labels\n\n1 big\n2 small\n';
  expect(await read(lammpsData(first, { extra }))).toMatchObject({
    window: { tilt: [8, -4, 2] },
    typeNames: ['big', 'small'],
  });
});

describe('a cell with no origin', () => {
  const centred = moved(bulk, (value) => value - 32);

  test('lies around the positions, which can then be left open', async () => {
    const frames = await read(dcd(centred), { periodic: false });
    expect([nested(frames), frames.window.origin]).toEqual([centred, [-32, -32, -32]]);
  });

  test('may be absent, or all zeros', async () => {
    for (const cell of [null, [0, 0, 0, 0, 0, 0]]) {
      const frames = await read(dcd(centred, { cell }));
      expect([nested(frames), frames.source.windowFrom]).toEqual([centred, 'extent']);
    }
  });
});

test("an open axis of a cell takes the data's extent, whether the cell is too small or too large", async () => {
  const depths = bulk.flat().map(([, , z]) => z);
  const depth = Math.max(...depths) - Math.min(...depths);
  for (const [content, periodic] of [
    [xyz(bulk, 'Lattice="10 0 0 3 12 0 0 0 14" pbc="F F F"'), [false, false, false]],
    [xyz(bulk, 'Lattice="64 0 0 0 64 0 0 0 900" pbc="T T F"'), [true, true, false]],
    [xyz(bulk, 'Lattice="64 0 0 0 64 0 0 0 0" pbc="T T F"'), [true, true, false]],
    [await h5md(bulk, { edges: [64, 64, 5], boundary: ['periodic', 'periodic', 'none'] }), [true, true, false]],
  ]) {
    const frames = await read(content);
    expect([nested(frames), codes(frames), frames.window.periodic]).toEqual([bulk, [], periodic]);
    expect(frames.window.size[2]).toBeCloseTo(depth, 9);
  }
});

test('the fields of a gro file may touch', async () => {
  const far = moved(bulk, (value) => 1000 + Math.round(8 * value) / 8);
  const text = gro(far, { decimals: 3, box: [2000, 2000, 2000] });
  expect(text).toMatch(/ 11\d{3}\.\d{7}\.\d{7}\.\d{3}\n/);
  expect(nested(await read(text))).toEqual(far);
});

test('H5MD: a box that changes, ids with unused slots, species and a unit', async () => {
  const more = ({ fixed, varying }) => {
    varying(
      'id',
      bulk.map((points, frame) => points.map((_, index) => (index < frame ? -1 : 100 + index))),
    );
    fixed(
      'species',
      first.map((_, index) => index % 2),
    );
  };
  const edges = bulk.map((_, frame) => [64 + frame, 64, 64]);
  const frames = await read(await h5md(bulk, { edges, eachFrame: true, unit: 'nm', more }));
  expect([...frames.offsets, ...frames.labels, frames.tracks[20]]).toEqual([0, 20, 39, 57, 74, 0, 10, 20, 30, 101]);
  expect(frames).toMatchObject({ lengthUnit: 'um', typeNames: ['0', '1'] });
  expect(frames.windows[3].size[0]).toBeCloseTo(0.067, 9);
});

test.each([
  ['si', 1e6],
  ['cgs', 1e4],
  ['micro', 1],
  ['nano', 1e-3],
  ['real', 1e-4],
  ['metal', 1e-4],
])("LAMMPS's units %s are converted, in a dump and in a data file", async (style, scale) => {
  for (const text of [
    `ITEM: UNITS\n${style}\n${dump(bulk)}`,
    lammpsData(first, { title: `Beads, units = ${style}` }),
  ]) {
    expect(await read(text)).toMatchObject({
      lengthUnit: 'um',
      window: { size: [64 * scale, 64 * scale, 64 * scale] },
    });
    expect(await read(text, { fileUnit: 'none' })).toMatchObject({
      lengthUnit: 'file',
      window: { size: [64, 64, 64] },
    });
  }
});

test.each([
  ['atomic', (p, id) => `${id} ${1 + (id % 2)} ${p.join(' ')} 0 0 0`],
  ['charge', (p, id) => `${id} ${1 + (id % 2)} -1.0 ${p.join(' ')}`],
  ['molecular', (p, id) => `${id} ${id} ${1 + (id % 2)} ${p.join(' ')} 0 0 0`],
  ['sphere', (p, id) => `${id} ${1 + (id % 2)} 1.5 1.0 ${p.join(' ')}`],
])('a data file of the style %s that does not name it is read, with a warning', async (_, row) => {
  const frames = await read(lammpsData(first, { style: '', row }));
  expect([nested(frames), frames.typeNames, codes(frames)]).toEqual([[first], ['1', '2'], ['columns-guessed']]);
});

test('a DCD frame beyond those counted, and still being written, is dropped', async () => {
  const frames = await read(Buffer.concat([dcd(bulk), dcd(bulk).subarray(196, 300)]));
  expect([nested(frames), codes(frames)]).toEqual([bulk, ['truncated-frame']]);
});

test.each([
  [dcd(bulk).fill(9, 252, 253), /offset 252: frame 0 has the wrong length/],
  [dcd(bulk, { cell: [64, 170, 64, 170, 170, 64] }), /no box/],
  [gro(bulk).replace('\n20\n', '\n19\n'), /line 22: expected 3 numbers/],
  [gro(bulk).replace('\n20\n', '\n21\n'), /line 23: expected x, y and z in fixed columns/],
  [lammpsData(first).replace('20 atoms', '19 atoms'), /more atoms than the 19/],
  [lammpsData(first, { style: ' # smd' }), /style is not known.*--columns/],
])('damage %# is an error with its line or offset', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});
