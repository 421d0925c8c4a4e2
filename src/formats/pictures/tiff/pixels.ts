/** Decodes the strips or tiles of a page. */
import type { Pixels } from '../../../frames/film.js';
import { joined } from '../../bytes.js';
import type { PictureFile } from '../picture-file.js';
import { aligned, like, swapBytes, unpackBits } from '../samples.js';
import { JPEG, UNCOMPRESSED, UNPACK } from './compression.js';
import { type Directory, TAG } from './directory.js';
import { blockAt, FORMAT, type Page, PHOTOMETRIC } from './page.js';

const UNSIGNED = { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array } as Record<
  number,
  typeof Uint8Array | typeof Uint16Array | typeof Uint32Array
>;

/** Each value was stored as its difference from the one `step` before it in the row. */
function accumulate(values: Pixels, rowLength: number, step: number): void {
  for (let row = 0; row < values.length; row += rowLength)
    for (let i = row + step, end = row + rowLength; i < end; i++) values[i] += values[i - step];
}

/** The float predictor stores the highest bytes of a row first, then the next, and all as differences. */
function undoFloatPredictor(bytes: Uint8Array, { rowBytes, bits, blockSamples }: Page): Uint8Array {
  accumulate(bytes, rowBytes, blockSamples);
  const [size, count] = [bits / 8, (8 * rowBytes) / bits];
  const out = new Uint8Array(bytes.length);
  for (let row = 0; row < bytes.length; row += rowBytes)
    for (let k = 0; k < size; k++)
      for (let i = 0; i < count; i++) out[row + i * size + size - 1 - k] = bytes[row + k * count + i];
  return out;
}

function valuesOf(stored: Uint8Array, page: Page, littleEndian: boolean): Pixels {
  const { bits, format, predictor, rowBytes, blockWidth, blockSamples } = page;
  if (bits % 8 !== 0) return unpackBits(stored, bits, blockWidth * blockSamples, stored.length / rowBytes, rowBytes);
  const size = bits / 8;
  const bytes = predictor === 3 ? undoFloatPredictor(stored, page) : aligned(stored, size);
  if (size > 1 && !littleEndian && predictor !== 3) swapBytes(bytes, size);
  const range = [bytes.buffer as ArrayBuffer, bytes.byteOffset, bytes.length / size] as const;
  if (predictor === 2) accumulate(new UNSIGNED[size](...range), blockWidth * blockSamples, blockSamples);
  if (format === FORMAT.unsigned) return new UNSIGNED[size](...range);
  if (format === FORMAT.float)
    return size === 8 ? new Float32Array(new Float64Array(...range)) : new Float32Array(...range);
  if (size === 1) return new Int16Array(new Int8Array(...range));
  return size === 2 ? new Int16Array(...range) : new Int32Array(...range);
}

/** Adobe's marker, which says that three components are red, green and blue as they stand. */
const NO_COLOUR_TRANSFORM = Uint8Array.of(255, 238, 0, 14, 65, 100, 111, 98, 101, 0, 100, 0, 0, 0, 0, 0);

/** The tables that all blocks share are a JPEG stream of their own, which goes in after a block's first marker. */
async function jpegBlock(packed: Uint8Array, directory: Directory, page: Page): Promise<Uint8Array> {
  const { file } = directory.tiff;
  const { decodeJpeg } = await import('../jpeg.js');
  const tables = (await directory.bytes(TAG.jpegTables))?.subarray(2, -2) ?? [];
  const colours = page.photometric === PHOTOMETRIC.rgb ? NO_COLOUR_TRANSFORM : [];
  const stream = joined([packed.subarray(0, 2), colours, tables, packed.subarray(2)].flat());
  const { values, stride } = await decodeJpeg(
    file,
    stream,
    (width, height) => width === page.blockWidth && height <= page.blockHeight,
  );
  const { blockSamples } = page;
  const bytes = new Uint8Array((values.length / stride) * blockSamples);
  for (let k = 0; k < blockSamples; k++)
    for (let from = k, to = k; to < bytes.length; from += stride, to += blockSamples) bytes[to] = values[from];
  return bytes;
}

/** One read for all the blocks, where they follow each other closely. */
async function readBlocks(
  file: PictureFile,
  { offsets, sizes }: Page,
): Promise<(block: number) => Promise<Uint8Array>> {
  const last = offsets.length - 1;
  const span = offsets[last] + sizes[last] - offsets[0];
  const inOrder = offsets.every((offset, i) => i === 0 || offset >= offsets[i - 1] + sizes[i - 1]);
  if (!inOrder || span > 2 * sizes.reduce((a, b) => a + b)) return (block) => file.read(offsets[block], sizes[block]);
  const bytes = await file.read(offsets[0], span);
  return async (block) => bytes.subarray(offsets[block] - offsets[0], offsets[block] - offsets[0] + sizes[block]);
}

/** Whether the page is one run of plain rows. */
export function isContiguous({ compression, offsets, sizes, width, blockWidth, samples, blockSamples }: Page): boolean {
  const adjoin = offsets.every((offset, i) => i === 0 || offset === offsets[i - 1] + sizes[i - 1]);
  return compression === UNCOMPRESSED && width === blockWidth && samples === blockSamples && adjoin;
}

/** The values of each pixel in turn. */
export async function decodePage(directory: Directory, page: Page): Promise<Pixels> {
  const { file, littleEndian } = directory.tiff;
  const { width, height, samples, blockSamples, blockWidth, blockHeight, rowBytes, compression } = page;
  if (isContiguous(page)) return valuesOf(await file.read(page.offsets[0], rowBytes * height), page, littleEndian);
  const stored = await readBlocks(file, page);
  let values: Pixels | undefined;
  for (let block = 0; block < page.offsets.length; block++) {
    const { x, y, sample, rows } = blockAt(page, block);
    const packed = await stored(block);
    const bytes = await (compression === JPEG
      ? jpegBlock(packed, directory, page)
      : UNPACK[compression](packed, blockHeight * rowBytes, file));
    if (bytes.length < rows * rowBytes) throw file.damaged('a page unpacks to too few pixels for its size');
    const part = valuesOf(bytes.subarray(0, rows * rowBytes), page, littleEndian);
    if (page.offsets.length === 1 && width === blockWidth) return part;
    values ??= like(part, width * height * samples);
    const columns = Math.min(blockWidth, width - x);
    for (let row = 0; row < rows; row++) {
      const [from, to] = [row * blockWidth * blockSamples, ((y + row) * width + x) * samples + sample];
      if (blockSamples === samples) values.set(part.subarray(from, from + columns * samples), to);
      else for (let i = 0; i < columns; i++) values[to + i * samples] = part[from + i];
    }
  }
  return values as Pixels;
}
