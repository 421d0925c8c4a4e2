/** Rows of stored bytes to numbers. The machine is taken to be little-endian, as WebAssembly is. */
import type { Pixels } from '../../frames/film.js';
import { GREY, type Raster, RGB } from './stack.js';

/** The same bytes, or a copy where they do not start at a multiple of `size`. */
export function aligned(bytes: Uint8Array, size: number): Uint8Array {
  return bytes.byteOffset % size === 0 ? bytes : bytes.slice();
}

/** Reverses each number of `size` bytes in place. The bytes must be aligned. */
export function swapBytes(bytes: Uint8Array, size: number): void {
  if (size === 2) {
    const words = new Uint16Array(bytes.buffer, bytes.byteOffset, bytes.length >> 1);
    for (let i = 0; i < words.length; i++) words[i] = (words[i] << 8) | (words[i] >> 8);
    return;
  }
  for (let at = 0; at < bytes.length; at += size) {
    for (let i = at, j = at + size - 1; i < j; i++, j--) {
      const byte = bytes[i];
      bytes[i] = bytes[j];
      bytes[j] = byte;
    }
  }
}

/** Numbers of up to 16 bits, with the highest bit first. Each row has `count`, and starts `rowBytes` after the last. */
export function unpackBits(bytes: Uint8Array, bits: number, count: number, rows: number, rowBytes: number) {
  const values = new (bits > 8 ? Uint16Array : Uint8Array)(count * rows);
  for (let row = 0, to = 0; row < rows; row++) {
    for (let at = row * rowBytes, held = 0, store = 0, end = to + count; to < end; to++) {
      for (; held < bits; held += 8) store = (store << 8) | bytes[at++];
      held -= bits;
      values[to] = (store >> held) & ((1 << bits) - 1);
    }
  }
  return values;
}

/** Unsigned numbers of 1 to 16 bits with the highest bit first, in rows that each start a byte. */
export function bigEndianRows(bytes: Uint8Array, bits: number, count: number, rows: number): Uint8Array | Uint16Array {
  if (bits === 8) return bytes.subarray(0, count * rows);
  if (bits !== 16) return unpackBits(bytes, bits, count, rows, Math.ceil((bits * count) / 8));
  const words = aligned(bytes.subarray(0, 2 * count * rows), 2);
  swapBytes(words, 2);
  return new Uint16Array(words.buffer, words.byteOffset, count * rows);
}

/** A palette is red, green and blue for each index in turn. */
export function isColoured(palette: Uint8Array): boolean {
  return palette.some((value, i) => value !== palette[i - (i % 3)]);
}

export function throughPalette(indices: Pixels, palette: Uint8Array): Raster {
  const stride = isColoured(palette) ? 3 : 1;
  const values = new Uint8Array(stride * indices.length);
  for (let colour = 0; colour < stride; colour++)
    for (let i = 0; i < indices.length; i++) values[stride * i + colour] = palette[3 * indices[i] + colour];
  return { values, stride, colours: stride === 3 ? RGB : GREY };
}

/** A new array of the same type. */
export function like<T extends Pixels>(values: T, length: number): T {
  return new (values.constructor as new (length: number) => T)(length);
}
