/**
 * Names that are not UTF-8, as old Windows programs and archives leave them. Node can open such a file only by its
 * bytes. Here the name is text all the same, decoded as Latin-1, from which the bytes can be had again.
 */
import { isUtf8 } from 'node:buffer';
import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';

/** What the file system knows this path by. */
export function onDisk(path: string): string | Buffer {
  if (!/[\x80-\xff]/.test(path) || existsSync(path) || dirname(path) === path) return path;
  const folder = Buffer.from(onDisk(dirname(path)));
  const spelt = (encoding: BufferEncoding) => Buffer.concat([folder, Buffer.from(`/${basename(path)}`, encoding)]);
  return [spelt('utf8'), spelt('latin1')].find((bytes) => existsSync(bytes)) ?? path;
}

const rawNamesIn = (folder: string) => readdir(onDisk(folder), { encoding: 'buffer' });
const textOf = (name: Buffer) => name.toString(isUtf8(name) ? 'utf8' : 'latin1');

export async function namesIn(folder: string): Promise<string[]> {
  return (await rawNamesIn(folder)).map(textOf);
}

/** The paths that an argument may have been, before Node put U+FFFD in place of each byte that is not UTF-8. */
export async function restoreBytes(path: string): Promise<string[]> {
  if (!path.includes('\ufffd') || existsSync(path)) return [path];
  const found: string[] = [];
  for (const folder of await restoreBytes(dirname(path))) {
    const names = await rawNamesIn(folder).catch(() => []);
    found.push(...names.filter((name) => name.toString() === basename(path)).map((name) => join(folder, textOf(name))));
  }
  return found.length > 0 ? found : [path];
}
