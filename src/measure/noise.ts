/**
 * The correction for localisation error, by simulation and extrapolation (SIMEX).
 *
 * Any sum S over the positions is measured again with noise of λ = 1 and 2 times the stated variance added, each as a
 * ± pair, and the parabola through S(0), S(1) and S(2) is continued to λ = −1, where there is no noise at all. This is
 * done cell by cell, so the scatter between blocks includes the noise that the correction brings.
 */
import { combination, dot } from '../../search/algebra.js';
import { createRandom } from '../base/random.js';
import { allocate, type Frames } from '../frames/frames.js';

export interface Noise {
  /** The standard deviation on each axis. */
  sizes: number[];
  seed: number;
}

/** The weights of S(0), S(1) and S(2) in the parabola's value at −1, and in the straight line's from the first two. */
const PARABOLA = [3, -3, 1];
const LINE = [2, -1, 0];

/** The correction is taken to be uncertain by this share of the step from the line to the parabola. */
const DOUBT = 0.5;

/**
 * The arrays that `measure` would give without noise, and the same with the correction one standard deviation off.
 * `plain` is what it gives for the frames as they are.
 */
export async function withoutNoise(
  frames: Frames,
  noise: Noise,
  plain: Float64Array[],
  measure: (frames: Frames) => Promise<Float64Array[]>,
): Promise<{ corrected: Float64Array[]; alternative: Float64Array[] }> {
  const [corrected, alternative] = [0, 1].map(() => plain.map(({ length }): Float64Array => new Float64Array(length)));
  const add = (sums: Float64Array[], level: number, share: number): void => {
    const [best, other] = [PARABOLA[level], PARABOLA[level] + DOUBT * (LINE[level] - PARABOLA[level])];
    sums.forEach((array, k) => {
      corrected[k] = combination([1, share * best], [corrected[k], array]);
      alternative[k] = combination([1, share * other], [alternative[k], array]);
    });
  };
  add(plain, 0, 1);
  const errors = errorsFor(noise);
  for (const level of [1, 2]) {
    for (const sign of [1, -1]) {
      const sizes = noise.sizes.map((size) => sign * Math.sqrt(level) * size);
      add(await measure({ ...frames, distortion: { sizes, errors } }), level, 0.5);
    }
  }
  return { corrected, alternative };
}

/** The errors repeat after this many coordinates. It is a prime, so that no frame gets those of another. */
const PERIOD = 65_537;

const drawn = new WeakMap<Noise, Float64Array>();

/** Normal numbers with a variance of exactly 1, the same in every pass. */
function errorsFor(noise: Noise): Float64Array {
  let errors = drawn.get(noise);
  if (!errors) {
    const random = createRandom(noise.seed, 'noise');
    const raw = new Float64Array(PERIOD).map(() => random.normal());
    errors = allocate(Float64Array, PERIOD);
    errors.set(combination([Math.sqrt(PERIOD / dot(raw, raw))], [raw]));
    drawn.set(noise, errors);
  }
  return errors;
}

/** The error of the distance between two particles. */
export function pairNoise(noise?: Noise): number {
  return noise ? (Math.SQRT2 * Math.hypot(...noise.sizes)) / Math.sqrt(noise.sizes.length) : 0;
}
