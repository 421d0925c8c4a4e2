/**
 * The corrections for localisation error and for motion blur. Both add noise to the positions, as a ± pair of passes.
 * This is done cell by cell, so the scatter between blocks includes the noise that a correction brings.
 *
 * Blur takes variance away, so adding as much undoes it. Noise is undone by simulation and extrapolation (SIMEX): any sum
 * S is measured again with λ = 1 and 2 times its variance added, and the parabola through S(0), S(1) and S(2) is continued
 * to λ = −1, where there is no noise at all.
 */

import { combination, dot } from '../../search/algebra.js';
import { createRandom } from '../base/random.js';
import { allocate } from '../frames/frames.js';
import type { SumCorrection } from './sample.js';
import { SURVEY } from './survey-constants.js';

type Passes = SumCorrection['passes'];

/** A variance on each axis, and what is added to it along the line of centres of pairs closer than the last `r`. */
export interface Variance {
  axes: number[];
  pairs?: { r: number[]; variance: number[] };
}

/** For λ = 1 and 2: the weight of S(λ) − S(0) in the parabola's value at −1, and in that of the line through S(0) and S(1). */
const LEVELS = [
  { level: 1, parabola: -3, line: -1 },
  { level: 2, parabola: 1, line: 0 },
];

function addedNoise(
  { axes, pairs }: Variance,
  level: number,
  errors: Float64Array,
  weight: number,
  error: number,
): Passes {
  return [1, -1].map((sign) => ({
    distortion: {
      sizes: axes.map((variance) => sign * Math.sqrt(level * variance)),
      errors,
      ...(pairs && { pairs: { r: pairs.r, variance: pairs.variance.map((each) => level * each), sign } }),
    },
    weight: weight / 2,
    errorWeight: error / 2,
  }));
}

/** Passes that take this variance away. `doubt` is its relative error, and `stream` names the random numbers. */
export function removeVariance(variance: Variance, seed: number, doubt = 0, stream = 'noise'): Passes {
  const errors = normalNumbers(seed, stream);
  return LEVELS.flatMap(({ level, parabola, line }) =>
    addedNoise(variance, level, errors, parabola, SURVEY.extrapolationError * (line - parabola)).map((pass) => ({
      ...pass,
      sizeWeight: doubt * pass.weight,
    })),
  );
}

/** Passes that add `weight` times this variance, to first order, with an error of `doubt` times it. */
export function addVariance(variance: Variance, seed: number, doubt: number, weight = 1, stream = 'noise'): Passes {
  return addedNoise(variance, 1, normalNumbers(seed, stream), weight, doubt);
}

/** The errors repeat after this many coordinates. It is a prime, so that no frame gets those of another. */
const PERIOD = 65_537;

/** They have a variance of exactly 1. */
function normalNumbers(seed: number, stream: string): Float64Array {
  const random = createRandom(seed, stream);
  const raw = new Float64Array(PERIOD).map(() => random.normal());
  const errors = allocate(Float64Array, PERIOD);
  errors.set(combination([Math.sqrt(PERIOD / dot(raw, raw))], [raw]));
  return errors;
}
