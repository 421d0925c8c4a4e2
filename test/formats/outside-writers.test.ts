import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readFrames } from '../../src/node/read-frames.js';
import { hasProgram, hasPython, PYTHON, scratchFolder } from '../support/places.js';
import { codes, csv, nested, snapshots } from './samples.js';

const folder = scratchFolder();
const data = snapshots(11);

describe.skipIf(!hasPython('pandas', 'scipy.io', 'tables', 'h5py', 'openpyxl'))('files that Python wrote', () => {
  const python = (...args) => execFileSync(PYTHON, ['-W', 'ignore', ...args], { cwd: folder });

  test('hold the same frames in every format', async () => {
    const written = join(folder, 'written');
    mkdirSync(written);
    writeFileSync(join(folder, 'source.csv'), csv(data));
    python(join(import.meta.dirname, 'write-formats.py'), 'source.csv', written);
    expect(readdirSync(written).length).toBeGreaterThanOrEqual(30);
    for (const name of readdirSync(written)) {
      const frames = await readFrames(join(written, name));
      expect.soft(nested(frames), name).toEqual(data);
      expect
        .soft(
          codes(frames).filter((code) => code !== 'columns-guessed'),
          name,
        )
        .toEqual([]);
    }
  });

  test('are refused, with the remedy, where they cannot be understood', async () => {
    python(
      '-c',
      `import numpy as np, h5py
np.save('pickle.npy', np.array([[1], [1, 2]], dtype=object))
np.savez('two.npz', a=np.random.rand(9, 2), b=np.random.rand(7, 2))
np.savez_compressed('zeros.npz', a=np.zeros((3000000, 2)))
h5py.File('claim.h5', 'w').create_dataset('pos', (10**8, 2), 'f8', chunks=True)
h5py.File('lzf.h5', 'w').create_dataset('pos', data=np.random.rand(99, 2).round(1), compression='lzf')`,
    );
    const read = (name, options = {}) => readFrames(join(folder, name), options);
    await expect(read('pickle.npy')).rejects.toThrow(/pickled/);
    await expect(read('two.npz')).rejects.toThrow(/"a", "b".*--dataset/);
    expect(nested(await read('two.npz', { dataset: 'b' }))[0]).toHaveLength(7);
    await expect(read('two.npz', { dataset: 'c' })).rejects.toThrow(/no "c"/);
    await expect(read('zeros.npz')).rejects.toThrow(/unpacks to more than/);
    await expect(read('claim.h5')).rejects.toThrow(/unpacks to more than/);
    await expect(read('lzf.h5')).rejects.toThrow(/compressed with lzf/);
  });
});

test('Parquet from pyarrow: three groups of rows, a null, single precision and text', async () => {
  const frames = await readFrames(join(import.meta.dirname, 'fixtures/twelve-rows.parquet'));
  const rows = [
    [0, 1, 2, 3],
    [4, 6, 7],
    [8, 9, 10, 11],
  ];
  expect(nested(frames)).toEqual(rows.map((frame) => frame.map((k) => [20 - 1.5 * k, (k * k) / 8])));
  expect(frames.typeNames).toEqual(['a', 'b']);
  expect(frames.warnings[0].message).toContain('row 6');
});

test.skipIf(!hasProgram('lmp'))(
  'LAMMPS: each style of coordinates gives the same positions in a tilted box',
  async () => {
    const styles = { plain: 'x y z', scaled: 'xs ys zs', unwrapped: 'xu yu zu', both: 'xsu ysu zsu' };
    const script = [
      'region box prism -2 8 1 10 3 11 -2.5 1.5 -1\ncreate_box 1 box\ncreate_atoms 1 random 40 7 NULL\nmass 1 1',
      'velocity all create 400 3\nfix move all nve',
      ...Object.entries(styles).map(
        ([name, columns]) =>
          `dump ${name} all custom 100 ${name}.dump id ${columns}\ndump_modify ${name} sort id format float %.17g`,
      ),
      'run 300',
    ];
    writeFileSync(join(folder, 'in.lammps'), `${script.join('\n')}\n`);
    execFileSync('lmp', ['-in', 'in.lammps', '-screen', 'none', '-log', 'none'], { cwd: folder });
    const plain = await readFrames(join(folder, 'plain.dump'));
    expect(plain.window).toEqual({
      origin: [-2, 1, 3],
      size: [10, 9, 8],
      periodic: [true, true, true],
      tilt: [-2.5, 1.5, -1],
    });
    expect([...plain.labels]).toEqual([0, 100, 200, 300]);
    for (const name of Object.keys(styles)) {
      const { coordinates } = await readFrames(join(folder, `${name}.dump`));
      expect(Math.max(...coordinates.map((value, at) => Math.abs(value - plain.coordinates[at]))), name).toBeLessThan(
        1e-11,
      );
    }
  },
);
