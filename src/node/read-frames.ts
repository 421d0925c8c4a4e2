import type { Warning } from '../base/errors.js';
import { type ReadOptions, readSources } from '../formats/read-sources.js';
import type { Frames } from '../frames/frames.js';
import { fileSource } from './file-source.js';
import { listFiles } from './list-files.js';

/**
 * Reads positions from files, folders or standard input (`-`), in any format of docs/formats.md. Several files follow
 * each other in the natural order of their names.
 */
export async function readFrames(paths: string | readonly string[], options: ReadOptions = {}): Promise<Frames> {
  const warnings: Warning[] = [];
  const files = await listFiles([paths].flat(), warnings);
  return readSources(
    files.map(({ path, size }) => fileSource(path, size)),
    options,
    warnings,
  );
}
