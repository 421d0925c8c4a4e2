/** Frames, with what is known of them and how they are to be summed. */

import type { Correction } from '../base/correction.js';
import type { Warning } from '../base/errors.js';
import type { Distortion, Frames } from '../frames/frames.js';
import type { TypePair } from '../frames/labels.js';
import type { Survey } from './survey.js';
import type { Weighting } from './weighting.js';

export interface Sample extends Pick<Weighting, 'flags' | 'regions'> {
  frames: Frames;
  /** Of all pairs together. */
  survey: Survey;
  /** One for each u(r): all pairs, or each pair of types that can be fitted. */
  pairs: PairSample[];
  /** The pairs of types that are too rare to be fitted. */
  rarePairs: TypePair[];
  corrections: SumCorrection[];
  orders: number[];
  /** Trial moves for each particle, if not as the budget allows. */
  moves?: number;
  seed: number;
  blockFrames?: number;
}

export interface PairSample {
  types?: TypePair;
  /** A view in which only these pairs are neighbours. */
  frames: Frames;
  survey: Survey;
  limits: Limits;
}

/** What a survey of the pair distances allows for the range of one u(r). */
export interface Limits {
  /** The share of the data that a pilot needs. */
  pilotShare: number;
  /** The inner limit, and whether a parametric curve may be followed below it. */
  minDistance: number;
  lowerable: boolean;
  /** The range of the first pilot, the shortest that is worth a fit, and the longest that the window and the density allow. */
  firstRange: number;
  shortestRange: number;
  longestRange: number;
  /** An energy far below what the data can detect. */
  negligibleEnergy: number;
}

/**
 * A correction of any sum S over the positions. S is measured again on distorted positions, and Σ weight × (S′ − S) is
 * added to it. The same with `errorWeight` is one standard deviation of the correction, and with `sizeWeight` a second,
 * independent one, from the doubt in the size of the fault.
 */
export interface SumCorrection {
  name: string;
  passes: { distortion: Distortion; weight: number; errorWeight: number; sizeWeight?: number }[];
  /**
   * In place of passes: S(clean) − S(recorded) is added, scaled to the data. `doubt` is its relative error, apart from its
   * noise. Weights and splines must be smooth on the scale of `blur`, as for noise.
   */
  simulated?: { clean: Frames; recorded: Frames; doubt: number; blur: number };
  /** The standard deviation on each axis of the noise that the passes add. Weights and splines must be smooth on that scale. */
  noise?: number[];
  /** Whether its error is the same in every sample of a joint fit, and so does not average out. */
  common: boolean;
  /** The passes may rest on a share of the frames that holds about this many positions. */
  positions?: number;
  /** Why the fit cannot be called consistent. */
  reservation?: string;
  /** What the result says of it. */
  record?: Correction;
  warning?: Warning;
}

/** The sample with the survey of pair term `n`. */
export function seenBy(sample: Sample, n: number): Sample {
  return { ...sample, survey: sample.pairs[n].survey };
}

export function isMixture({ pairs }: Sample): boolean {
  return pairs[0].types !== undefined;
}

export function noiseIn({ corrections }: Pick<Sample, 'corrections'>): number[] | undefined {
  const all = corrections.flatMap(({ noise }) => (noise ? [noise] : []));
  return all[0]?.map((_, axis) => Math.hypot(...all.map((sizes) => sizes[axis])));
}

/** What that noise adds to the distance between two particles. */
export function pairNoise(sample: Pick<Sample, 'corrections'>): number {
  const sizes = noiseIn(sample) ?? [0];
  return Math.hypot(...sizes) * Math.sqrt(2 / sizes.length);
}

/** The length in a pair's distance on which the corrections need weights and splines to be smooth, or 0. */
export function pairBlur(sample: Pick<Sample, 'corrections'>): number {
  return Math.hypot(pairNoise(sample), ...sample.corrections.map(({ simulated }) => simulated?.blur ?? 0));
}
