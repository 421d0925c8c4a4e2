/** HDF5 and H5MD as h5py writes them. */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { readFrames } from '../../src/node/read-frames.js';
import { hasPython, PYTHON, scratchFolder } from '../support/places.js';
import { codes, nested, snapshots, sorted } from './samples.js';

const folder = scratchFolder();
const data = snapshots();
const read = (name, options = {}) => readFrames(join(folder, `${name}.h5`), options);

describe.skipIf(!hasPython('h5py'))('HDF5', () => {
  beforeAll(() => {
    writeFileSync(join(folder, 'data.json'), JSON.stringify(data));
    execFileSync(PYTHON, [join(import.meta.dirname, 'write-hdf5.py')], { cwd: folder });
  });

  test.each([
    ['groups', { A: 20, B: 10 }],
    ['subset', { all: 25, few: 5 }],
    ['overlap', { A: 15, B: 15 }],
  ])('H5MD with %s is one system, whose groups are its types', async (name, counts) => {
    for (const options of [{}, { dataset: '*' }]) {
      const frames = await read(name, options);
      expect([sorted(nested(frames)), codes(frames), new Set(frames.tracks).size]).toEqual([sorted(data), [], 30]);
      const count = (type) => frames.types.subarray(0, 30).filter((each) => each === type).length;
      expect(Object.fromEntries(frames.typeNames.map((each, type) => [each, count(type)]))).toEqual(counts);
      expect(frames.window.periodic).toEqual([true, true]);
    }
  });

  test('one group can be read alone', async () => {
    expect(nested(await read('groups', { dataset: 'B' }))).toEqual(data.map((points) => points.slice(20)));
  });

  test.each(['fill-old', 'fill-new', 'fill-zero', 'swmr'])('%s holds the positions and no more', async (name) => {
    const frames = await read(name);
    expect([nested(frames), codes(frames)]).toEqual([data, []]);
  });

  test('a last step that lacks an element is dropped', async () => {
    const frames = await read('lagging');
    expect([nested(frames), codes(frames)]).toEqual([data.slice(0, -1), ['truncated-frame']]);
  });

  test.each(['unwritten', 'unwritten-filled'])('%s chunks hold nothing, whatever was read before', async (name) => {
    await read('swmr');
    const frames = await read(name);
    expect([nested(frames), codes(frames)]).toEqual([data.slice(0, 2), ['rows-skipped']]);
  });

  test('a file that its writer holds alone is not called damaged', async () => {
    await expect(read('open')).rejects.toThrow('is still open');
  });

  test('an unsigned enumeration has its names', async () => {
    expect((await read('enum')).typeNames).toEqual(['big', 'small']);
  });
});
