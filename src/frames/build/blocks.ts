/// <reference lib="es2024.arraybuffer" />
/** The blocks in which rows wait until they are all read. */
import type { Frames } from '../frames.js';

export type Gathered = Pick<Frames, 'dimension' | 'coordinates' | 'offsets' | 'tracks' | 'types' | 'radii'>;

/** About a megabyte: large enough that blocks are few, and small enough that a part-filled one wastes little. */
export const BLOCK_ROWS = 2 ** 15;

type Column = Float64Array | Float32Array | Int32Array | Uint16Array;

/** A full block's values: one number if they are all equal, or else a buffer that can give its memory back. */
export type Stored = number | ArrayBuffer;

function isConstant(words: Int32Array): boolean {
  for (let at = 2; at < words.length; at++) if (words[at] !== words[at - 2]) return false;
  return true;
}

export function store(column: Column): Stored {
  if (column.subarray(0, 4).every((value) => value === column[0]) && isConstant(new Int32Array(column.buffer)))
    return column[0];
  const buffer = new ArrayBuffer(column.byteLength, { maxByteLength: column.byteLength });
  new Uint8Array(buffer).set(new Uint8Array(column.buffer));
  return buffer;
}

export function restore(stored: Stored, column: Column): void {
  if (typeof stored === 'number') {
    column.fill(stored);
  } else {
    new Uint8Array(column.buffer).set(new Uint8Array(stored));
    // Waiting for the garbage collector would double the peak memory.
    stored.resize?.(0);
  }
}

export function newBlock() {
  return {
    xy: new Float64Array(2 * BLOCK_ROWS),
    z: new Float64Array(BLOCK_ROWS),
    frame: new Int32Array(BLOCK_ROWS),
    track: new Int32Array(BLOCK_ROWS),
    type: new Uint16Array(BLOCK_ROWS),
    radius: new Float32Array(BLOCK_ROWS),
  };
}

type Block = ReturnType<typeof newBlock>;

/** The whole numbers of a stored column, which stays as it is. */
export function integersOf(stored: Stored): Int32Array {
  return typeof stored === 'number' ? new Int32Array(BLOCK_ROWS).fill(stored) : new Int32Array(stored);
}

/** Likewise for coordinates. */
export function numbersOf(stored: Stored, length: number): Float64Array {
  return typeof stored === 'number' ? new Float64Array(length).fill(stored) : new Float64Array(stored);
}

/** One step of a counting sort: `next[frame]` is where that frame's next position goes, or −1 to leave it out. */
export function scatter(block: Block, rows: number, next: Int32Array, firstTracks: Int32Array, into: Gathered): void {
  const { coordinates, dimension, tracks, types, radii } = into;
  const { xy, z, frame, track, type, radius } = block;
  for (let row = 0; row < rows; row++) {
    const to = next[frame[row]];
    if (to < 0) continue;
    next[frame[row]] = to + 1;
    coordinates[dimension * to] = xy[2 * row];
    coordinates[dimension * to + 1] = xy[2 * row + 1];
    if (dimension === 3) coordinates[3 * to + 2] = z[row];
    if (tracks) tracks[to] = track[row] < 0 ? -1 : (track[row] + firstTracks[frame[row]]) & 0x7fffffff;
    if (types) types[to] = type[row];
    if (radii) radii[to] = radius[row];
  }
}
