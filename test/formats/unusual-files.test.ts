/** Sound files with an unusual spelling, and files that are still being written. */
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { pixelLocking } from '../../src/diagnose/pixel-locking.js';
import { unzstd } from '../../src/formats/binary/zstd.js';
import { selectFrames } from '../../src/frames/select.js';
import { readFrames } from '../../src/node/read-frames.js';
import { scratchFolder } from '../support/places.js';
import { codes, csv, nested, npy, readerIn, rowsOf, snapshots, xyz } from './samples.js';
import { dcd, gro, lammpsData } from './trajectory-samples.js';

const folder = scratchFolder();
const read = readerIn(folder);
const data = snapshots();
const bulk = snapshots(4, 30, 3);
const typed = (name) => rowsOf(data, (point, frame, i) => [name(i), ...point, frame]);

describe('a first cell that begins like a comment', () => {
  test.each([
    ['in some rows', (i) => (i % 2 ? 'A' : '#2'), ['#2', 'A']],
    ['in all rows', (i) => (i % 2 ? '#ff0000' : '%1'), ['#ff0000', '%1']],
  ])('is a name %s', async (_, name, names) => {
    const frames = await read(`type,x,y,frame\n${typed(name)}`);
    expect([nested(frames), frames.typeNames]).toEqual([data, names]);
    expect(nested(await read(typed(name), { columns: 'type,x,y,frame' }))).toEqual(data);
  });

  test('is a name in XYZ', async () => {
    expect(nested(await read(xyz(data).replace(/^C (?=[12])/gm, '#2 ')))).toEqual(data);
  });

  test('takes a row out, with a warning, before a number or a known name', async () => {
    for (const name of ['7', 'A']) {
      const frames = await read(`type,x,y,frame\n${typed((i) => (i === 3 ? `#${name}` : name))}`);
      expect([frames.offsets.at(-1), codes(frames)]).toEqual([116, ['rows-skipped']]);
    }
  });
});

test('a header with more names than the rows have values is not used', async () => {
  const text = `x,y,size,frame,type\n${rowsOf(data, (point, frame) => [...point, frame])}`;
  expect(nested(await read(`#${text}`))).toEqual(data);
  await expect(read(text)).rejects.toThrow('--columns x,y,frame');
  expect(nested(await read(text, { columns: 'x,y,frame' }))).toEqual(data);
});

test('thousands separators in place of the decimal mark are named', async () => {
  for (const cell of ['1.499.433', '149,943,300,000'])
    await expect(read(`x;y;frame\n${`${cell};${cell};0\n`.repeat(5)}`)).rejects.toThrow('thousands separators');
});

test("ImageJ's units for printing are doubted", async () => {
  const inUnit = (unit) => csv(data).replace('x,y', `x (${unit}),y (${unit})`);
  for (const unit of ['inch', 'cm']) expect(codes(await read(inUnit(unit)))).toEqual(['doubtful-unit']);
  await expect(read(inUnit('inch'), { pixelSize: 0.2 })).rejects.toThrow(/"inch".*--file-unit px/);
  expect(codes(await read(inUnit('inch'), { pixelSize: 14.4, fileUnit: 'px' }))).toEqual([]);
  expect(codes(await read(inUnit('a.u.'), { pixelSize: 0.2 }))).toEqual(['doubtful-unit']);
});

test('pixel locking is seen whatever unit is claimed', async () => {
  const whole = csv(data.map((points) => points.map((point) => point.map(Math.round))));
  for (const fileUnit of ['um', 'nm']) {
    expect(pixelLocking(await read(whole, { fileUnit }))?.code).toBe('pixel-locking');
    expect(pixelLocking(await read(csv(data), { fileUnit }))).toBeUndefined();
  }
});

test('an accent is one character or two, in the same type', async () => {
  const frames = await read(`type,x,y,frame\n${typed((i) => ['\u00e9', 'e\u0301', 'a'][i % 3])}`);
  expect(frames.typeNames).toEqual(['a', '\u00e9']);
  expect(selectFrames(frames, { type: 'e\u0301' }).offsets.at(-1)).toBe(80);
});

test('too many types are dropped with a warning', async () => {
  const frames = await read(`type,x,y\n${rowsOf(snapshots(1, 1001), (point, _, i) => [`A${i}`, ...point])}`);
  expect([frames.types, codes(frames).includes('column-skipped')]).toEqual([undefined, true]);
});

test('MTrackJ', async () => {
  const track = (_, n) =>
    `Track ${n + 1} FF0000 true\n${rowsOf([data], (points, _, t) => `Point ${t + 1} ${points[n].join(' ')} 1.0 ${t + 1}.0 1.0`)}`;
  const text = `MTrackJ 1.5.1 Data File\nAssembly 1\nCluster 1\n${data[0].map(track).join('')}End of MTrackJ Data File\n`;
  const frames = await read(text);
  expect([nested(frames), frames.lengthUnit, frames.tracks[31], codes(frames)]).toEqual([data, 'px', 1, []]);
  expect(codes(await read(text.slice(0, -40)))).toEqual(['truncated-frame']);
});

test('gro with no zero before the point', async () => {
  const small = bulk.map((points) => points.map((point) => point.map((value) => Math.floor(value) / 64)));
  expect(nested(await read(gro(small, { box: [1, 1, 1] }).replaceAll(' 0.', '  .')))).toEqual(small);
});

test.each([
  [' # dielectric', (point, id) => `${id} 0 1 -1 ${point.join(' ')} 0 0 1 1 0 1 1 0`],
  [' # oxdna', (point, id) => `${id} 1 ${point.join(' ')} 0 0 0`],
  [' # written by a script', (point, id) => `${id} 1 ${point.join(' ')}`],
  [' # full of beads', (point, id) => `${id} 1 ${point.join(' ')}`],
])('LAMMPS data with Atoms%s', async (style, row) => {
  expect(nested(await read(lammpsData(bulk[0], { style, row })))).toEqual([bulk[0]]);
});

describe('DCD', () => {
  const patched = (offset, value, bytes = dcd(bulk)) => {
    bytes.writeInt32LE(value, offset);
    return bytes;
  };

  test('in 2D may have angles that are no numbers', async () => {
    const { window } = await read(dcd(data, { cell: [64, 0, 64, Number.NaN, Number.NaN, 0] }));
    expect(window).toMatchObject({ size: [64, 64], periodic: [true, true] });
  });

  test('may count too many frames', async () => {
    const frames = await read(patched(8, 2e9));
    expect([nested(frames), codes(frames)]).toEqual([bulk, ['truncated-frame']]);
  });

  test('may miscount the lines or the bytes of its title', async () => {
    for (const bytes of [patched(96, 7), patched(92, 164)]) expect(nested(await read(bytes))).toEqual(bulk);
  });
});

describe('a zip archive', () => {
  test('may come from a Mac', async () => {
    expect(nested(await read(zipSync({ 'pos.npy': npy(data), '__MACOSX/._pos.npy': new Uint8Array(99) })))).toEqual(
      data,
    );
  });

  test('names a method that is not read', async () => {
    const bytes = Buffer.from(zipSync({ 'pos.npy': npy(data) }));
    bytes[bytes.lastIndexOf('PK\x01\x02') + 10] = 12;
    await expect(read(bytes)).rejects.toThrow('packed with bzip2');
  });
});

test('Zstandard stops at the stated size', () => {
  // Blocks that each repeat one byte 1024 times.
  const block = (last) => [2 + last, 0x20, 0, 7];
  const packed = Uint8Array.of(0x28, 0xb5, 0x2f, 0xfd, 0, 0x48, ...block(0), ...block(1));
  expect(unzstd(packed, 2048)).toEqual(new Uint8Array(2048).fill(7));
  expect(() => unzstd(packed, 2047)).toThrow('more than the 2047 bytes');
});

describe('a last frame that is cut off is dropped', () => {
  const many = snapshots(12, 8);
  const arrays = Buffer.concat(many.map((points) => npy([points], '8, 2')));
  const whole = gro(many);

  test.each([
    ['within its number', `x,y,frame\n${rowsOf(many, (point, frame) => [...point, frame])}`.slice(0, -2)],
    ['in appended arrays', arrays.subarray(0, -5)],
    ...[4, 11, 29, 31, 34, 95, whole.length / 12 - 3].map((cut) => [
      `${cut} bytes from the end of a gro file`,
      whole.slice(0, -cut),
    ]),
  ])('%s', async (_, content) => {
    const frames = await read(content);
    expect([nested(frames), codes(frames)]).toEqual([many.slice(0, -1), ['truncated-frame']]);
  });
});

describe('a file that is written while it is read', () => {
  const long = snapshots(40, 200);

  function readDuring(content, change) {
    let changed = false;
    const onProgress = () => {
      if (!changed) change(join(folder, 'positions'));
      changed = true;
    };
    return read(content, { onProgress });
  }

  test.each([
    ['shorter', csv(long.slice(20))],
    ['longer', csv(snapshots(50, 200).toReversed())],
  ])('is refused if it is replaced by a %s one', async (_, other) => {
    await expect(readDuring(csv(long), (path) => writeFileSync(path, other))).rejects.toThrow('changed while');
  });

  test('may grow', async () => {
    const [start, all] = [csv(long.slice(0, 30)), csv(long)];
    const frames = await readDuring(start, (path) => appendFileSync(path, all.slice(start.length)));
    expect(frames.labels.length).toBe(40);
  });
});

test.skipIf(process.platform !== 'linux')(
  'names in Latin-1 are read, from a folder, a pattern or an argument',
  async () => {
    const pathOf = (name) => Buffer.concat([Buffer.from(folder), Buffer.from(`/5\xb5m${name}`, 'latin1')]);
    mkdirSync(pathOf(''));
    for (const [k, name] of ['/\xe8.csv', '/\xe9.csv'].entries()) writeFileSync(pathOf(name), csv([data[k]]));
    const asArgument = String(pathOf('/\xe8.csv'));
    for (const paths of [String(pathOf('')), join(folder, '5*/*.csv'), [asArgument, asArgument]])
      expect(nested(await readFrames(paths))).toEqual(data.slice(0, 2));
    await expect(readFrames(asArgument)).rejects.toThrow('not in UTF-8');
  },
);
