/** Zip archives: NumPy's .npz and Excel's .xlsx. */

import { gzipSync, unzipSync } from 'fflate';
import { InputError } from '../../base/errors.js';
import { viewOf } from '../bytes.js';
import type { Input } from '../input.js';
import { tooLargeUnpacked, unpackedLimit } from '../limits.js';
import type { Reading } from '../reading.js';
import { addDatasets } from '../tables/datasets.js';
import type { Dataset } from '../tables/series.js';
import { decode } from '../text/encoding.js';
import { damaged } from './numbers.js';
import { parseNpy, pickled } from './numpy.js';

const MAX_ENTRIES = 1_000_000;
const DIRECTORY_ENTRY = 0x02014b50;

/** What a Mac adds beside each file that it packs. */
const MAC_METADATA = /(^|\/)(__MACOSX\/|\._)/;

/** The methods other than 0, which stores, and 8, which deflates. */
const METHODS: Record<number, string> = {
  9: 'Deflate64',
  12: 'bzip2',
  14: 'LZMA',
  93: 'Zstandard',
  95: 'xz',
  98: 'PPMd',
  99: 'a password',
};

function packedOtherwise(name: string, path: string, method: string): InputError {
  const remedy = path.endsWith('.npy')
    ? `Unpack it and give the .npy file, or save it again: python3 -c "import sys, numpy; numpy.savez('out.npz', **numpy.load(sys.argv[1]))" FILE`
    : 'Save it again, or as CSV.';
  return new InputError(`${name} is packed with ${method}, which is not read. ${remedy}`);
}

/** Nothing is unpacked beyond the size that it declares, and the sizes are checked before anything is. */
function unpack(bytes: Uint8Array, name: string): Record<string, Uint8Array> {
  const wanted = (path: string) => /\.(npy|xml|rels)$/.test(path) && !MAC_METADATA.test(path);
  const limit = unpackedLimit(bytes.length);
  let [entries, total] = [0, 0];
  try {
    unzipSync(bytes, {
      filter({ name: path, size, originalSize, compression }) {
        if (wanted(path) && METHODS[compression]) throw packedOtherwise(name, path, METHODS[compression]);
        if (wanted(path)) total += Math.max(size, originalSize);
        if (total > limit) throw tooLargeUnpacked(name, limit);
        if (++entries > Math.min(MAX_ENTRIES, bytes.length)) throw new Error('it lists too many entries');
        return false;
      },
    });
    return unzipSync(bytes, { filter: (entry) => wanted(entry.name) });
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw damaged(
      name,
      bytes.length,
      `the zip archive that ends here cannot be unpacked (${(error as Error).message})`,
    );
  }
}

/** fflate does not test checksums. The directory at the end lists them, and gzip's trailer holds the same CRC-32. */
function verify(bytes: Uint8Array, entries: Record<string, Uint8Array>, name: string): void {
  const unchecked = new Set(Object.keys(entries));
  const view = viewOf(bytes);
  for (let at = bytes.length - 46; unchecked.size > 0 && at > 0; at--) {
    if (view.getUint32(at, true) !== DIRECTORY_ENTRY) continue;
    const path = decode(bytes.subarray(at + 46, at + 46 + view.getUint16(at + 28, true)));
    if (!unchecked.delete(path)) continue;
    const trailer = gzipSync(entries[path], { level: 0 }).subarray(-8);
    if (viewOf(trailer).getUint32(0, true) !== view.getUint32(at + 16, true)) {
      throw damaged(name, view.getUint32(at + 42, true), `"${path}" fails its checksum`);
    }
  }
}

export async function readZip(input: Input, reading: Reading): Promise<void> {
  const archive = await input.whole();
  // The first entry's flags say whether it is encrypted.
  if (archive[6] & 1) throw new InputError(`${input.name} is packed with a password. Unpack it, and give its files.`);
  const entries = unpack(archive, input.name);
  verify(archive, entries, input.name);
  if (entries['xl/workbook.xml']) return (await import('./excel.js')).readWorkbook(entries, reading);

  reading.format = 'NumPy .npz';
  const datasets: Dataset[] = [];
  let holdsRows = false;
  let objects: string | undefined;
  for (const [path, bytes] of Object.entries(entries).filter(([path]) => path.endsWith('.npy'))) {
    const name = path.slice(0, -4);
    const { content, end } = parseNpy(bytes, `"${name}" in ${input.name}`);
    // Settings pickled beside the positions need not be read.
    if (end === undefined) {
      objects ??= `"${name}" in ${input.name}`;
      reading.notes.add(`"${name}" holds pickled objects, and was not read.`);
    } else if (end < bytes.length) throw damaged(`"${name}" in ${input.name}`, end, 'the array ends before its entry');
    if (end !== undefined || ('shape' in content && content.shape.length === 1)) datasets.push({ name, content });
    holdsRows ||= end !== undefined && (!('shape' in content) || content.shape.length > 0);
  }
  if (holdsRows) return addDatasets(datasets, reading);
  throw objects
    ? pickled(objects)
    : new InputError(`${input.name} is a zip archive, but not .npz or .xlsx. Unpack it, or save the table as CSV.`);
}
