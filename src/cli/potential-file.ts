import { open, stat } from 'node:fs/promises';
import type { PotentialSource } from '../analyses/given-potential/resolve.js';
import { readPotentialTable } from '../formats/potential-table.js';
import { fileSource } from '../node/file-source.js';
import { readResult } from '../node/read-result.js';

/** Reads the file of `--potential`: a saved result or the folder that holds one, or else a table of r and u. */
async function readPotentialFile(path: string): Promise<PotentialSource> {
  return (await holdsResult(path)) ? readResult(path) : readPotentialTable(fileSource(path));
}

/** A command's options, with the name after `--potential` replaced by what that file holds. */
export async function withPotentialFile<Options extends { potential?: unknown }>(
  options: Options,
): Promise<Omit<Options, 'potential'> & { potential?: PotentialSource }> {
  const { potential, ...rest } = options;
  return potential === undefined ? rest : { ...rest, potential: await readPotentialFile(String(potential)) };
}

/** A file that cannot be opened is left to the table's reader, which says why. A pipe can be read only once. */
async function holdsResult(path: string): Promise<boolean> {
  if (/\.json$/i.test(path)) return true;
  const entry = await stat(path).catch(() => undefined);
  if (!entry?.isFile()) return entry?.isDirectory() ?? false;
  const handle = await open(path).catch(() => undefined);
  const start = await handle?.read(Buffer.alloc(16), 0, 16, 0).finally(() => handle.close());
  return /^[\xef\xbb\xbf\xff\xfe\s]*\{/.test(start?.buffer.toString('latin1') ?? '');
}
