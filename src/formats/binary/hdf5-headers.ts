/** What the library does not tell of an HDF5 file, read from its bytes by the format's specification. */
import { latin1, viewOf } from '../bytes.js';

const SIGNATURE = '\x89HDF\r\n\x1a\n';
const [FILL_VALUE, CONTINUATION] = [0x05, 0x10];

/** A header may continue in itself, so the search is bounded. */
const MAX_BLOCKS = 1000;

/** Where the superblock is. Addresses count from there. */
function baseOf(bytes: Uint8Array): number {
  return [0, 512, 1024, 2048].find((at) => latin1(bytes, at, at + 8) === SIGNATURE) ?? 0;
}

/** How a writer has the file open, or had when it was stopped. Only version 3 of the superblock records that. */
export function writerOf(bytes: Uint8Array): 'swmr' | 'exclusive' | undefined {
  const base = baseOf(bytes);
  const flags = bytes[base + 8] === 3 ? bytes[base + 11] : 0;
  return flags & 4 ? 'swmr' : flags & 1 ? 'exclusive' : undefined;
}

/** The type and the body of each message in the header of the object at this address. */
function* messagesAt(bytes: Uint8Array, address: number): Generator<[number, Uint8Array]> {
  const base = baseOf(bytes);
  const numberAt = (at: number, size: number) =>
    bytes.subarray(at, at + size).reduceRight((sum, byte) => 256 * sum + byte, 0);
  const start = base + address;
  const isOld = latin1(bytes, start, start + 4) !== 'OHDR';
  const flags = bytes[start + 5];
  const sizeAt = start + 6 + (flags & 0x20 ? 16 : 0) + (flags & 0x10 ? 4 : 0);
  const sizeBytes = 1 << (flags & 3);
  const blocks = [isOld ? [start + 16, numberAt(start + 8, 4)] : [sizeAt + sizeBytes, numberAt(sizeAt, sizeBytes)]];
  const [typeBytes, headBytes] = isOld ? [2, 8] : [1, flags & 4 ? 6 : 4];
  for (let block = 0; block < Math.min(blocks.length, MAX_BLOCKS); block++) {
    const [from, length] = blocks[block];
    for (let at = from; at + headBytes <= Math.min(from + length, bytes.length); ) {
      const [type, size, body] = [numberAt(at, typeBytes), numberAt(at + typeBytes, 2), at + headBytes];
      if (type === CONTINUATION) {
        const [next, nextLength] = [base + numberAt(body, 8), numberAt(body + 8, 8)];
        // A new block has a signature before its messages, and a checksum after them.
        blocks.push(isOld ? [next, nextLength] : [next + 4, nextLength - 8]);
      }
      yield [type, bytes.subarray(body, body + size)];
      at = body + size;
    }
  }
}

/** The bytes of the fill value that the writer gave the dataset at this address, if it gave one. */
export function fillBytesAt(bytes: Uint8Array, address: number): Uint8Array | undefined {
  for (const [type, body] of messagesAt(bytes, address)) {
    if (type !== FILL_VALUE) continue;
    const [defined, sizeAt] = body[0] < 3 ? [body[3], 4] : [body[1] & 0x20, 2];
    if (!defined || body.length <= sizeAt + 4) return undefined;
    return body.subarray(sizeAt + 4, sizeAt + 4 + viewOf(body).getUint32(sizeAt, true));
  }
  return undefined;
}
