import { readOverlapTable } from '../formats/overlap-table.js';
import type { OverlapTable } from '../frames/corrections/overlap-table.js';
import { fileSource } from '../node/file-source.js';

/** A command's options, with the name after `--overlap` replaced by the table in that file. */
export async function withOverlapFile<Options extends { overlap?: OverlapTable }>(options: Options): Promise<Options> {
  const { overlap } = options;
  return overlap === undefined ? options : { ...options, overlap: await readOverlapTable(fileSource(String(overlap))) };
}
