/** Short stretches of tracks: three steps in a row, of the particles that four frames have in common. */
import { type Frames, frameCount, positionCount, windowOf } from '../frames/frames.js';
import { edgeVectors, type Window } from '../frames/window/window.js';

/** The fewest that give the correlation of steps two apart, which localisation error does not touch. */
export const STEPS = 3;

/** The rows that are searched in each frame of the clips, for each track of the budget. It bounds the time on very large frames. */
const ROWS_PER_TRACK = 30;
const MOST_CLIPS = 250;

/** The tracks of one clip. Its arrays are used again for the next. */
export interface Clip {
  count: number;
  tracks: Int32Array;
  /** Step s of track k along axis a is at 9k + 3s + a. In 2D, z is 0. */
  steps: Float64Array;
  /** At 3k + a: the point halfway between the ends of track k, from 0 to 1 across the window. */
  middles: Float64Array;
  /** Its rank in time, from 0 up to `of`. */
  rank: number;
  of: number;
}

/** Spreads track numbers evenly over 0 to 2³⁰, whatever their pattern. */
const scrambled = (track: number): number => Math.imul(track + 1, 0x9e3779b1) >>> 2;

/** A hash table from the tracks of a clip's first frame to their rows in each of its frames. */
class Linker {
  /** Track k has its rows from 4k on, with −1 where it is absent. */
  readonly rows: Int32Array;
  count = 0;
  private readonly table: Int32Array;

  /** Follows at most `room` tracks, of those whose scrambled number is below `limit`. */
  constructor(
    private readonly tracks: Int32Array,
    private readonly room: number,
    private readonly limit: number,
  ) {
    this.rows = new Int32Array(4 * room);
    this.table = new Int32Array(2 ** Math.ceil(Math.log2(4 * room)));
  }

  clear(): void {
    this.table.fill(-1);
    this.rows.fill(-1);
    this.count = 0;
  }

  /** Enters the rows of the clip's frame of this `rank`. Only the first frame adds tracks. */
  enter(from: number, to: number, rank: number): void {
    const { tracks, rows, table, limit, room } = this;
    const mask = table.length - 1;
    for (let row = from; row < to; row++) {
      const track = tracks[row];
      const hash = scrambled(track);
      if (hash > limit || track < 0) continue;
      let slot = (hash ^ (hash >> 13)) & mask;
      while (table[slot] >= 0 && tracks[rows[4 * table[slot]]] !== track) slot = (slot + 1) & mask;
      if (table[slot] < 0 && rank === 0 && this.count < room) table[slot] = this.count++;
      if (table[slot] >= 0) rows[4 * table[slot] + rank] = row;
    }
  }
}

/**
 * Adds the track whose rows start at `at`, by the minimum image. It is left out if it has a gap, or leaps over half of an
 * open window, as wrapped coordinates do.
 */
function addTrack(
  clip: Clip,
  frames: Frames,
  rows: Int32Array,
  at: number,
  window: Window,
  edges: number[][],
): boolean {
  if ((rows[at + 1] | rows[at + 2] | rows[at + 3]) < 0) return false;
  const { coordinates, dimension } = frames;
  const { steps, middles, count } = clip;
  for (let step = 0; step < STEPS; step++) {
    const to = 9 * count + 3 * step;
    for (let axis = 0; axis < dimension; axis++) {
      steps[to + axis] =
        coordinates[rows[at + step + 1] * dimension + axis] - coordinates[rows[at + step] * dimension + axis];
    }
    for (let axis = dimension - 1; axis >= 0; axis--) {
      if (2 * Math.abs(steps[to + axis]) < window.size[axis]) continue;
      if (!window.periodic[axis]) return false;
      const turns = Math.round(steps[to + axis] / window.size[axis]);
      for (let k = 0; k <= axis; k++) steps[to + k] -= turns * edges[axis][k];
    }
  }
  for (let axis = 0; axis < dimension; axis++) {
    const first = 9 * count + axis;
    const middle = coordinates[rows[at] * dimension + axis] + (steps[first] + steps[first + 3] + steps[first + 6]) / 2;
    const fraction = (middle - window.origin[axis]) / window.size[axis];
    middles[3 * count + axis] = fraction - Math.floor(fraction);
  }
  return true;
}

/** Visits clips spread over the run, which share no step and hold about `budget` tracks. A step is `stride` frames. */
export function forEachClip(frames: Frames, stride: number, budget: number, visit: (clip: Clip) => void): void {
  const { tracks, offsets } = frames;
  const span = STEPS * stride;
  const possible = Math.floor((frameCount(frames) - 1) / span);
  if (!tracks || possible < 1) return;
  const longest = ROWS_PER_TRACK * budget;
  const perFrame = Math.min(longest, positionCount(frames) / frameCount(frames));
  // Two dozen clips or more let the scatter in time be measured.
  const wanted = Math.min(Math.max(24, Math.ceil(budget / perFrame)), Math.floor(longest / perFrame));
  const of = Math.min(possible, MOST_CLIPS, wanted);
  const share = Math.min(1, budget / of / perFrame);
  const room = Math.ceil(2 * share * perFrame) + 8;
  const linker = new Linker(tracks, room, Math.floor(share * (2 ** 30 - 1)));
  const [steps, middles] = [new Float64Array(9 * room), new Float64Array(3 * room)];
  const clip: Clip = { count: 0, tracks: new Int32Array(room), steps, middles, rank: 0, of };
  for (; clip.rank < of; clip.rank++) {
    const first = span * Math.floor((clip.rank * possible) / of);
    linker.clear();
    for (let rank = 0; rank <= STEPS; rank++) {
      const frame = first + rank * stride;
      linker.enter(offsets[frame], Math.min(offsets[frame + 1], offsets[frame] + longest), rank);
    }
    const window = windowOf(frames, first);
    const edges = edgeVectors(window);
    clip.count = 0;
    for (let at = 0; at < 4 * linker.count; at += 4) {
      if (addTrack(clip, frames, linker.rows, at, window, edges)) clip.tracks[clip.count++] = tracks[linker.rows[at]];
    }
    visit(clip);
  }
}
