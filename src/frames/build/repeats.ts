/** Positions that occur again exactly. They carry nothing new, and would make every error bar too small. */
import type { Warning } from '../../base/errors.js';
import { sum } from '../../base/numbers.js';
import type { Gathered } from './blocks.js';
import { removeMarked } from './confine.js';

type Positions = Pick<Gathered, 'coordinates' | 'offsets' | 'dimension'>;

/** A frame with fewer positions, rounded to whole pixels, may well come again by chance. */
const FEWEST_ALONE = 4;
/** Such frames are compared in runs that hold this many positions. */
const FEWEST_IN_A_RUN = 16;

/** Four positions of a frame are sought in the rest of it, before all are compared. */
function mayHaveTwins({ coordinates, offsets, dimension }: Positions, frame: number): boolean {
  const [from, count] = [offsets[frame], offsets[frame + 1] - offsets[frame]];
  const probes = [0, 1, 2, 3].map((probe) => (from + Math.floor((probe * count) / 4)) * dimension);
  const [a, b, c, d] = probes.map((own) => coordinates[own]);
  for (let at = from * dimension, end = (from + count) * dimension; at < end; at += dimension) {
    const x = coordinates[at];
    if (x !== a && x !== b && x !== c && x !== d) continue;
    for (const own of probes)
      if (at !== own && x === coordinates[own] && coordinates[at + 1] === coordinates[own + 1]) return true;
  }
  return false;
}

/** The later copies of a frame's positions, if at least half of these have any. A few are for `close-pairs` to report. */
function twinsIn({ coordinates, offsets, dimension }: Positions, frame: number): number[] {
  const compare = (a: number, b: number) =>
    coordinates[a] - coordinates[b] ||
    coordinates[a + 1] - coordinates[b + 1] ||
    coordinates[a + dimension - 1] - coordinates[b + dimension - 1];
  const count = offsets[frame + 1] - offsets[frame];
  const sorted = Array.from({ length: count }, (_, k) => (offsets[frame] + k) * dimension).sort(compare);
  const isCopy = sorted.map((at, k) => k > 0 && compare(at, sorted[k - 1]) === 0);
  const copies = sorted.filter((_, k) => isCopy[k]);
  const copied = isCopy.filter((copy, k) => copy && !isCopy[k - 1]).length;
  return 2 * copied >= count - copies.length ? copies : [];
}

/** Keeps one of each position in frames whose rows come twice or more. */
export function removeRepeatedRows(data: Gathered): Warning[] {
  const frames = data.offsets.length - 1;
  const copies: number[][] = [];
  for (let frame = 0; frame < frames; frame++) {
    const twins = mayHaveTwins(data, frame) ? twinsIn(data, frame) : [];
    if (twins.length > 0) copies.push(twins);
  }
  const [rows, touched] = [sum(copies.map(({ length }) => length)), copies.length];
  // One small frame among sound ones may have been typed so.
  if (touched < frames && rows < FEWEST_IN_A_RUN) return [];
  for (const twins of copies) for (const at of twins) data.coordinates[at] = Number.NaN;
  removeMarked(data);
  const message =
    `In ${touched} of ${frames} frames each position occurs twice or more, as when a table is joined to a copy of itself. ` +
    `Each was counted once, which left out ${rows} rows.`;
  return [{ code: 'repeated-frames', message }];
}

/** The last step of MurmurHash3. */
function mix(word: number): number {
  const a = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const b = Math.imul(a ^ (a >>> 13), 0xc2b2ae35);
  return b ^ (b >>> 16);
}

/** Two words for each frame, which depend on its positions but not on their order. */
function hashesOf({ coordinates, offsets, dimension }: Positions): Int32Array {
  const words = new Int32Array(coordinates.buffer, coordinates.byteOffset, 2 * coordinates.length);
  const hashes = new Int32Array(2 * (offsets.length - 1));
  for (let frame = 0; frame < offsets.length - 1; frame++) {
    const own = words.subarray(2 * dimension * offsets[frame], 2 * dimension * offsets[frame + 1]);
    hashInto(hashes, 2 * frame, own, 2 * dimension);
  }
  return hashes;
}

/** Each position has `size` words. */
function hashInto(hashes: Int32Array, place: number, words: Int32Array, size: number): void {
  let first = 0;
  let second = 0;
  for (let at = 0; at < words.length; at += size) {
    let hash = 1;
    for (let k = at; k < at + size; k += 2) {
      // A zero may have either sign.
      const high = words[k + 1] << 1 === 0 ? 0 : words[k + 1];
      hash = Math.imul(
        (Math.imul(hash, 0x9e3779b1) + high) ^ (hash >>> 15) ^ Math.imul(words[k], 0x27d4eb2f),
        0x85ebca6b,
      );
    }
    const mixed = mix(hash);
    first = (first + mixed) | 0;
    second = (second + Math.imul(mixed, hash | 1)) | 0;
  }
  hashes[place] = first;
  hashes[place + 1] = second;
}

/**
 * The frames whose positions are those of an earlier frame. `seen` holds the hashes of the frames so far, and may be
 * carried from one set of frames to the next.
 */
export function repeatedFrames(data: Positions, seen = new Set<number>()): Set<number> {
  const { offsets } = data;
  const frames = offsets.length - 1;
  const hashes = hashesOf(data);
  const repeated = new Set<number>();
  for (let frame = 0; frame < frames; frame++) {
    const count = offsets[frame + 1] - offsets[frame];
    if (count === 0) continue;
    const wanted = offsets[frame] + (count < FEWEST_ALONE ? FEWEST_IN_A_RUN : count);
    if (wanted > offsets[frames]) continue;
    let [first, second, end] = [0, 0, frame];
    for (; offsets[end] < wanted; end++) {
      first = mix(first) ^ hashes[2 * end];
      second = mix(second) ^ hashes[2 * end + 1];
    }
    const key = first * 2 ** 21 + (second >>> 11);
    if (seen.has(key)) for (let each = frame; each < end; each++) repeated.add(each);
    else seen.add(key);
  }
  return repeated;
}

/** Empties the frames that repeat an earlier one. `nameOf` names a frame for the message. */
export function emptyRepeatedFrames(data: Gathered, nameOf: (frame: number) => string): Warning[] {
  const { coordinates, offsets, dimension } = data;
  const repeated = repeatedFrames(data);
  if (repeated.size === 0) return [];
  for (const frame of repeated)
    coordinates.fill(Number.NaN, offsets[frame] * dimension, offsets[frame + 1] * dimension);
  removeMarked(data);
  const [first] = repeated;
  const message =
    `${repeated.size} of ${offsets.length - 1} frames repeat the positions of an earlier frame exactly, and were left out. ` +
    `The first is ${nameOf(first)}. That happens when a file is given twice, a run is restarted or a video repeats its pictures.`;
  return [{ code: 'repeated-frames', message }];
}
