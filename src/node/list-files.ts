/** The files that a list of names stands for. */

import { stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError, type Warning } from '../base/errors.js';
import { naturalOrder } from '../base/natural-order.js';
import { wildcard } from '../base/wildcard.js';
import { commonestKind, mayHoldData } from '../formats/folder.js';
import { namesIn, onDisk, restoreBytes } from './file-names.js';
import { cannotRead } from './file-source.js';

export const isPattern = (path: string): boolean => /[*?]/.test(path);

interface File {
  path: string;
  /** 0 where it is unknown, as for a pipe. */
  size: number;
}

async function statOf(path: string) {
  return stat(onDisk(path)).catch((error) => Promise.reject(cannotRead(path, error)));
}

async function filesIn(folder: string, warnings: Warning[]): Promise<File[]> {
  const names = await namesIn(folder).catch((error) => Promise.reject(cannotRead(folder, error)));
  const files: (File & { name: string })[] = [];
  for (const name of names.filter(mayHoldData)) {
    const path = join(folder, name);
    const stats = await statOf(path);
    if (stats.isFile()) files.push({ name, path, size: stats.size });
  }
  return commonestKind(folder, files, warnings);
}

const exists = (path: string) => stat(onDisk(path)).then(Boolean, () => false);

/** The paths that match, part by part. As in a shell, a wildcard does not match the dot of a hidden file. */
async function matches(pattern: string): Promise<string[]> {
  if (!isPattern(pattern) || dirname(pattern) === pattern) return (await exists(pattern)) ? [pattern] : [];
  const last = basename(pattern);
  const fits = wildcard(last, process.platform === 'win32');
  const found: string[] = [];
  for (const folder of await matches(dirname(pattern))) {
    const names = await namesIn(folder).catch(() => []);
    for (const name of names) if (fits(name) && (name[0] !== '.' || last[0] === '.')) found.push(join(folder, name));
  }
  return found;
}

/** Windows's shells leave * and ? to the program, as does any shell within quotes. A file of that very name comes first. */
export async function expandPattern(path: string): Promise<string[]> {
  if (!isPattern(path) || (await exists(path))) return [path];
  const found = await matches(path);
  if (found.length === 0) throw new InputError(`No file matches ${path}. Check the name and the folder.`);
  return found;
}

/** Names that differ only in bytes that are not UTF-8 arrive alike. That is no matter if each of their files is named. */
async function withTrueNames(paths: readonly string[]): Promise<string[]> {
  const all = paths.filter((path) => !path.includes('\ufffd'));
  for (const path of new Set(paths.filter((each) => each.includes('\ufffd')))) {
    const found = await restoreBytes(path);
    if (found.length > paths.filter((each) => each === path).length)
      throw new InputError(`The name ${path} is not in UTF-8, and could be ${found.join(' or ')}. Rename the file.`);
    all.push(...found);
  }
  return all;
}

export async function listFiles(paths: readonly string[], warnings: Warning[]): Promise<File[]> {
  if (paths.length === 0 || paths.some((path) => typeof path !== 'string')) {
    throw new InputError('Give the name of a file or a folder of positions, or a list of names.');
  }
  const lists: File[][] = [];
  const named = await withTrueNames(paths);
  for (const path of (await Promise.all(named.map(expandPattern))).flat().sort(naturalOrder)) {
    const stats = path === '-' ? undefined : await statOf(path);
    lists.push(stats?.isDirectory() ? await filesIn(path, warnings) : [{ path, size: stats?.size ?? 0 }]);
  }
  const files = lists.flat();
  const seen = new Set<string>();
  for (const { path } of files) {
    if (seen.has(resolve(path))) throw new InputError(`${path} is named twice. Name it once.`);
    seen.add(resolve(path));
  }
  return files;
}
