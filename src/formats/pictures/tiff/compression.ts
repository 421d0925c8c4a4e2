/** The lossless compressions of TIFF. None unpacks more than the size that it is given. */
import type { PictureFile } from '../picture-file.js';

type Unpack = (packed: Uint8Array, size: number, file: PictureFile) => Uint8Array | Promise<Uint8Array>;

const [CLEAR, END, FIRST_CODE, CODES] = [256, 257, 258, 4096];
const [starts, lengths] = [new Int32Array(CODES), new Int32Array(CODES)];

/** Each string in the table has already been written once, so the table holds only where, and how long it is. */
function lzw(packed: Uint8Array, size: number, file: PictureFile): Uint8Array {
  if (packed[0] === 0 && packed[1] & 1) throw file.unsupported('has the LZW compression of TIFF 5');
  const out = new Uint8Array(size);
  let to = 0;
  for (let at = 0, store = 0, held = 0, bits = 9, next = FIRST_CODE, last = 0; to < size; ) {
    for (; held < bits && at < packed.length; held += 8) store = (store << 8) | packed[at++];
    if (held < bits) break;
    held -= bits;
    const code = (store >> held) & ((1 << bits) - 1);
    if (code === END) break;
    if (code === CLEAR) {
      bits = 9;
      next = FIRST_CODE;
      last = 0;
      continue;
    }
    if (last > 0 && next < CODES) {
      starts[next] = to - last;
      lengths[next++] = last + 1;
      if (next + 1 === 1 << bits && bits < 12) bits++;
    }
    if (code < CLEAR) {
      out[to++] = code;
      last = 1;
    } else {
      if (code >= next) throw file.damaged('its LZW data hold an unknown code');
      last = lengths[code];
      for (let from = starts[code], end = Math.min(size, to + last); to < end; ) out[to++] = out[from++];
    }
  }
  return out.subarray(0, to);
}

function packBits(packed: Uint8Array, size: number): Uint8Array {
  const out = new Uint8Array(size);
  let to = 0;
  for (let at = 0; at + 1 < packed.length && to < size; ) {
    const code = packed[at++];
    if (code < 128) for (const end = Math.min(at + code + 1, packed.length); at < end; ) out[to++] = packed[at++];
    else if (code > 128) {
      out.fill(packed[at++], to, to + 257 - code);
      to += 257 - code;
    }
  }
  return out.subarray(0, to);
}

/** The largest window that a frame may ask for, which the decoder allocates: that of the highest level. */
const MAX_ZSTD_WINDOW = 2 ** 27;

/** Streamed, so that it can be stopped at `size`. */
async function zstd(packed: Uint8Array, size: number, file: PictureFile): Promise<Uint8Array> {
  const { Decompress } = await import('fzstd');
  const out = new Uint8Array(size);
  let to = 0;
  try {
    if (zstdWindow(packed) > MAX_ZSTD_WINDOW) throw new RangeError('The window is too large.');
    new Decompress((piece) => {
      out.set(piece, to);
      to += piece.length;
    }).push(packed, true);
  } catch {
    throw file.damaged('its Zstandard data do not unpack to the size of the picture');
  }
  return out.subarray(0, to);
}

/** From the header of a frame, by RFC 8878. A frame of one segment has a window of its whole size. */
function zstdWindow(frame: Uint8Array): number {
  const descriptor = frame[4];
  if (!(descriptor & 32)) return 2 ** (10 + (frame[5] >> 3)) * (1 + (frame[5] & 7) / 8);
  const at = 5 + [0, 1, 2, 4][descriptor & 3];
  return frame.subarray(at, at + 2 ** (descriptor >> 6)).reduceRight((size, byte) => 256 * size + byte, 0);
}

const deflate: Unpack = (packed, size, file) => file.inflate(packed, size);

export const [UNCOMPRESSED, JPEG] = [1, 7];

export const UNPACK: Record<number, Unpack> = {
  [UNCOMPRESSED]: (bytes) => bytes,
  5: lzw,
  8: deflate,
  32773: packBits,
  32946: deflate,
  50000: zstd,
};
