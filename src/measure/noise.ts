/**
 * The correction for localisation error, by simulation and extrapolation (SIMEX).
 *
 * Any sum S over the positions is measured again with noise of λ = 1 and 2 times the stated variance added, each as a
 * ± pair, and the parabola through S(0), S(1) and S(2) is continued to λ = −1, where there is no noise at all. This is
 * done cell by cell, so the scatter between blocks includes the noise that the correction brings.
 */

import { combination, dot } from '../../search/algebra.js';
import { createRandom } from '../base/random.js';
import { allocate } from '../frames/frames.js';
import type { SumCorrection } from './sample.js';
import { SURVEY } from './survey-constants.js';

/** For λ = 1 and 2: the weight of S(λ) − S(0) in the parabola's value at −1, and in that of the line through S(0) and S(1). */
const LEVELS = [
  { level: 1, parabola: -3, line: -1 },
  { level: 2, parabola: 1, line: 0 },
];

/** `noise` is the standard deviation on each axis. */
export function noiseCorrection(noise: number[], seed: number): SumCorrection {
  const errors = normalNumbers(seed);
  const passes = LEVELS.flatMap(({ level, parabola, line }) =>
    [1, -1].map((sign) => ({
      distortion: { sizes: noise.map((size) => sign * Math.sqrt(level) * size), errors },
      weight: parabola / 2,
      errorWeight: (SURVEY.extrapolationError * (line - parabola)) / 2,
    })),
  );
  return { name: 'localisation noise', passes, noise, common: true };
}

/** The errors repeat after this many coordinates. It is a prime, so that no frame gets those of another. */
const PERIOD = 65_537;

/** They have a variance of exactly 1. */
function normalNumbers(seed: number): Float64Array {
  const random = createRandom(seed, 'noise');
  const raw = new Float64Array(PERIOD).map(() => random.normal());
  const errors = allocate(Float64Array, PERIOD);
  errors.set(combination([Math.sqrt(PERIOD / dot(raw, raw))], [raw]));
  return errors;
}
