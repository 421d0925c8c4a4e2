/** Short stretches of tracks: three steps in a row, of the particles that four frames have in common. */
import { type Frames, frameCount, positionCount, windowOf } from '../frames/frames.js';
import { stepBetween } from './step.js';
import { spreadStarts } from './times.js';
import type { Tracks } from './tracks.js';

/** The fewest that give the correlation of steps two apart, which localisation error does not touch. */
export const STEPS = 3;

/** The rows that are searched in each frame of the clips, for each track of the budget. It bounds the time on very large frames. */
const ROWS_PER_TRACK = 30;
const MOST_CLIPS = 250;
/** Links of our own need every frame between the ends of a step. This many positions are linked, at most. */
const MOST_LINKED = 100_000;
/** Along each of x and y. */
const PLACES = 6;

/** The tracks of one clip. Its arrays are used again for the next. */
export interface Clip {
  count: number;
  /** The number of each track. Links of our own have none, and get that of the part of the window that they are in. */
  tracks: Int32Array;
  /** Step s of track k along axis a is at 9k + 3s + a. In 2D, z is 0. */
  steps: Float64Array;
  /** At 3k + a: the point halfway between the ends of track k, from 0 to 1 across the window. */
  middles: Float64Array;
  /** Its rank in time, from 0 up to `of`. */
  rank: number;
  of: number;
}

/** Spreads numbers evenly over 0 to 1, whatever their pattern. */
const scrambled = (track: number): number => (Math.imul(track + 1, 0x9e3779b1) >>> 2) / 2 ** 30;

/** Adds track `k` of `rows`, unless it has a gap or a leap. */
function addTrack(clip: Clip, frames: Frames, frame: number, rows: Int32Array[], k: number): boolean {
  const { coordinates, dimension } = frames;
  const { steps, middles, count } = clip;
  for (let step = 0; step < STEPS; step++) {
    const to = rows[step + 1][k];
    if (to < 0 || !stepBetween(frames, frame, rows[step][k], to, steps, 9 * count + 3 * step)) return false;
  }
  const { origin, size } = windowOf(frames, frame);
  for (let axis = 0; axis < dimension; axis++) {
    const first = 9 * count + axis;
    const middle =
      coordinates[rows[0][k] * dimension + axis] + (steps[first] + steps[first + 3] + steps[first + 6]) / 2;
    const fraction = (middle - origin[axis]) / size[axis];
    middles[3 * count + axis] = fraction - Math.floor(fraction);
  }
  return true;
}

/** Visits clips spread over the run, which share no step and hold about `budget` tracks. A step is `stride` frames. */
export function forEachClip(tracks: Tracks, stride: number, budget: number, visit: (clip: Clip) => void): void {
  const { frames, numbers, runs } = tracks;
  const { offsets } = frames;
  const span = STEPS * stride;
  const perFrame = positionCount(frames) / frameCount(frames);
  const affordable = (numbers ? ROWS_PER_TRACK * budget : MOST_LINKED / span) / perFrame;
  // Two dozen clips or more let the scatter in time be measured.
  const wanted = Math.min(Math.max(24, Math.ceil(budget / perFrame)), MOST_CLIPS, Math.floor(affordable));
  const starts = spreadStarts(runs, span, Math.max(wanted, numbers || stride === 1 ? 1 : 0));
  const share = Math.min(1, budget / starts.length / perFrame);
  const room = Math.ceil(2 * share * perFrame) + 8;
  const [steps, middles] = [new Float64Array(9 * room), new Float64Array(3 * room)];
  const clip: Clip = { count: 0, tracks: new Int32Array(room), steps, middles, rank: 0, of: starts.length };
  for (const first of starts) {
    const chosen: number[] = [];
    for (let at = offsets[first]; at < offsets[first + 1] && chosen.length < room; at++) {
      if (scrambled(numbers?.[at] ?? at) < share) chosen.push(at);
    }
    const rows: Int32Array[] = [Int32Array.from(chosen)];
    for (let step = 0; step < STEPS; step++) {
      rows.push(tracks.follow(rows[step], first + step * stride, first + (step + 1) * stride));
    }
    clip.count = 0;
    for (let k = 0; k < chosen.length; k++) {
      if (!addTrack(clip, frames, first, rows, k)) continue;
      const place = PLACES * ((PLACES * middles[3 * clip.count]) | 0) + ((PLACES * middles[3 * clip.count + 1]) | 0);
      clip.tracks[clip.count++] = numbers?.[chosen[k]] ?? place;
    }
    visit(clip);
    clip.rank++;
  }
}
