import { zlibSync } from 'fflate';
import { encode, joined } from '../bytes.js';
import { crc32 } from './crc32.js';

const SIGNATURE = Uint8Array.of(137, 80, 78, 71, 13, 10, 26, 10);

const word = (value: number) => Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);

function chunk(type: string, ...data: Uint8Array[]): Uint8Array {
  const body = joined([encode(type), ...data]);
  return joined([word(body.length - 4), body, word(crc32(body))]);
}

/** A small picture of one grey byte for each pixel. */
export function pngBytes(pixels: Uint8Array, width: number): Uint8Array {
  const height = pixels.length / width;
  // Each row starts with its filter, which is none.
  const rows = new Uint8Array((width + 1) * height);
  for (let y = 0; y < height; y++) rows.set(pixels.subarray(y * width, (y + 1) * width), y * (width + 1) + 1);
  const header = chunk('IHDR', word(width), word(height), Uint8Array.of(8, 0, 0, 0, 0));
  return joined([SIGNATURE, header, chunk('IDAT', zlibSync(rows)), chunk('IEND')]);
}
