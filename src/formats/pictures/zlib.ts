/** Unpacks a zlib stream where the platform has no faster way. */
import { unzlibSync } from 'fflate';
import { viewOf } from '../bytes.js';

const MODULUS = 65521;
/** The sums stay below 2³¹ for this many bytes. */
const RUN = 3800;

function adler32(bytes: Uint8Array): number {
  let [a, b] = [1, 0];
  for (let at = 0; at < bytes.length; a %= MODULUS, b %= MODULUS) {
    for (const end = Math.min(at + RUN, bytes.length); at < end; at++) {
      a += bytes[at];
      b += a;
    }
  }
  return b * 2 ** 16 + a;
}

/** fflate drops what does not fit, and tests no checksum. A writer may pad the stream, by a few bytes. */
export function inflate(packed: Uint8Array, size: number): Uint8Array {
  const bytes = unzlibSync(packed, { out: new Uint8Array(size) });
  const checksum = adler32(bytes);
  for (let at = packed.length - 4; at >= Math.max(0, packed.length - 12); at--)
    if (viewOf(packed).getUint32(at) === checksum) return bytes;
  throw new Error('The checksum is wrong.');
}
