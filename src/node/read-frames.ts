import type { Warning } from '../base/errors.js';
import type { ByteSource } from '../formats/input.js';
import type { Frames } from '../frames/frames.js';
import { type ReadOptions, readData } from '../read/read-data.js';
import { fileSource } from './file-source.js';
import { listFiles } from './list-files.js';

/**
 * Reads positions from files, folders or standard input (`-`), in any format of docs/formats.md. Several files follow
 * each other in the natural order of their names. In a film, the particles are located.
 */
export async function readFrames(paths: string | readonly string[], options: ReadOptions = {}): Promise<Frames> {
  const warnings: Warning[] = [];
  return readData(await sourcesOf(paths, warnings), options, warnings);
}

export async function sourcesOf(paths: string | readonly string[], warnings: Warning[]): Promise<ByteSource[]> {
  return (await listFiles([paths].flat(), warnings)).map(({ path, size }) => fileSource(path, size));
}
