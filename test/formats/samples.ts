/** One small data set, and writers for the formats that no outside program here writes. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import seedrandom from 'seedrandom';
import { readFrames } from '../../src/node/read-frames.js';

/** Frames of [x, y(, z)] in a box of 64, as multiples of 1/1024, which single precision holds exactly. */
export function snapshots(frames = 4, particles = 30, dimension = 2): number[][][] {
  const random = seedrandom.xor4096('snapshots');
  const position = () => Array.from({ length: dimension }, () => Math.floor(random() * 2 ** 16) / 1024);
  return Array.from({ length: frames }, () => Array.from({ length: particles }, position));
}

/** Frames in which each particle stays within 1 of its place. */
export function video(frames: number, particles: number): number[][][] {
  const [places, ...steps] = snapshots(frames + 1, particles);
  return steps.map((points) =>
    points.map((step, i) => step.map((value, k) => places[i][k] + Math.floor(16 * value) / 1024)),
  );
}

export const transposed = (rows) => rows[0].map((_, column) => rows.map((row) => row[column]));

/** The positions in frames, in the shape that `snapshots` gives. */
export function nested({ coordinates, dimension, offsets }): number[][][] {
  return Array.from({ length: offsets.length - 1 }, (_, frame) =>
    Array.from({ length: offsets[frame + 1] - offsets[frame] }, (_, index) => {
      const at = (offsets[frame] + index) * dimension;
      return [...coordinates.subarray(at, at + dimension)];
    }),
  );
}

export const sorted = (frames) => frames.map((points) => points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]));
export const codes = (frames) => frames.warnings.map(({ code }) => code);

/** A function that saves its argument as a file in `folder`, and reads that. */
export function readerIn(folder) {
  return (content, options = {}) => {
    const path = join(folder, 'positions');
    writeFileSync(path, content);
    return readFrames(path, options);
  };
}

/** One line for each position, from `row(position, frame, index)`. */
export function rowsOf(data, row): string {
  return data.flatMap((points, frame) => points.map((point, index) => `${row(point, frame, index)}\n`)).join('');
}

export const csv = (data) =>
  `frame,${[...'xyz'].slice(0, data[0][0].length)}\n${rowsOf(data, (point, frame) => [frame, ...point])}`;

export function dump(
  data,
  {
    bounds = 'pp pp pp\n0 64\n0 64\n0 64',
    columns = 'id type x y z',
    row = ([x, y, z = 0], id) => `${id} 1 ${x} ${y} ${z}`,
  } = {},
): string {
  const frame = (points, step) =>
    `ITEM: TIMESTEP\n${100 * step}\nITEM: NUMBER OF ATOMS\n${points.length}\nITEM: BOX BOUNDS ${bounds}\n` +
    `ITEM: ATOMS ${columns}\n${rowsOf([points], (point, _, index) => row(point, index + 1))}`;
  return data.map(frame).join('');
}

export function xyz(data, comment = ''): string {
  return data
    .map((points) => `${points.length}\n${comment}\n${rowsOf([points], ([x, y, z = 0]) => `C ${x} ${y} ${z}`)}`)
    .join('');
}

const bytesOf = (values) => Buffer.from(values.buffer);
const table = (data) => data.flatMap((points, frame) => points.map((point) => [...point, frame]));

export function gdf(data, bigEndian = false): Buffer {
  const rows = table(data);
  const header = Int32Array.of(82991, 2, rows[0].length, rows.length, 4, rows.flat().length);
  const bytes = Buffer.concat([bytesOf(header), bytesOf(Float32Array.from(rows.flat()))]);
  return bigEndian ? bytes.swap32() : bytes;
}

export function gdfText(data): string {
  const rows = table(data);
  const values = rows.flat().map((value, at) => `   ${value}${at % 5 === 4 ? '\n' : ''}`);
  return `GDF v. 1.0\n   2\n   ${rows[0].length}   ${rows.length}   4   ${values.length}\n${values.join('')}\n`;
}

