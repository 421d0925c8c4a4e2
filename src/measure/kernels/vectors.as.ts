/**
 * Vectors with an entry for each feature. A particle touches few features, so each operation visits only the *blocks* of
 * four entries that have been marked since the last `clearMarks`.
 */
import { get, getInteger, setInteger } from '../../base/memory.as';

/** A byte for each block, and the offsets in bytes of those that are marked, in order. */
let marks: usize = 0;
let markBytes: i32 = 0;
export let blocks: usize = 0;
export let blockCount: i32 = 0;

/** Takes 3 bytes for each entry of a vector, and 32 more, from `room`. */
export function useBlocks(room: usize, stride: i32): void {
  markBytes = ((stride >> 2) + 15) & ~15;
  marks = room;
  blocks = room + usize(markBytes);
}

/** Marks the entries from `first` to `last`, which are at most four. */
export function mark(first: i32, last: i32): void {
  store<u8>(marks + usize(first >> 2), 255);
  store<u8>(marks + usize(last >> 2), 255);
}

export function markAll(first: i32, count: i32): void {
  for (let block = first >> 2; block <= (first + count - 1) >> 2; block++) store<u8>(marks + usize(block), 255);
}

/** Marks and lists entries that lie beyond all that are listed. */
export function appendBlocks(first: i32, count: i32): void {
  for (let block = first >> 2; block <= (first + count - 1) >> 2; block++) {
    if (load<u8>(marks + usize(block)) === 0) setInteger(blocks, blockCount++, 32 * block);
    store<u8>(marks + usize(block), 255);
  }
}

export function listBlocks(): void {
  let found = 0;
  for (let at = 0; at < markBytes; at += 16) {
    for (let left = i8x16.bitmask(v128.load(marks + usize(at))); left !== 0; left &= left - 1)
      setInteger(blocks, found++, 32 * (at + ctz(left)));
  }
  blockCount = found;
}

/** Lists each block again, `shift` bytes on: for a vector that is two vectors end to end. */
export function listTwice(shift: i32): void {
  for (let n = 0; n < blockCount; n++) setInteger(blocks, blockCount + n, getInteger(blocks, n) + shift);
  blockCount *= 2;
}

export function clearMarks(): void {
  for (let at = 0; at < markBytes; at += 16) v128.store(marks + usize(at), i32x4.splat(0));
}

export function addPair(at: usize, terms: v128): void {
  v128.store(at, f64x2.add(v128.load(at), terms));
}

/** Two entries, which are left at zero. */
export function take(at: usize): v128 {
  const entries = v128.load(at);
  v128.store(at, f64x2.splat(0));
  return entries;
}

export function lanesAdded(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** sum += scale × vector, which is left at zero. */
export function moveScaled(sum: usize, vector: usize, scale: f64): void {
  const factor = f64x2.splat(scale);
  for (let n = 0, count = blockCount, list = blocks; n < count; n++) {
    const at = usize(getInteger(list, n));
    addPair(sum + at, f64x2.mul(factor, take(vector + at)));
    addPair(sum + at + 16, f64x2.mul(factor, take(vector + at + 16)));
  }
}

export function dot(a: usize, b: usize): f64 {
  let sum = f64x2.splat(0);
  for (let n = 0, count = blockCount, list = blocks; n < count; n++) {
    const at = usize(getInteger(list, n));
    const low = f64x2.mul(v128.load(a + at), v128.load(b + at));
    sum = f64x2.add(sum, f64x2.add(low, f64x2.mul(v128.load(a + at, 16), v128.load(b + at, 16))));
  }
  return lanesAdded(sum);
}

/** sum += scale × vector, in the first `count` blocks. */
function addBlocks(sum: usize, vector: usize, scale: f64, count: i32): void {
  const factor = f64x2.splat(scale);
  for (let n = 0, list = blocks; n < count; n++) {
    const at = usize(getInteger(list, n));
    addPair(sum + at, f64x2.mul(factor, v128.load(vector + at)));
    addPair(sum + at + 16, f64x2.mul(factor, v128.load(vector + at, 16)));
  }
}

/** matrix += scale × v vᵀ, in the lower triangle. Its rows are `width` entries apart. */
export function addOuter(matrix: usize, width: i32, vector: usize, scale: f64): void {
  for (let n = 0; n < blockCount; n++) {
    const first = getInteger(blocks, n) >> 3;
    for (let k = first; k < first + 4; k++) {
      const entry = get(vector, k);
      if (entry !== 0) addBlocks(matrix + 8 * usize(k * width), vector, scale * entry, n + 1);
    }
  }
}

export function addScaled(sum: usize, vector: usize, scale: f64): void {
  addBlocks(sum, vector, scale, blockCount);
}
