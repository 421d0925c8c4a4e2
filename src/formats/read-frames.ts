import { readdir, stat } from 'node:fs/promises';
import { extname, join, resolve } from 'node:path';
import type { Control, StageEvent } from '../../search/progress.js';
import { InputError } from '../base/errors.js';
import { type Given, pickOptions, resolveOptions, text } from '../base/options.js';
import { buildFrames, FRAME_OPTIONS } from '../frames/build.js';
import type { Frames } from '../frames/frames.js';
import { naturalOrder } from '../frames/natural-order.js';
import { cannotRead, EmptyFile, Input, nameOf } from './bytes.js';
import { readInput } from './readers.js';
import { Reading } from './reading.js';
import { COLUMNS_OPTION } from './tables/columns-option.js';

export const READ_OPTIONS = {
  ...FRAME_OPTIONS,
  columns: COLUMNS_OPTION,
  dataset: text('the sheet, variable or table to read, in a file that holds several', 'name'),
};

export type ReadOptions = Given<typeof READ_OPTIONS> & Control<StageEvent>;

interface File {
  path: string;
  /** 0 where it is unknown, as for a pipe. */
  size: number;
}

async function statOf(path: string) {
  return stat(path).catch((error) => Promise.reject(cannotRead(path, error)));
}

/** The files of a folder that have its commonest extension, which leaves out notes and settings kept beside them. */
async function filesIn(folder: string, reading: Reading): Promise<File[]> {
  const names = await readdir(folder).catch((error) => Promise.reject(cannotRead(folder, error)));
  const kinds = new Map<string, File[]>();
  for (const name of names.filter((name) => !/^(\.|~\$|readme)/i.test(name)).sort(naturalOrder)) {
    const stats = await statOf(join(folder, name));
    const kind = extname(name.replace(/\.gz$/i, ''))
      .toLowerCase()
      .replace(/^\.\d+$/, '');
    if (!stats.isFile()) continue;
    if (!kinds.has(kind)) kinds.set(kind, []);
    kinds.get(kind)?.push({ path: join(folder, name), size: stats.size });
  }
  const [files, ...others] = [...kinds.values()].sort((a, b) => b.length - a.length);
  if (!files) throw new InputError(`The folder ${folder} holds no files.`);
  if (others[0]?.length === files.length) {
    throw new InputError(
      `The folder ${folder} holds several kinds of file. Name those to read, as in ${join(folder, `*${extname(files[0].path)}`)}.`,
    );
  }
  if (others.length > 0) {
    const message = `Files of another kind in ${folder} were not read: ${others.flat().length}, such as ${others[0][0].path}. To choose, name the files.`;
    reading.warn({ code: 'files-skipped', message });
  }
  return files;
}

async function listFiles(paths: readonly string[], reading: Reading): Promise<File[]> {
  if (paths.length === 0 || paths.some((path) => typeof path !== 'string')) {
    throw new InputError('Give the name of a file or a folder of positions, or a list of names.');
  }
  const lists: File[][] = [];
  for (const path of paths.toSorted(naturalOrder)) {
    const stats = path === '-' ? undefined : await statOf(path);
    lists.push(stats?.isDirectory() ? await filesIn(path, reading) : [{ path, size: stats?.size ?? 0 }]);
  }
  const files = lists.flat();
  const seen = new Set<string>();
  for (const { path } of files) {
    if (seen.has(resolve(path))) throw new InputError(`${nameOf(path)} is named twice. Name it once.`);
    seen.add(resolve(path));
  }
  return files;
}

/**
 * Reads positions from files, folders or standard input (`-`), in any format of docs/formats.md. Several files follow
 * each other in the natural order of their names.
 */
export async function readFrames(paths: string | readonly string[], options: ReadOptions = {}): Promise<Frames> {
  const { onProgress, signal, ...given } = options;
  const reading = new Reading(resolveOptions(READ_OPTIONS, given, { lengthUnit: 'file' }));
  const files = await listFiles([paths].flat(), reading);
  const total = files.reduce((sum, { size }) => sum + size, 0);
  const formats = new Set<string>();
  const empty: string[] = [];
  let done = 0;
  const onRead = (bytes: number) => {
    signal?.throwIfAborted();
    done += bytes;
    onProgress?.({ type: 'stage', stage: 'Reading the positions', fraction: total ? Math.min(1, done / total) : 0 });
  };
  for (const { path } of files) {
    const input = new Input(path, onRead);
    reading.name = input.name;
    reading.collector.beginPart();
    reading.collector.clearRow();
    try {
      await input.open();
      await readInput(input, reading);
      formats.add(input.gzipped ? `${reading.format}, gzipped` : reading.format);
    } catch (error) {
      if (!(error instanceof EmptyFile) || files.length === 1) throw error;
      empty.push(input.name);
    } finally {
      await input.close();
    }
  }
  if (empty.length > 0) {
    const message = `${empty.length} of ${files.length} files hold no rows, and were skipped. The first is ${empty[0]}.`;
    reading.warn({ code: 'files-skipped', message });
  }
  const { collector, columns, lengthUnit, micrometres } = reading;
  if (!reading.framed && !columns?.frame)
    reading.notes.add(`There is no frame column, so ${files.length > 1 ? 'each' : 'the'} file is one frame.`);
  const provenance = {
    files: files.map(({ path }) => nameOf(path)),
    format: [...formats].join('; '),
    columns,
    notes: [...reading.notes],
    lengthUnit,
    micrometres,
    unframed: !reading.framed,
    warnings: [...reading.warnings, ...reading.skipped.warnings],
  };
  return buildFrames(collector, provenance, pickOptions(FRAME_OPTIONS, given));
}
