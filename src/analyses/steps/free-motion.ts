/** What the steps of a released pair show besides u(r): the camera, a trap that is left on, and the diffusion. */

import type { Potential } from '../../../models/potential.js';
import { chiSquaredTail } from '../../../search/distributions.js';
import type { Finding } from '../../../search/tests.js';
import { sum } from '../../base/numbers.js';
import type { Estimate } from '../../base/progress.js';
import { blockMean, type PairTrack } from '../../tracks/pair.js';

/** The frames whose step follows another free one. */
function secondSteps({ steps }: PairTrack): number[] {
  return steps.filter((frame, k) => steps[k - 1] === frame - 1);
}

/** The steps of the midpoint, less their drift. */
function centredShifts({ shifts, steps }: PairTrack): Float64Array[] {
  return shifts.map((own) => {
    const drift = sum(steps.map((frame) => own[frame])) / steps.length;
    return own.map((shift) => shift - drift);
  });
}

const FEWEST = 50;

/** The share of the steps, from the closest, that tell the most about u(r). */
const ON_THE_WALL = 0.1;

function byDistance({ steps, distances }: PairTrack): number[] {
  return steps.toSorted((a, b) => distances[a] - distances[b]);
}

/** The middle of these steps of the distance, and their variance about a straight line in where they start. */
export function stepsFrom({ distances }: PairTrack, frames: number[]): { r: number; variance: number } {
  const mean = (term: (frame: number) => number): number => sum(frames.map(term)) / frames.length;
  const [start, end] = [0, 1].map((lag) => mean((frame) => distances[frame + lag]));
  const [x, y] = [(frame: number) => distances[frame] - start, (frame: number) => distances[frame + 1] - end];
  const slope = mean((frame) => x(frame) * y(frame)) / mean((frame) => x(frame) ** 2) || 0;
  return { r: (start + end) / 2, variance: mean((frame) => (y(frame) - slope * x(frame)) ** 2) };
}

/**
 * The variance that noise adds to the distance, less what blur takes away. The midpoint moves freely, so its successive
 * steps are correlated only by these. Blur goes with the size of the steps, which is smaller for a close pair's distance.
 */
export function netVarianceOf(track: PairTrack): Estimate | undefined {
  const [frames, shifts] = [secondSteps(track), centredShifts(track)];
  if (frames.length < FEWEST) return undefined;
  const meanOf = (lag: number): Estimate =>
    blockMean(
      frames.map((frame) => 4 * sum(shifts.map((own, axis) => track.along[axis] * own[frame] * own[frame - lag]))),
    );
  const { value, error } = meanOf(1);
  const closest = byDistance(track).slice(0, Math.ceil(ON_THE_WALL * track.steps.length));
  const scale = value > 0 ? stepsFrom(track, closest).variance / meanOf(0).value : 1;
  return { value: -scale * value, error: scale * error };
}

/** A trap that stays on pulls the midpoint back. Its place one frame earlier is used, which shares no noise with the step. */
export function testTrap(track: PairTrack): Finding {
  const [frames, shifts] = [secondSteps(track), centredShifts(track)];
  const terms = frames.map((frame) => sum(shifts.map((own, axis) => -own[frame] * track.middles[axis][frame - 1])));
  const { value, error, blocks } = blockMean(terms);
  if (frames.length < FEWEST || !(error > 0))
    return { name: 'field', pValue: null, note: 'too few steps of the midpoint follow each other' };
  const reasons = [
    'The midpoint of the pair is pulled back, so a trap acts during the steps, and its force is in u(r). Leave out the frames in which the tweezers are on. If they are always on, fit without --steps.',
  ];
  // Over a whole recording, even a free midpoint seems to return to its mean, by about two errors.
  const excess = Math.max(0, value / error - (track.period || runsIn(track) > FEWEST ? 0 : 2));
  return { name: 'field', pValue: excess > 0 ? chiSquaredTail(excess ** 2, 1, blocks) / 2 : 1, reasons };
}

export function runsIn({ steps }: PairTrack): number {
  return steps.filter((frame, k) => steps[k - 1] !== frame - 1).length;
}

/** The diffusion coefficient of the distance against r, in the working unit and frames. Far apart it is twice that of one particle. */
export interface RelativeDiffusion {
  r: number[];
  value: number[];
  error: number[];
}

/** The groups of steps, the fewest steps in one, and the most that u″ times their variance may be. */
const GROUPS = { most: 14, steps: 200, stiffness: 0.4 };

/** From the variance of the steps about their mean. A curved u(r) narrows that as in a harmonic well, which is undone. */
export function relativeDiffusion(track: PairTrack, potential: Potential, net: number): RelativeDiffusion {
  const [{ steps }, sorted] = [track, byDistance(track)];
  const count = Math.min(GROUPS.most, Math.floor(steps.length / GROUPS.steps));
  const points = Array.from({ length: count }, (_, group) => {
    const own = sorted.slice(
      Math.floor((group * steps.length) / count),
      Math.floor(((group + 1) * steps.length) / count),
    );
    const { r, variance: seen } = stepsFrom(track, own);
    const variance = seen - 2 * net;
    const narrowing = potential.stiffness(r) * variance;
    const value = (variance / 2) * (-Math.log1p(-narrowing) / narrowing || 1);
    return Math.abs(narrowing) < GROUPS.stiffness
      ? [{ r, value, error: Math.abs(value) * Math.sqrt(2 / own.length) }]
      : [];
  }).flat();
  return {
    r: points.map(({ r }) => r),
    value: points.map(({ value }) => value),
    error: points.map(({ error }) => error),
  };
}
