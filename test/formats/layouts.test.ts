import { execFileSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { readFrames } from '../../src/index.js';
import { hasPython, PYTHON, scratchFolder } from '../support/places.js';
import { codes, csv, nested, video } from './samples.js';

const folder = scratchFolder();
const data = video(6, 12);
const read = (name, options = {}) => readFrames(join(folder, name), options);
const named = (start) => readdirSync(folder).filter((name) => name.startsWith(start));

describe.skipIf(!hasPython('pandas', 'scipy.io', 'tables', 'h5py', 'openpyxl'))('layouts that Python wrote', () => {
  beforeAll(() => {
    writeFileSync(join(folder, 'source.csv'), csv(data));
    execFileSync(PYTHON, ['-W', 'ignore', join(import.meta.dirname, 'write-layouts.py'), 'source.csv', '.'], {
      cwd: folder,
    });
  });

  test('hold the same frames', async () => {
    const names = readdirSync(join(folder, 'same'));
    expect(names).toHaveLength(12);
    for (const name of names) {
      const frames = await read(join('same', name));
      expect
        .soft([nested(frames), codes(frames).filter((code) => code !== 'columns-guessed')], name)
        .toEqual([data, []]);
    }
  });

  test('a stray cell in the last row of a sheet costs one row', async () => {
    const frames = await read('stray-cell.xlsx');
    expect([nested(frames), codes(frames)]).toEqual([data, ['rows-skipped']]);
  });

  test('types have their names, however they are stored', async () => {
    expect(named('types-')).toHaveLength(6);
    for (const name of named('types-')) {
      const { typeNames, types } = await read(name);
      expect.soft([typeNames, types?.[0], types?.[1]], name).toEqual([['α', 'β'], 0, 1]);
    }
  });

  test('a coordinate that cannot be read is refused by name, and any other role is warned of', async () => {
    expect(named('lost-z')).toHaveLength(4);
    for (const name of named('lost-z')) {
      await expect(read(name), name).rejects.toThrow(/column "z"/);
      expect(nested(await read(name, { columns: 'z=none' })), name).toEqual(data);
    }
    expect((await read('lost-type.h5')).warnings).toEqual([
      { code: 'column-skipped', message: expect.stringContaining('"type"') },
    ]);
  });
});
