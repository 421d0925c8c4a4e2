/** One pair in each frame, as in optical tweezers: its distance, its midpoint, and which of its steps are free. */
import { median, sum } from '../base/numbers.js';
import { type Frames, frameCount } from '../frames/frames.js';
import { frameInterval, runsOf } from './times.js';

export interface PairTrack {
  dimension: number;
  /** For each frame. The distance is NaN where the frame holds no pair. */
  distances: Float64Array;
  /** For each axis and frame: the midpoint less its mean, and its step to the next frame. */
  middles: Float64Array[];
  shifts: Float64Array[];
  /** For each axis, the mean square of the pair's direction along it. They add up to 1. */
  along: number[];
  /** The frames from which the step to the next is free: it crosses no gap, no change of track numbers and no reset. */
  steps: number[];
  /** The period in frames, where resets show only as long steps. */
  period?: number;
}

/** The share of the frames that must hold exactly two positions. */
const PAIRED = 0.8;

/**
 * The longest period that is sought, and the steps in which. A phase is a reset if its steps stand out by `errors`, and
 * their mean square is `ratio` times the usual one. The pair is held in a phase where its midpoint relaxes by `relaxation`.
 */
const RESET = { longest: 600, steps: 12_000, errors: 6, ratio: 1.5, relaxation: 0.1 };

/** Undefined unless most frames hold one pair. */
export function pairTrackOf(frames: Frames): PairTrack | undefined {
  const { offsets, coordinates, dimension, tracks, window } = frames;
  const count = frameCount(frames);
  if (offsets[count] > 3 * count) return undefined;
  const isPair = (frame: number): boolean => offsets[frame + 1] - offsets[frame] === 2;
  const paired = [...Array(count).keys()].filter(isPair);
  if (paired.length < PAIRED * count) return undefined;

  const nearest = (way: number, axis: number, share: number): number => {
    const side = share * window.size[axis];
    return window.periodic[axis] ? way - side * Math.round(way / side) : way;
  };
  const [vectors, middles] = [0, 1].map(() => window.size.map(() => new Float64Array(count)));
  for (let axis = 0; axis < dimension; axis++) {
    let total = 0;
    for (const frame of paired) {
      const at = offsets[frame] * dimension + axis;
      vectors[axis][frame] = nearest(coordinates[at + dimension] - coordinates[at], axis, 1);
      middles[axis][frame] = coordinates[at] + vectors[axis][frame] / 2;
      total += middles[axis][frame];
    }
    for (const frame of paired) middles[axis][frame] -= total / paired.length;
  }
  const distances = new Float64Array(count).fill(Number.NaN);
  for (const frame of paired) distances[frame] = Math.hypot(...vectors.map((own) => own[frame]));
  const shifts = middles.map((own, axis) => own.map((x, frame) => nearest((own[frame + 1] ?? x) - x, axis, 0.5)));

  const numbersOf = (frame: number): number[] => (tracks ? [tracks[offsets[frame]], tracks[offsets[frame] + 1]] : []);
  const continues = (frame: number): boolean =>
    isPair(frame) && isPair(frame + 1) && numbersOf(frame).every((number) => numbersOf(frame + 1).includes(number));
  const steps = runsOf(frames)
    .flatMap(({ first, last }) => Array.from({ length: last - first }, (_, k) => first + k))
    .filter(continues);
  const along = vectors.map(
    (own) => sum(paired.map((frame) => (own[frame] / distances[frame]) ** 2 || 0)) / paired.length,
  );
  const track = { dimension, along, distances, middles, shifts, steps };
  return withoutResets(track, vectors, frames);
}

/** Leaves out each phase of a regular period in which the pair is put back, or held. */
function withoutResets(track: PairTrack, vectors: Float64Array[], frames: Frames): PairTrack {
  const { steps, shifts, middles } = track;
  const over = (term: (axis: number) => number): number => shifts.reduce((total, _, axis) => total + term(axis), 0);
  const squares = steps.map((frame) => {
    // The two may be listed in either order.
    const turns = [1, -1].map((sign) => over((axis) => (vectors[axis][frame + 1] - sign * vectors[axis][frame]) ** 2));
    return Math.min(...turns) + 4 * over((axis) => shifts[axis][frame] ** 2);
  });
  const usual = median(squares);
  const sizes = squares.map((square) => Math.min(square / usual, 10) || 0);
  const [{ labels }, interval] = [frames, frameInterval(frames)];
  const ticks = steps.map((frame) => Math.round((labels[frame] - labels[0]) / interval));
  const period = periodOf(ticks.slice(0, RESET.steps), sizes);
  if (!period) return track;

  const means = phaseMeans(ticks, sizes, period);
  const typical = median(
    means
      .filter(Number.isFinite)
      .sort((a, b) => a - b)
      .slice(0, Math.max(1, period - 1)),
  );
  const [pulls, offsets] = [
    (axis: number, frame: number) => -middles[axis][frame] * shifts[axis][frame],
    (axis: number, frame: number) => middles[axis][frame] ** 2,
  ].map((term) =>
    phaseMeans(
      ticks,
      steps.map((frame) => over((axis) => term(axis, frame))),
      period,
    ),
  );
  const isFree = (phase: number): boolean =>
    means[phase] < RESET.ratio * typical && !(pulls[phase] > RESET.relaxation * offsets[phase]);
  return { ...track, period, steps: steps.filter((_, k) => isFree(ticks[k] % period)) };
}

function phaseMeans(ticks: number[], values: number[], period: number): number[] {
  const [totals, counts] = [0, 1].map(() => new Float64Array(period));
  for (let k = 0; k < ticks.length; k++) {
    totals[ticks[k] % period] += values[k];
    counts[ticks[k] % period]++;
  }
  return Array.from(totals, (total, phase) => total / counts[phase]);
}

/** The period in which one phase stands out most. A multiple of the true one has fewer steps there, and a divisor dilutes them. */
function periodOf(ticks: number[], sizes: number[]): number | undefined {
  const [mean] = phaseMeans(ticks, sizes, 1);
  const spread = Math.sqrt(
    phaseMeans(
      ticks,
      sizes.map((size) => (size - mean) ** 2),
      1,
    )[0],
  );
  let best = { period: undefined as number | undefined, errors: RESET.errors };
  for (let period = 2; period <= Math.min(RESET.longest, ticks.length / 20); period++) {
    const [totals, counts] = [0, 1].map(() => new Float64Array(period));
    for (let k = 0; k < ticks.length; k++) {
      totals[ticks[k] % period] += sizes[k] - mean;
      counts[ticks[k] % period]++;
    }
    for (const [phase, total] of totals.entries()) {
      const errors = total / (spread * Math.sqrt(counts[phase]));
      if (errors > best.errors && counts[phase] >= 20 && total > (RESET.ratio - 1) * 0.5 * mean * counts[phase])
        best = { period, errors };
    }
  }
  return best.period;
}

/** The mean of terms in order of time, and its error from the scatter between blocks of them. */
export function blockMean(terms: number[]): { value: number; error: number; blocks: number } {
  const blocks = Math.min(100, terms.length);
  const value = terms.reduce((total, term) => total + term, 0) / terms.length;
  const totals = new Float64Array(blocks);
  for (const [k, term] of terms.entries()) totals[Math.floor((k * blocks) / terms.length)] += term - value;
  return { value, error: (Math.hypot(...totals) * Math.sqrt(blocks / (blocks - 1))) / terms.length, blocks };
}
