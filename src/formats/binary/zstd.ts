/** Zstandard, within the size that the data are said to have. The library's own `decompress` sets no bound. */
import { Decompress } from 'fzstd';
import { joined, viewOf } from '../bytes.js';

/** The most that zstd itself allows by default. The decoder takes this memory before it reads a block. */
const MAX_WINDOW_BYTES = 2 ** 27;

/** From the frame's header: a power of two, or the size of the content if that is a single segment. */
function windowBytes(packed: Uint8Array): number {
  const flags = packed[4];
  if (!(flags & 0x20)) return 2 ** (10 + (packed[5] >> 3));
  const sizeAt = 5 + [0, 1, 2, 4][flags & 3];
  return flags >> 6 < 2 ? 0 : viewOf(packed).getUint32(sizeAt, true);
}

export function unzstd(packed: Uint8Array, size: number): Uint8Array {
  const tooLarge = () => new Error(`a page holds more than the ${size} bytes that its header states`);
  if (windowBytes(packed) > Math.max(size, MAX_WINDOW_BYTES)) throw tooLarge();
  const blocks: Uint8Array[] = [];
  let unpacked = 0;
  new Decompress((block) => {
    unpacked += block.length;
    if (unpacked > size) throw tooLarge();
    blocks.push(block);
  }).push(packed, true);
  return joined(blocks);
}
