/** The lossless compressions of TIFF. None unpacks more than the size that it is given. */
import { joined } from '../../bytes.js';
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

/**
 * The first frame of a Zstandard stream, by RFC 8878, under a header whose window just holds `size` bytes. The decoder
 * allocates whatever window a header asks for, and moves all of it for each block.
 */
function withSmallWindow(packed: Uint8Array, size: number): Uint8Array {
  const flags = packed[4];
  const start = 5 + [0, 1, 2, 4][flags & 3] + (flags >> 6 ? 2 ** (flags >> 6) + Number(!(flags & 32)) : 1);
  let end = start;
  for (let last = 0; !last && end < packed.length; ) {
    const header = packed[end] | (packed[end + 1] << 8) | (packed[end + 2] << 16);
    last = header & 1;
    end += 3 + ((header & 6) === 2 ? 1 : header >> 3);
  }
  const asked = flags & 32 ? Infinity : (packed[5] >> 3) + 1;
  const exponent = Math.min(asked, Math.max(0, Math.ceil(Math.log2(size)) - 10));
  return joined([packed.subarray(0, 4), Uint8Array.of(0, exponent << 3), packed.subarray(start, end)]);
}

/** Streamed, so that it can be stopped at `size`. */
async function zstd(packed: Uint8Array, size: number, file: PictureFile): Promise<Uint8Array> {
  const { Decompress } = await import('fzstd');
  const out = new Uint8Array(size);
  let to = 0;
  try {
    new Decompress((piece) => {
      out.set(piece, to);
      to += piece.length;
    }).push(withSmallWindow(packed, size), true);
  } catch {
    throw file.damaged('its Zstandard data do not unpack to the size of the picture');
  }
  return out.subarray(0, to);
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
