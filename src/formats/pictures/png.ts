/** PNG, after the W3C's specification. The pixels are unpacked into a buffer of the size that the header states. */
import { joined, latin1, viewOf } from '../bytes.js';
import { crc32 } from './crc32.js';
import type { PictureFile } from './picture-file.js';
import { bigEndianRows, like, throughPalette } from './samples.js';
import { GREY, type Raster, RGB, type Stack } from './stack.js';

const PALETTE = 3;
/** By colour type: the values for each pixel, and the depths that are allowed. */
const TYPES: Record<number, [number, number[]]> = {
  0: [1, [1, 2, 4, 8, 16]],
  2: [3, [8, 16]],
  [PALETTE]: [1, [1, 2, 4, 8]],
  4: [2, [8, 16]],
  6: [4, [8, 16]],
};

/** The first x and y of each pass, and its steps. */
const WHOLE = [[0, 0, 1, 1]];
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

interface Header {
  width: number;
  height: number;
  bits: number;
  type: number;
  stride: number;
  interlaced: boolean;
}

/** Tests the checksum of a small chunk. The pixels have their own, in their zlib stream. */
function checkChunk(file: PictureFile, bytes: Uint8Array, at: number, length: number): void {
  if (crc32(bytes.subarray(at + 4, at + 8 + length)) !== viewOf(bytes).getUint32(at + 8 + length))
    throw file.damaged('its header fails its checksum');
}

/** Undoes the filter of each row. `step` is the bytes of a pixel. */
function unfilter(file: PictureFile, filtered: Uint8Array, rowBytes: number, rows: number, step: number): Uint8Array {
  // A row of zeros comes first, as the one above the top.
  const out = new Uint8Array((rows + 1) * rowBytes);
  for (let row = 0; row < rows; row++) {
    const from = row * (rowBytes + 1) + 1;
    const filter = filtered[from - 1];
    const start = (row + 1) * rowBytes;
    const end = start + rowBytes;
    out.set(filtered.subarray(from, from + rowBytes), start);
    if (filter === 1) for (let i = start + step; i < end; i++) out[i] += out[i - step];
    else if (filter === 2) for (let i = start; i < end; i++) out[i] += out[i - rowBytes];
    else if (filter === 3) {
      for (let i = start; i < start + step; i++) out[i] += out[i - rowBytes] >> 1;
      for (let i = start + step; i < end; i++) out[i] += (out[i - step] + out[i - rowBytes]) >> 1;
    } else if (filter === 4) for (let i = start; i < start + step; i++) paeth(out, i, end, step, rowBytes);
    else if (filter !== 0) throw file.damaged('a row has an unknown filter');
  }
  return out.subarray(rowBytes);
}

/** Adds whichever of left, above and their corner is nearest to left + above − corner. Noise defeats branch prediction, so masks choose. */
function paeth(out: Uint8Array, start: number, end: number, step: number, rowBytes: number): void {
  for (let i = start, left = 0, corner = 0; i < end; i += step) {
    const above = out[i - rowBytes];
    const toLeft = Math.abs(above - corner);
    const toAbove = Math.abs(left - corner);
    const toCorner = Math.abs(left + above - 2 * corner);
    const other = above ^ ((above ^ corner) & ((toCorner - toAbove) >> 31));
    left = (out[i] + (left ^ ((left ^ other) & (((toAbove - toLeft) | (toCorner - toLeft)) >> 31)))) & 255;
    out[i] = left;
    corner = above;
  }
}

function chunksOf(file: PictureFile, bytes: Uint8Array): { packed: Uint8Array; palette?: Uint8Array } {
  const pieces: Uint8Array[] = [];
  let palette: Uint8Array | undefined;
  for (let at = 8; ; ) {
    file.checkRange(at, 12);
    const length = viewOf(bytes).getUint32(at);
    file.checkRange(at, 12 + length);
    const type = latin1(bytes, at + 4, at + 8);
    if (type === 'IEND') return { packed: joined(pieces), palette };
    if (type === 'acTL') throw file.unsupported('is an animated PNG');
    if (type === 'IDAT' && length > 0) pieces.push(bytes.subarray(at + 8, at + 8 + length));
    if (type === 'PLTE' && length <= 768) {
      checkChunk(file, bytes, at, length);
      palette = bytes.subarray(at + 8, at + 8 + length);
    }
    at += 12 + length;
  }
}

async function decode(file: PictureFile, { width, height, bits, type, stride, interlaced }: Header): Promise<Raster> {
  const { packed, palette } = chunksOf(file, await file.read(0, file.size));
  const passes = (interlaced ? ADAM7 : WHOLE)
    .map(([x, y, dx, dy]) => {
      const [columns, rows] = [Math.ceil((width - x) / dx), Math.ceil((height - y) / dy)];
      return { x, y, dx, dy, columns, rows, rowBytes: Math.ceil((columns * stride * bits) / 8) };
    })
    .filter(({ columns, rows }) => columns > 0 && rows > 0);
  const size = passes.reduce((total, { rows, rowBytes }) => total + rows * (rowBytes + 1), 0);
  let filtered = await file.inflate(packed, size);
  if (filtered.length < size) throw file.damaged('it has too few pixels for its size');
  let values: Uint8Array | Uint16Array = new Uint8Array(0);
  for (const { x, y, dx, dy, columns, rows, rowBytes } of passes) {
    const plain = unfilter(file, filtered, rowBytes, rows, Math.ceil((stride * bits) / 8));
    filtered = filtered.subarray(rows * (rowBytes + 1));
    const pass = bigEndianRows(plain, bits, columns * stride, rows);
    if (values.length === 0) values = interlaced ? like(pass, width * height * stride) : pass;
    for (let j = 0, from = 0; interlaced && j < rows; j++)
      for (let i = 0; i < columns; i++)
        for (let k = 0; k < stride; k++) values[((y + j * dy) * width + x + i * dx) * stride + k] = pass[from++];
  }
  if (type !== PALETTE) return { values, stride, colours: stride < 3 ? GREY : RGB };
  if (!palette) throw file.damaged('its palette is missing');
  return throughPalette(values, palette);
}

export async function openPng(file: PictureFile): Promise<Stack> {
  const head = await file.peek(0, 33);
  if (latin1(head, 12, 16) !== 'IHDR') throw file.damaged('its header is missing');
  checkChunk(file, head, 8, 13);
  const [width, height] = [viewOf(head).getUint32(16), viewOf(head).getUint32(20)];
  const [bits, type, , , interlace] = head.subarray(24);
  const [stride, depths] = TYPES[type] ?? [0, []];
  if (!depths.includes(bits) || interlace > 1) throw file.damaged('its header names no known type of pixel');
  file.checkPicture(width, height, (type === PALETTE ? 3 : stride) * Math.ceil(bits / 8));
  const header = { width, height, bits, type, stride, interlaced: interlace === 1 };
  return {
    format: 'PNG',
    width,
    height,
    places: [{}],
    saturation: type === PALETTE ? 255 : 2 ** bits - 1,
    coloured: type === PALETTE || stride >= 3,
    lossy: false,
    reader: () => ({ read: () => decode(file, header) }),
  };
}
