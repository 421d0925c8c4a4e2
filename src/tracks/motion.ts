/** What the steps of single particles show: their diffusion, their drift, and what the camera adds (Berglund, 2010). */
import type { Estimate } from '../base/progress.js';
import { type Frames, spacingOf } from '../frames/frames.js';
import { stepBetween } from './step.js';
import { frameInterval, type Run } from './times.js';
import { type NoTracks, type Tracks, tracksOf } from './tracks.js';
import { stretchesOf } from './visit.js';

/** Lengths are in the working unit, and the unit of time is the time between frames. */
export interface Motion {
  /** Whether pairfit linked the positions itself. */
  linked: boolean;
  /** The time between frames, in the file's own numbers or times. */
  interval: number;
  /** How many steps were measured. */
  steps: number;
  /** On each axis: D, the mean step, and s² = σ² − D t_e/3. x and y share one D and one s². */
  diffusion: Estimate[];
  drift: Estimate[];
  netVariance: Estimate[];
  /** Why s² is not taken to be the camera's, if it is not. */
  doubt?: string;
}

/** The positions that are followed. They give s² to about 2% of the blur of a full exposure. */
export const FOLLOWED = 250_000;
/** Enough to see that frames are no video. */
const FIRST_LOOK = 5000;

/** Steps from 0 to 3 frames apart are multiplied. */
const LAGS = 4;
/** For each lag: the number of products, their sum over x and y, and that along z. */
const WIDTH = 3 * LAGS;
/** Enough for a jackknife error good to about 13%. */
const GROUPS = 31;
/** A track changes its group after so many frames, so that a few long tracks fill all the groups. */
const FRAMES_IN_GROUP = 32;
const FEWEST_PRODUCTS = 300;

/**
 * Forces make every covariance c_n of steps n frames apart negative. Their part of c₁ is c₂ for soft forces, and 1.54 c₂
 * for collisions, where c_n is the second difference of n^1.5. Flow and swimming add the same to every lag.
 */
const FORCES = { ratio: 1.27, error: 0.27, ofDecay: 1.5 };

/** Beyond this share of 2D, c₂ shows a cage, and rattling in a cage looks just like noise. */
const CAGED = 0.15;

class StepProducts {
  readonly sums = new Float64Array(GROUPS * WIDTH);
  /** The mean step of each frame, and the number of steps behind it. */
  readonly means: { count: number; step: number[] }[] = [];

  constructor(
    private readonly tracks: Tracks,
    private readonly stuck: ReadonlySet<number>,
    budget: number,
  ) {
    for (const stretch of stretchesOf(tracks, budget)) this.follow(stretch);
  }

  /** Each row keeps its track's last steps, the newest first, with three numbers to a step. */
  private follow({ first, last }: Run): void {
    const { offsets } = this.tracks.frames;
    const rowsOf = (frame: number) => {
      const count = offsets[frame + 1] - offsets[frame];
      return { history: new Float64Array(3 * LAGS * count), ages: new Uint8Array(count), names: new Int32Array(count) };
    };
    let own = rowsOf(first);
    for (let frame = first; frame < last; frame++) {
      const next = rowsOf(frame + 1);
      const links = this.stepsOf(frame, own.history);
      for (let row = 0; row < links.length; row++) {
        if (links[row] < 0) continue;
        const to = links[row] - offsets[frame + 1];
        const name = own.ages[row] > 0 ? own.names[row] : row;
        const group = (name + Math.floor(frame / FRAMES_IN_GROUP)) % GROUPS;
        this.add(own.history, 3 * LAGS * row, own.ages[row], WIDTH * group);
        for (let k = 0; k < 3 * (LAGS - 1); k++) next.history[3 * LAGS * to + 3 + k] = own.history[3 * LAGS * row + k];
        next.ages[to] = Math.min(own.ages[row] + 1, LAGS - 1);
        next.names[to] = name;
      }
      own = next;
    }
  }

  private add(history: Float64Array, at: number, age: number, to: number): void {
    for (let lag = 0; lag <= age; lag++) {
      const other = at + 3 * lag;
      this.sums[to + 3 * lag]++;
      this.sums[to + 3 * lag + 1] += history[at] * history[other] + history[at + 1] * history[other + 1];
      this.sums[to + 3 * lag + 2] += history[at + 2] * history[other + 2];
    }
  }

  /** Writes each step less the frame's mean, which moves no particle against another. Returns the links that are used. */
  private stepsOf(frame: number, history: Float64Array): Int32Array {
    const { tracks, stuck } = this;
    const { frames } = tracks;
    const links = tracks.links(frame)?.slice() ?? new Int32Array(0);
    const mean = new Float64Array(3);
    let count = 0;
    for (let row = 0, from = frames.offsets[frame]; row < links.length; row++, from++) {
      const at = 3 * LAGS * row;
      const found = links[row] >= 0 && stepBetween(frames, frame, from, links[row], history, at);
      if (!found || tracks.isLeap(history, at) || (stuck.size > 0 && stuck.has(from))) links[row] = -1;
      else {
        count++;
        for (let axis = 0; axis < 3; axis++) mean[axis] += history[at + axis];
      }
    }
    if (count < 2) return new Int32Array(0);
    for (let axis = 0; axis < 3; axis++) mean[axis] /= count;
    this.means.push({ count, step: [...mean] });
    const scale = Math.sqrt(count / (count - 1));
    for (let at = 0; at < history.length; at += 3 * LAGS) {
      for (let axis = 0; axis < 3; axis++) history[at + axis] = scale * (history[at + axis] - mean[axis]);
    }
    return links;
  }

