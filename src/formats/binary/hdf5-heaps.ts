/**
 * HDF5 keeps text of varying length in heaps, which the library trusts: a damaged size can keep it in a loop for ever,
 * or make it take gigabytes. So the sizes are checked here first.
 */
import { viewOf } from '../bytes.js';
import { damaged } from './numbers.js';

/** "GCOL" */
const HEAP_MARK = 0x47434f4c;

/** A heap has a header of 16 bytes, and so has each of its objects. Object 0 is its free space. */
function checkObjects(view: DataView, heap: number, end: number, name: string): void {
  for (let at = heap + 16; at + 16 <= end; ) {
    const length = view.getUint32(at + 8, true);
    const step = view.getUint16(at, true) === 0 ? length : 16 + 8 * Math.ceil(length / 8);
    if (step < 16 || at + step > end) throw damaged(name, at, 'a heap of text is invalid');
    at += step;
  }
}

/** A reference is a length, the address of a heap, and the 16-bit number of an object there. */
function checkReferences(view: DataView, heaps: Set<number>, name: string): void {
  const longest = Math.max(view.byteLength, 2 ** 24);
  for (let at = 0; at + 16 <= view.byteLength; at++) {
    if (view.getUint32(at + 8) !== 0 || view.getUint32(at, true) <= longest || view.getUint16(at + 14) !== 0) continue;
    if (view.getUint16(at + 12) !== 0 && heaps.has(view.getUint32(at + 4, true))) {
      throw damaged(name, at, 'a text claims to be longer than the file');
    }
  }
}

export function checkHeaps(bytes: Uint8Array, name: string): void {
  const view = viewOf(bytes);
  const heaps = new Set<number>();
  const first = HEAP_MARK >> 24;
  for (let at = bytes.indexOf(first); at >= 0 && at + 16 <= bytes.length; at = bytes.indexOf(first, at + 1)) {
    const end = at + view.getUint32(at + 8, true);
    // Other data may hold the mark by chance, but hardly with the version and a size that fits.
    if (view.getUint32(at) !== HEAP_MARK || bytes[at + 4] !== 1 || end > bytes.length) continue;
    checkObjects(view, at, end, name);
    heaps.add(at);
    at = Math.max(at, end - 1);
  }
  if (heaps.size > 0) checkReferences(view, heaps, name);
}
