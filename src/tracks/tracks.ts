/** Which position in one frame is which in a later one: by the file's track numbers, or else by linking. */
import type { Frames } from '../frames/frames.js';
import { linkFrame, type Search } from './link.js';
import { probesOf, searchFor } from './search.js';
import { stepBetween } from './step.js';
import { type Run, runsOf } from './times.js';

/** In units of the longest step that we would link. */
const LEAP = 1.5;

/** Frames are linked only when they are asked for, so a bounded sample costs a bounded time. */
export class Tracks {
  private readonly known = new Map<number, Int32Array | undefined>();
  private readonly hasNext: Uint8Array;

  constructor(
    readonly frames: Frames,
    readonly runs: Run[],
    /** The file's track numbers, or undefined if the links are our own. */
    readonly numbers: Int32Array | undefined,
    /** Present if steps are well below the distance between neighbours, as in video. */
    readonly search: Search | undefined,
  ) {
    this.hasNext = new Uint8Array(frames.labels.length);
    for (const { first, last } of runs) this.hasNext.fill(1, first, last);
  }

  /** For each position of `frame` in turn, its position in the next frame, or −1. Undefined if a gap follows. */
  links(frame: number): Int32Array | undefined {
    if (!this.hasNext[frame]) return undefined;
    if (this.known.has(frame)) return this.known.get(frame);
    const { frames, numbers, search } = this;
    const [first, end] = frames.offsets.subarray(frame, frame + 2);
    const links = numbers
      ? this.follow(
          new Int32Array(end - first).map((_, row) => first + row),
          frame,
          frame + 1,
        )
      : search && linkFrame(frames, frame, search);
    this.known.set(frame, links);
    return links;
  }

  /** Whether the step at `at` is far too long for a video, and so a tracker's mistake. */
  isLeap(steps: Float64Array, at: number): boolean {
    if (!this.search || !this.numbers) return false;
    const { drift, longest } = this.search;
    let squared = 0;
    for (let axis = 0; axis < drift.length; axis++) squared += (steps[at + axis] - drift[axis]) ** 2;
    return squared > (LEAP * longest) ** 2;
  }

  /** Where these positions of `frame` are in a `later` frame of its run. −1 stands for none, in both. */
  follow(positions: Int32Array, frame: number, later: number): Int32Array {
    const { offsets } = this.frames;
    if (this.numbers) return byNumber(this.numbers, positions, offsets[frame], offsets[later], offsets[later + 1]);
    const reached = positions.slice();
    for (let at = frame; at < later; at++) {
      const links = this.links(at);
      if (!links) return reached.fill(-1);
      for (let k = 0; k < reached.length; k++) if (reached[k] >= 0) reached[k] = links[reached[k] - offsets[at]];
    }
    return reached;
  }
}

/** `positions` are in the frame that begins at `own`, and are sought from `first` up to `end`. */
function byNumber(numbers: Int32Array, positions: Int32Array, own: number, first: number, end: number): Int32Array {
  const reached = new Int32Array(positions.length).fill(-1);
  const sought = new Map<number, number>();
  // Most files keep their particles in order, so each is first sought where the one before it suggests.
  let shift = first - own;
  for (let k = 0; k < positions.length; k++) {
    const track = positions[k] < 0 ? -1 : numbers[positions[k]];
    if (track < 0) continue;
    const guess = positions[k] + shift;
    const last = Math.min(end - 1, guess + 2);
    let at = Math.max(first, guess - 2);
    while (at <= last && numbers[at] !== track) at++;
    if (at > last) sought.set(track, k);
    else {
      reached[k] = at;
      shift = at - positions[k];
    }
  }
  for (let at = first; at < end && sought.size > 0; at++) {
    const k = sought.get(numbers[at]);
    if (k !== undefined) reached[k] = at;
  }
  return reached;
}

/** Why particles cannot be followed, as a sentence. */
export interface NoTracks {
  reason: string;
}

const CACHE = new WeakMap<Float64Array, { of: Frames; tracks: Tracks | NoTracks }>();

/** The same positions give the same object, so the links that one analysis has made serve the next. */
export function tracksOf(frames: Frames): Tracks | NoTracks {
  const cached = CACHE.get(frames.coordinates);
  const parts = ['offsets', 'labels', 'times', 'tracks', 'window', 'windows'] as const;
  if (cached && parts.every((part) => cached.of[part] === frames[part])) return cached.tracks;
  const tracks = findTracks(frames);
  CACHE.set(frames.coordinates, { of: frames, tracks });
  return tracks;
}

function findTracks(frames: Frames): Tracks | NoTracks {
  const runs = runsOf(frames);
  const search = searchFor(frames, runs);
  const numbered = frames.tracks && new Tracks(frames, runs, frames.tracks, search);
  if (numbered && (!search || agrees(numbered, search))) return numbered;
  if (search) return new Tracks(frames, runs, undefined, search);
  const cause = frames.labels.length > 1 ? 'the frames are too far apart, or too few, to link' : 'only one frame';
  return { reason: `The data have no tracks, and ${cause}.` };
}

/** False where the numbers follow no particle, as the numbers of rows do not. */
function agrees(tracks: Tracks, { drift, longest }: Search): boolean {
  const step = new Float64Array(3);
  let balance = 0;
  for (const { frame, positions } of probesOf(tracks.frames, tracks.runs)) {
    for (const [k, to] of tracks.follow(Int32Array.from(positions), frame, frame + 1).entries()) {
      const found = to >= 0 && stepBetween(tracks.frames, frame, positions[k], to, step);
      balance += found && Math.hypot(...drift.map((mean, axis) => step[axis] - mean)) <= longest ? 1 : -1;
    }
  }
  return balance > 0;
}
