/** Sums over the steps of tracks, once the common drift is removed, and the errors of figures made from them. */
import { type Clip, forEachClip, STEPS } from '../tracks/clips.js';
import type { Tracks } from '../tracks/tracks.js';

/** With d₀, d₁ and d₂ the steps of a track. The sums from `mobile` on leave out stuck particles. */
export const SUM = {
  /** The tracks, and the sums of the means of d² and of d⁴ over their steps. */
  tracks: 0,
  second: 1,
  fourth: 2,
  /** The tracks, and the sums of the mean of d², of (d₀·d₁ + d₁·d₂)/2 and of d₀·d₂. */
  mobile: 3,
  square: 4,
  lagOne: 5,
  lagTwo: 6,
  /** From here on, the mean step along one axis times each of `WAVES` waves across another. */
  flow: 7,
};

/** √2 cos πu, √2 cos 2πu and √2 sin 2πu, with u from 0 to 1 across the window. Shear and vortices project on them. */
const WAVES = 3;

/** A particle with less than this share of the mean square step is taken to be stuck. The rule ignores the steps' signs. */
const STUCK = 0.1;

/** Enough for a jackknife error good to about 13%, and prime, so that tracks numbered in even strides fill them all. */
const GROUPS = 31;
/** With fewer, a jackknife error is itself uncertain by over a quarter. */
const FEWEST_GROUPS = 8;
/** With as many clips, their scatter is measured in as many stretches of time. With fewer, it is measured in space. */
const STRETCHES = 24;
/** Along each of x and y. */
const TILES = 5;

export interface Figure {
  value: number;
  error: number;
  /** The independent groups behind the error. */
  groups: number;
}

/** The axis along which a flow runs, and the one across which it varies. */
export function axesOfFlow(mode: number, dimension: number): [along: number, across: number] {
  const pair = Math.floor(mode / WAVES);
  const across = Math.floor(pair / (dimension - 1));
  return [(across + 1 + (pair % (dimension - 1))) % dimension, across];
}

function meanSquare(steps: Float64Array, track: number): number {
  let total = 0;
  for (let at = 9 * track; at < 9 * track + 9; at++) total += steps[at] * steps[at];
  return total / STEPS;
}

/** Marks the tracks that move, and takes the mean of each of their steps from every track. Returns how many move. */
function removeDrift({ steps, count }: Clip, mobile: Uint8Array): number {
  let total = 0;
  for (let track = 0; track < count; track++) total += meanSquare(steps, track);
  const drift = new Float64Array(9);
  let moving = 0;
  for (let track = 0; track < count; track++) {
    mobile[track] = meanSquare(steps, track) > (STUCK * total) / count ? 1 : 0;
    if (!mobile[track]) continue;
    moving++;
    for (let k = 0; k < 9; k++) drift[k] += steps[9 * track + k];
  }
  for (let at = 0; at < 9 * count; at++) steps[at] -= drift[at % 9] / moving;
  return moving;
}

function dot(steps: Float64Array, a: number, b: number): number {
  return steps[a] * steps[b] + steps[a + 1] * steps[b + 1] + steps[a + 2] * steps[b + 2];
}

function add(terms: Float64Array, count: number, into: Float64Array, from: number): void {
  for (let k = 0; k < count; k++) into[from + k] += terms[k];
}

export class StepSums {
  readonly modes: number;
  readonly total: Float64Array;
  private readonly dimension: number;
  /**
   * The sums are grouped twice. Groups of tracks allow for the memory of each particle, and groups in time or space for
   * particles that move together, through a bond or the fluid.
   */
  private readonly byTrack: Float64Array;
  private readonly byTime: Float64Array;

