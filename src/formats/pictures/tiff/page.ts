/** How one page of a TIFF stores its pixels. */
import { JPEG, UNCOMPRESSED, UNPACK } from './compression.js';
import { type Directory, TAG } from './directory.js';

export const PHOTOMETRIC = { minIsWhite: 0, minIsBlack: 1, rgb: 2, palette: 3, yCbCr: 6 };
export const FORMAT = { unsigned: 1, signed: 2, float: 3 };

const OTHER_COMPRESSIONS: Record<number, string> = {
  2: 'fax',
  3: 'fax',
  4: 'fax',
  6: 'old JPEG',
  33003: 'JPEG 2000',
  33005: 'JPEG 2000',
  34712: 'JPEG 2000',
  34925: 'LZMA',
  50001: 'WebP',
  50002: 'JPEG XL',
};

/** A page is cut into blocks, which are strips or tiles. */
export interface Page {
  width: number;
  height: number;
  bits: number;
  /** The values for each pixel, and how many of them lie together in a block: all, or one. */
  samples: number;
  blockSamples: number;
  format: number;
  photometric: number;
  compression: number;
  predictor: number;
  blockWidth: number;
  blockHeight: number;
  rowBytes: number;
  offsets: number[];
  /** The stored bytes of each block. */
  sizes: number[];
}

/** Where a block lies, and how many of its rows are in the picture. */
export function blockAt({ width, height, blockWidth, blockHeight }: Page, block: number) {
  const [across, down] = [Math.ceil(width / blockWidth), Math.ceil(height / blockHeight)];
  const y = (Math.floor(block / across) % down) * blockHeight;
  return {
    x: (block % across) * blockWidth,
    y,
    sample: Math.floor(block / (across * down)),
    rows: Math.min(blockHeight, height - y),
  };
}

function checkPixelType(directory: Directory, page: Page): void {
  const { file } = directory.tiff;
  const { bits, samples, format, photometric, compression, predictor } = page;
  if (!UNPACK[compression] && compression !== JPEG)
    throw file.unsupported(`has ${OTHER_COMPRESSIONS[compression] ?? `an unknown (${compression})`} compression`);
  const depths = { [FORMAT.signed]: [8, 16, 32], [FORMAT.float]: [32, 64] }[format] ?? [];
  const isUnsigned = format === FORMAT.unsigned && Number.isInteger(bits) && bits > 0 && (bits <= 16 || bits === 32);
  if (!(isUnsigned || depths.includes(bits)) || (compression === JPEG && bits !== 8))
    throw file.unsupported(`has pixels of ${bits} bits in sample format ${format}`);
  const { minIsWhite, minIsBlack, rgb, palette, yCbCr } = PHOTOMETRIC;
  const isKnown =
    photometric === minIsWhite ||
    photometric === minIsBlack ||
    (photometric === rgb && samples >= 3) ||
    (photometric === palette && samples === 1 && isUnsigned) ||
    (photometric === yCbCr && compression === JPEG && page.blockSamples === 3);
  if (!isKnown)
    throw file.unsupported(`has colours other than grey or RGB (photometric interpretation ${photometric})`);
  if (
    predictor !== 1 &&
    !(predictor === 2 && [8, 16, 32].includes(bits)) &&
    !(predictor === 3 && format === FORMAT.float)
  )
    throw file.unsupported(`has predictor ${predictor} for pixels of ${bits} bits`);
}

/** Checks all that can be known without decoding the page. */
export async function readPage(directory: Directory): Promise<Page> {
  const { file } = directory.tiff;
  const [width, height] = [await directory.number(TAG.width, 0), await directory.number(TAG.height, 0)];
  const samples = await directory.number(TAG.samples, 1);
  const [bits = 1, ...otherBits] = await directory.numbers(TAG.bits, Math.min(samples, 64));
  if (!Number.isInteger(samples) || samples < 1) throw file.damaged(`it gives a pixel ${samples} values`);
  file.checkPicture(width, height, samples * Math.ceil(bits / 8));
  if (otherBits.some((other) => other !== bits)) throw file.unsupported('has colours of unequal depth');
  if ((await directory.number(TAG.fillOrder, 1)) !== 1) throw file.unsupported('has its bits in reverse order');
  if ((await directory.number(TAG.imageDepth, 1)) !== 1) throw file.unsupported('has a volume on one page');
  const tiled = directory.has(TAG.tileOffsets);
  const blockWidth = tiled ? await directory.number(TAG.tileWidth, 0) : width;
  const blockHeight = tiled
    ? await directory.number(TAG.tileHeight, 0)
    : Math.min(height, await directory.number(TAG.rowsPerStrip, height));
  file.checkPicture(blockWidth, blockHeight, samples * Math.ceil(bits / 8));
  const blockSamples = (await directory.number(TAG.planar, 1)) === 2 ? 1 : samples;
  const compression = await directory.number(TAG.compression, UNCOMPRESSED);
  const offsets = await directory.numbers(tiled ? TAG.tileOffsets : TAG.stripOffsets);
  const page: Page = {
    width,
    height,
    bits,
    samples,
    blockSamples,
    format: await directory.number(TAG.sampleFormat, FORMAT.unsigned),
    photometric: await directory.number(TAG.photometric, samples === 3 ? PHOTOMETRIC.rgb : PHOTOMETRIC.minIsBlack),
    compression,
    // As in libtiff, a predictor belongs to the compression.
    predictor: [UNCOMPRESSED, JPEG, 32773].includes(compression) ? 1 : await directory.number(TAG.predictor, 1),
    blockWidth,
    blockHeight,
    rowBytes: Math.ceil((blockWidth * blockSamples * bits) / 8),
    offsets,
    sizes: await directory.numbers(tiled ? TAG.tileBytes : TAG.stripBytes, offsets.length),
  };
  checkPixelType(directory, page);
  const [across, down] = [Math.ceil(width / blockWidth), Math.ceil(height / blockHeight)];
  file.checkPicture(across * blockWidth, Math.max(height, blockHeight), samples * Math.ceil(bits / 8));
  const blocks = (across * down * samples) / blockSamples;
  if (page.offsets.length !== blocks)
    throw file.damaged(`a page has ${page.offsets.length} strips or tiles, and its size needs ${blocks}`);
  page.sizes = page.offsets.map((offset, block) => {
    const needed = blockAt(page, block).rows * page.rowBytes;
    const stored = page.sizes[block] ?? (compression === UNCOMPRESSED ? needed : 0);
    if (offset === 0 || stored < (compression === UNCOMPRESSED ? needed : 1))
      throw file.damaged('a page has too few pixels for its size');
    const size = compression === UNCOMPRESSED ? needed : stored;
    file.checkRange(offset, size);
    return size;
  });
  return page;
}