export function npy(data, shape = `${data.length}, ${data[0].length}, ${data[0][0].length}`): Buffer {
  const header = `{'descr': '<f8', 'fortran_order': False, 'shape': (${shape}), }`.padEnd(117);
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}\n`, 'latin1'),
    bytesOf(Float64Array.from(data.flat(2))),
  ]);
}

/** An archive of arrays with two or three axes. */
export function npz(arrays): Uint8Array {
  const shapeOf = (array) => (Array.isArray(array) ? [array.length, ...shapeOf(array[0])] : []);
  const entries = Object.entries(arrays).map(([name, array]) => [`${name}.npy`, npy(array, shapeOf(array).join(', '))]);
  return zipSync(Object.fromEntries(entries), { mtime: '2020-01-01' });
}

/** A structure with the fields x, y and frame. The frames are doubles stored as bytes, as MATLAB stores them. */
export function mat(data, bigEndian = false): Buffer {
  const words = (...values) =>
    bigEndian ? bytesOf(Uint32Array.from(values)).swap32() : bytesOf(Uint32Array.from(values));
  const element = (type, ...parts) => {
    const body = Buffer.concat(parts);
    return Buffer.concat([words(type, body.length), body, Buffer.alloc(-body.length & 7)]);
  };
  const matrix = (kind, rows, name, ...parts) =>
    element(14, element(6, words(kind, 0)), element(5, words(rows, 1)), element(1, Buffer.from(name)), ...parts);
  const rows = table(data);
  const doubles = (column) => {
    const bytes = bytesOf(Float64Array.from(rows, (row) => row[column]));
    return element(9, bigEndian ? bytes.swap64() : bytes);
  };
  const fields = [doubles(0), doubles(1), element(2, Buffer.from(rows.map((row) => row[2])))];
  const names = Buffer.from(['x', 'y', 'frame'].map((name) => name.padEnd(8, '\0')).join(''));
  return Buffer.concat([
    Buffer.from('MATLAB 5.0 MAT-file'.padEnd(124) + (bigEndian ? '\x01\x00MI' : '\x00\x01IM')),
    matrix(
      2,
      1,
      'spots',
      words(0x40005, 8),
      element(1, names),
      ...fields.map((values) => matrix(6, rows.length, '', values)),
    ),
  ]);
}

/** The first frame alone has the box and N. Positions are shifted into the box of 64, which is centred on the origin. */
export function gsd(
  data,
  { layer = 2, box = [64, 64, 64, 0, 0, 0], typeIds = undefined as number[] | undefined } = {},
): Buffer {
  const positions = (points) => Float32Array.from(points.flatMap(([x, y, z = 32]) => [x - 32, y - 32, z - 32]));
  const chunks = [
    [0, 'configuration/box', 1, 9, Float32Array.from(box)],
    [0, 'particles/N', 1, 3, Uint32Array.of(data[0].length)],
    ...(typeIds
      ? [
          [0, 'particles/typeid', 1, 3, Uint32Array.from(typeIds)],
          [0, 'particles/types', 4, 1, Uint8Array.from(Buffer.from('big\0wee\0'))],
        ]
      : []),
    ...data.map((points, frame) => [frame, 'particles/position', 3, 9, positions(points)]),
  ];
  const names = [...new Set(chunks.map(([, name]) => name))];
  const namesAt = 256 + 32 * (chunks.length + 1);
  const head = Buffer.alloc(namesAt + 64 * 6);
  head.set(bytesOf(BigUint64Array.of(0x65df65df65df65dfn, 256n, BigInt(chunks.length + 1), BigInt(namesAt), 6n)));
  head.writeUInt32LE(layer << 16, 44);
  head.write('hoomd', 112);
  head.write(names.map((name) => `${name}\0`.padEnd(layer === 1 ? 64 : 0, '\0')).join(''), namesAt);
  let offset = head.length;
  for (const [entry, [frame, name, width, type, values]] of chunks.entries()) {
    head.set(
      bytesOf(Uint32Array.of(frame, 0, values.length / width, 0, offset, 0, width, names.indexOf(name) + (type << 16))),
      256 + 32 * entry,
    );
    offset += values.byteLength;
  }
  return Buffer.concat([head, ...chunks.map((chunk) => bytesOf(chunk[4]))]);
}

/** Frames of 256 particles that keep apart: rattling squares, whose sites are shifted at random from frame to frame. */
export function fluid(frames: number): number[][][] {
  return snapshots(frames, 257).map(([[dx, dy], ...rattles]) =>
    rattles.map(([x, y], i) => [((i % 16) * 4 + x / 32 + dx) % 64, ((i >> 4) * 4 + y / 32 + dy) % 64]),
  );
}