  /** A function of the covariances on one axis, with its jackknife error. */
  figure(axis: number, of: (covariances: number[]) => number): Estimate {
    const total = new Float64Array(WIDTH);
    for (const [at, each] of this.sums.entries()) total[at % WIDTH] += each;
    const figureOf = (sums: Float64Array): number =>
      of(Array.from({ length: LAGS }, (_, n) => (axis < 2 ? sums[3 * n + 1] / 2 : sums[3 * n + 2]) / sums[3 * n]));
    const value = figureOf(total);
    let variance = 0;
    for (let at = 0; at < this.sums.length; at += WIDTH)
      variance += (figureOf(total.map((each, k) => each - this.sums[at + k])) - value) ** 2;
    return { value, error: Math.sqrt(variance * (1 - 1 / GROUPS)) };
  }

  count(lag: number): number {
    return this.sums.reduce((total, each, at) => total + (at % WIDTH === 3 * lag ? each : 0), 0);
  }
}

const forceIn = ([, , c2]: number[]): number => c2 * (c2 < 0 ? FORCES.ratio : 1);

/** `linkedAt` is the distance between neighbours if the links are our own, and infinite if they are the file's. */
function alongAxis(products: StepProducts, axis: number, linkedAt: number) {
  const net = products.figure(axis, (c) => forceIn(c) - c[1]);
  const diffusion = products.figure(axis, (c) => (c[0] - 3 * forceIn(c)) / 2 + c[1]);
  const later = products.figure(axis, (c) => c[2]);
  // A covariance that fades quickly with the lag, as in a cage or with inertia, is that much larger at a lag of one.
  const decay = products.figure(axis, (c) => c[3] - c[2]);
  const fading = Math.max(0, Math.abs(decay.value) - 2 * decay.error) || 0;
  const unknown = FORCES.error * Math.max(0, -later.value) + FORCES.ofDecay * fading;
  // A share of about (step / spacing)² of the particles meet a neighbour within a frame, and may be taken for it.
  const wrongLinks = (2 * diffusion.value) ** 2 / linkedAt ** 2;
  return {
    netVariance: { value: net.value, error: Math.hypot(net.error, unknown, wrongLinks) },
    diffusion: { value: diffusion.value, error: Math.hypot(diffusion.error, unknown) },
    caged: diffusion.value < 4 * diffusion.error || -later.value - 2 * later.error > 2 * CAGED * diffusion.value,
  };
}

/** Its error allows for a stage that shakes. */
function driftOf({ means }: StepProducts, axis: number, diffusion: number): Estimate {
  const steps = means.reduce((total, { count }) => total + count, 0);
  const value = means.reduce((total, { count, step }) => total + count * step[axis], 0) / steps;
  const scatter = means.reduce((total, { count, step }) => total + (count * (step[axis] - value)) ** 2, 0);
  return { value, error: Math.sqrt(Math.max(scatter, 2 * diffusion * steps)) / steps };
}

/** `still` are the positions of stuck particles, which are left out. */
export function motionOf(frames: Frames, still: Iterable<number> = []): Motion | NoTracks {
  const tracks = tracksOf(frames);
  if ('reason' in tracks) return tracks;
  const { search, numbers } = tracks;
  const stuck = new Set(still);
  if (!search && new StepProducts(tracks, stuck, FIRST_LOOK).figure(0, ([c0]) => c0).value > spacingOf(frames) ** 2 / 4)
    return { reason: 'The frames are too far apart to measure noise and blur from the tracks.' };
  const products = new StepProducts(tracks, stuck, FOLLOWED);
  if (products.count(2) < FEWEST_PRODUCTS) return { reason: 'Too few tracks of moving particles last four frames.' };
  const linkedAt = numbers ? Infinity : spacingOf(frames);
  const axes = Array.from({ length: frames.dimension }, (_, axis) => alongAxis(products, axis, linkedAt));
  const { netVariance, diffusion, caged } = axes[0];
  const excess = -netVariance.value - diffusion.value / 3 - 4 * Math.hypot(netVariance.error, diffusion.error / 3);
  // A rolling shutter, and forces, may take a full exposure a little beyond its limit.
  const doubt =
    excess > 0.03 * diffusion.value
      ? 'Successive steps are more alike than any exposure makes them, as with inertia or smoothed tracks.'
      : caged || (!search && netVariance.value > 0)
        ? 'Particles meet their neighbours within a frame, which looks like noise.'
        : undefined;
  return {
    linked: !numbers,
    interval: frameInterval(frames),
    steps: products.count(0),
    diffusion: axes.map((each) => each.diffusion),
    drift: axes.map((each, axis) => driftOf(products, axis, each.diffusion.value)),
    netVariance: axes.map((each) => each.netVariance),
    ...(doubt && { doubt }),
  };
}

/** In errors. Chance gives so much in under 1% of sharp videos. */
export const SIGNIFICANT = 3;

/** As a share of D. The finite time step of a simulation leaves about this much. */
const TOLERATED = 0.01;

/** s² on each axis, or 0 where it may be chance. */
export function clearVariances({ netVariance, diffusion }: Motion): number[] {
  return netVariance.map(({ value, error }, axis) =>
    Math.abs(value) > SIGNIFICANT * error + TOLERATED * diffusion[axis].value ? value : 0,
  );
}
