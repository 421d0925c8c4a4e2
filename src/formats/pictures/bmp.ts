/** BMP files, and the bitmaps inside AVI files, which have the same header. */
import { viewOf } from '../bytes.js';
import type { PictureFile } from './picture-file.js';
import { isColoured, throughPalette, unpackBits } from './samples.js';
import { GREY, type Raster, type Stack } from './stack.js';

const BIT_FIELDS = 3;

export interface Bitmap {
  width: number;
  height: number;
  bottomUp: boolean;
  bits: number;
  compression: number;
  palette?: Uint8Array;
  coloured: boolean;
  /** Each row is padded to a multiple of 4 bytes. */
  rowBytes: number;
}

/** Reads a BITMAPINFOHEADER and the palette after it. */
export function bitmapOf(file: PictureFile, header: Uint8Array): Bitmap {
  if (header.length < 40) throw file.damaged('its header is too short');
  const view = viewOf(header);
  const [width, height, bits] = [view.getInt32(4, true), view.getInt32(8, true), view.getUint16(14, true)];
  file.checkPicture(width, Math.abs(height), 4);
  // Some writers of AVI count the palette in the size of the header.
  const size = view.getUint32(0, true);
  const entries = header.subarray(size <= 124 ? size : 40).subarray(0, 4 * (view.getUint32(32, true) || 2 ** bits));
  const palette =
    bits <= 8 && entries.length >= 4
      ? Uint8Array.from({ length: 3 * (entries.length >> 2) }, (_, i) => entries[4 * Math.floor(i / 3) + 2 - (i % 3)])
      : undefined;
  return {
    width,
    height: Math.abs(height),
    bottomUp: height > 0,
    bits,
    compression: view.getUint32(16, true),
    palette,
    coloured: palette ? isColoured(palette) : bits > 8,
    rowBytes: 4 * Math.ceil((width * bits) / 32),
  };
}

export const BITMAP_DEPTHS = [1, 4, 8, 24, 32];

export function decodeBitmap(bytes: Uint8Array, { width, height, bottomUp, bits, palette, rowBytes }: Bitmap): Raster {
  const used = Math.ceil((width * bits) / 8);
  let values: Uint8Array | Uint16Array = new Uint8Array(used * height);
  for (let row = 0; row < height; row++)
    values.set(bytes.subarray(row * rowBytes, row * rowBytes + used), (bottomUp ? height - 1 - row : row) * used);
  if (bits > 8) return { values, stride: bits / 8, colours: [2, 1, 0] };
  if (bits < 8) values = unpackBits(values, bits, width, height, used);
  const changesNothing = !palette || palette.every((value, i) => value === Math.floor(i / 3));
  return changesNothing ? { values, stride: 1, colours: GREY } : throughPalette(values, palette);
}

export async function openBmp(file: PictureFile): Promise<Stack> {
  const head = viewOf(await file.peek(0, 18));
  const start = head.getUint32(10, true);
  if (head.getUint32(14, true) < 40) throw file.unsupported('is a BMP of OS/2');
  const header = await file.peek(14, Math.max(0, start - 14));
  const bitmap = bitmapOf(file, header);
  const { width, height, bits, compression, coloured, rowBytes } = bitmap;
  const hasUsualMasks =
    header.length >= 52 && [16, 8, 0].every((shift, i) => viewOf(header).getUint32(40 + 4 * i, true) === 255 << shift);
  if (!BITMAP_DEPTHS.includes(bits)) throw file.unsupported(`is a BMP of ${bits} bits a pixel`);
  if (compression !== 0 && !(compression === BIT_FIELDS && bits === 32 && hasUsualMasks))
    throw file.unsupported('is a BMP with compression or unusual colours');
  file.checkRange(start, rowBytes * height);
  return {
    format: 'BMP',
    width,
    height,
    places: [{}],
    saturation: 255,
    coloured,
    lossy: false,
    reader: () => ({ read: async () => decodeBitmap(await file.read(start, rowBytes * height), bitmap) }),
  };
}
