import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { reciprocalVectors } from '../../src/frames/window/window.js';
import {
  csv,
  dump,
  gdf,
  gdfText,
  gsd,
  mat,
  nested,
  npy,
  readerIn,
  rowsOf,
  snapshots,
  xyz,
} from '../formats/samples.js';
import { dcd, gro, h5md, lammpsData } from '../formats/trajectory-samples.js';
import { pairfit, scratchFolder } from '../support/places.js';

const read = readerIn(scratchFolder());
const data = snapshots(3, 5);

const TRAJECTORIES = {
  DCD: dcd(data),
  'DCD with fixed particles': dcd(data, { bigEndian: true, fixed: 2 }),
  gro: gro(data),
  'LAMMPS data': lammpsData(snapshots(1, 60)[0]),
  H5MD: await h5md(data, { edges: [64, 64] }),
};

const FILES = {
  CSV: csv(data),
  'quoted CSV': `Title\n"x";"y";"type";"frame"\n${rowsOf(data, ([x, y], frame) => `"${x}";"${y}";"a";${frame}`)}`,
  'plain columns': rowsOf(data, ([x, y], frame) => `${x} ${y} ${frame}`),
  gzip: gzipSync(csv(data)),
  dump: dump(data),
  'tilted dump': dump(data, { bounds: 'xy xz yz pp pp pp\n0 70 6\n0 64 0\n0 1 0', columns: 'id type xs ys zs' }),
  XYZ: xyz(data),
  'extended XYZ': xyz(data, 'Lattice="64 0 0 3 64 0 0 0 64" Properties=species:S:1:pos:R:3 pbc="T T F"'),
  GSD: gsd(data, { typeIds: [0, 1, 0, 1, 1] }),
  GDF: gdf(data),
  'GDF text': gdfText(data),
  npy: npy(data),
  npz: zipSync({ 'positions.npy': npy(data) }, { mtime: '2020-01-01' }),
  MATLAB: mat(data),
  'appended npy': Buffer.concat([npy(data), npy(data)]),
  ...TRAJECTORIES,
};

const INSERTS = ['\n', '"', ',', ' ', '-', 'e999', '99999999999', '0', '\0', '\xff\xff\xff\x7f', '\xff\xff\xff\xff'];
const edit = fc.record({
  // Half of the edits fall near the start, where the headers are.
  where: fc.tuple(fc.nat(9999), fc.constantFrom(1, 3)).map(([at, power]) => (at / 1e4) ** power),
  bytes: fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc.constantFrom(...INSERTS.map((text) => Buffer.from(text, 'latin1'))),
  ),
  kind: fc.constantFrom('overwrite', 'overwrite', 'insert', 'delete', 'truncate'),
});

function corrupt(file: Buffer, { where, bytes, kind }): Buffer {
  const at = Math.floor(where * file.length);
  const resume = { overwrite: at + bytes.length, insert: at, delete: at + 1 + bytes.length, truncate: file.length }[
    kind
  ];
  return Buffer.concat([
    file.subarray(0, at),
    ...(kind === 'overwrite' || kind === 'insert' ? [bytes] : []),
    file.subarray(resume),
  ]);
}

function expectInvariants(frames) {
  expect([...frames.labels]).toEqual([...new Set(frames.labels)].sort((a, b) => a - b));
  const outside = nested(frames).flatMap((points, frame) => {
    const window = frames.windows?.[frame] ?? frames.window;
    const fractions = (point) =>
      reciprocalVectors(window).map((g) => point.reduce((sum, x, k) => sum + g[k] * (x - window.origin[k]), 0));
    return points.filter((point) => !fractions(point).every((fraction) => Math.abs(fraction - 0.5) < 0.501));
  });
  expect(outside).toEqual([]);
}

test.each(Object.keys(FILES))('a corrupted %s file gives valid frames or our own error', async (format) => {
  const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 3 }), async (edits) => {
    const outcome = await read(edits.reduce(corrupt, Buffer.from(FILES[format]))).catch((error) => error);
    if (!(outcome instanceof Error)) expectInvariants(outcome);
    else if (!(outcome instanceof InputError)) throw outcome;
  });
  await fc.assert(property, { seed: 7, numRuns: 100 });
});

test.each(Object.keys(TRAJECTORIES))(
  'a truncated %s file is refused, or gives its whole frames with a warning',
  async (format) => {
    const file = Buffer.from(TRAJECTORIES[format]);
    // Text that ends with a whole frame is a whole file.
    const endsAFrame = (length) => format === 'gro' && /64\.0{5}\n?$/.test(file.toString('latin1', 0, length));
    const property = fc.asyncProperty(fc.integer({ min: 0, max: file.length - 2 }), async (length) => {
      fc.pre(!endsAFrame(length));
      const outcome = await read(file.subarray(0, length)).catch((error) => error);
      if (outcome instanceof Error) return void expect(outcome).toBeInstanceOf(InputError);
      expect(outcome.warnings.map(({ code }) => code)).toContain('truncated-frame');
      expect(nested(outcome)).toEqual(nested(await read(file)).slice(0, outcome.labels.length));
    });
    await fc.assert(property, { seed: 7, numRuns: 60 });
  },
);

test.each([
  ['DCD', dcd(data).fill(0x7f, 188, 191)],
  ['gro', gro(data).replace('\n5\n', '\n200000000\n')],
  ['LAMMPS data', lammpsData(data[0]).replace('5 atoms', '200000000 atoms')],
  ['H5MD', TRAJECTORIES.H5MD.subarray(0, -9)],
])('a %s file that claims more than it holds gets exit 2 and one line, in a small heap', (_, input) => {
  const env = { ...process.env, NODE_OPTIONS: '--max-old-space-size=100' };
  expect(pairfit(['inspect', '-'], { input, env })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^pairfit: .*\n$/),
  });
});

test('sizes in HDF5 that would keep its library in a loop, or take gigabytes, are refused', async () => {
  const copy = () => Buffer.from(TRAJECTORIES.H5MD);
  const heap = copy().indexOf('GCOL');
  const reference = copy().indexOf(Buffer.from(Uint32Array.of('periodic'.length, heap).buffer));
  await expect(read(copy().fill(0, heap + 16, heap + 32))).rejects.toThrow(/heap of text/);
  await expect(read(copy().fill(0x6f, reference, reference + 4))).rejects.toThrow(/longer than the file/);
});