  /** A step is `stride` frames, and about `budget` tracks are summed. */
  constructor(
    tracks: Tracks,
    readonly stride: number,
    budget: number,
  ) {
    const { frames } = tracks;
    this.dimension = frames.dimension;
    this.modes = WAVES * frames.dimension * (frames.dimension - 1);
    const width = SUM.flow + this.modes;
    this.total = new Float64Array(width);
    this.byTrack = new Float64Array(GROUPS * width);
    this.byTime = new Float64Array(GROUPS * width);
    forEachClip(tracks, stride, budget, (clip) => this.addClip(clip));
    for (let group = 0; group < GROUPS; group++) add(this.byTrack.subarray(group * width), width, this.total, 0);
  }

  /** The sums without each group in turn, for each grouping that has enough groups. */
  private leftOut: Float64Array[][] | undefined;

  /** A function of the sums, with the larger of its two jackknife errors. It is infinite if there are too few groups. */
  figure(of: (sums: Float64Array) => number): Figure {
    this.leftOut ??= [this.byTrack, this.byTime]
      .map((sums) => this.leaveOut(sums))
      .filter(({ length }) => length >= FEWEST_GROUPS);
    const value = of(this.total);
    const variances = this.leftOut.map(
      (rests) => rests.reduce((total, rest) => total + (of(rest) - value) ** 2, 0) * (1 - 1 / rests.length),
    );
    const error = variances.length > 0 ? Math.sqrt(Math.max(...variances)) : Infinity;
    return { value, error, groups: Math.min(GROUPS, ...this.leftOut.map(({ length }) => length)) };
  }

  private leaveOut(sums: Float64Array): Float64Array[] {
    const { total } = this;
    const rests: Float64Array[] = [];
    for (let at = 0; at < sums.length; at += total.length) {
      if (sums[at + SUM.mobile] === 0) continue;
      const rest = total.slice();
      for (let k = 0; k < rest.length; k++) rest[k] -= sums[at + k];
      rests.push(rest);
    }
    return rests;
  }

  private addClip(clip: Clip): void {
    const mobile = new Uint8Array(clip.count);
    if (removeDrift(clip, mobile) < 2) return;
    const { byTrack, byTime } = this;
    const terms = new Float64Array(this.total.length);
    const { middles, rank, of } = clip;
    for (let track = 0; track < clip.count; track++) {
      const used = mobile[track] ? terms.length : SUM.mobile;
      this.fillTerms(terms, clip, track);
      const tile = TILES * ((TILES * middles[3 * track]) | 0) + ((TILES * middles[3 * track + 1]) | 0);
      const inTime = terms.length * (of < STRETCHES ? tile : ((STRETCHES * rank) / of) | 0);
      const inTracks = terms.length * (clip.tracks[track] % GROUPS);
      add(terms, used, byTrack, inTracks);
      add(terms, used, byTime, inTime);
    }
  }

  private fillTerms(terms: Float64Array, { steps, middles }: Clip, track: number): void {
    const { dimension } = this;
    const at = 9 * track;
    const a = dot(steps, at, at);
    const b = dot(steps, at + 3, at + 3);
    const c = dot(steps, at + 6, at + 6);
    terms[SUM.tracks] = terms[SUM.mobile] = 1;
    terms[SUM.second] = terms[SUM.square] = (a + b + c) / STEPS;
    terms[SUM.fourth] = (a * a + b * b + c * c) / STEPS;
    terms[SUM.lagOne] = (dot(steps, at, at + 3) + dot(steps, at + 3, at + 6)) / 2;
    terms[SUM.lagTwo] = dot(steps, at, at + 6);
    for (let across = 0, to = SUM.flow; across < dimension; across++) {
      const cosine = Math.cos(Math.PI * middles[3 * track + across]);
      for (let turn = 1; turn < dimension; turn++) {
        const along = at + ((across + turn) % dimension);
        const step = (Math.SQRT2 * (steps[along] + steps[along + 3] + steps[along + 6])) / STEPS;
        terms[to++] = step * cosine;
        terms[to++] = step * (2 * cosine * cosine - 1);
        terms[to++] = step * 2 * cosine * Math.sqrt(1 - cosine * cosine);
      }
    }
  }
}
