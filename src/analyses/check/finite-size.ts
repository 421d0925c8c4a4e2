import { inverse, Matrix } from 'ml-matrix';
import { sum } from '../../base/numbers.js';
import { frameCount } from '../../frames/frames.js';
import type { Breakdown } from '../../measure/breakdown.js';
import { PART } from '../../measure/kernels/breakdown.js';
import { FRAME } from '../../measure/kernels/temperatures.js';
import { frameMeanRatio, frameSums, type Ratio } from '../../measure/temperatures.js';
import type { FiniteSize, Scaling } from './result.js';
import { combined, type Errors, estimateOf, partRatio, seriesOf } from './sums.js';

/** Means over fewer frames, or over windows with fewer particles, have no error bar worth the name. */
const FEWEST_FRAMES = 8;
const FEWEST_PARTICLES = 5;

/**
 * The paper's finite-size scaling: each quantity in nested windows, and a polynomial in 1/N through them, weighted by N.
 * The limit is linear in the windows' values, so its error follows from theirs, with all that they share.
 */
export function scaleWithSize(breakdown: Breakdown, errors: Errors): FiniteSize | undefined {
  const { windows } = breakdown;
  const { frames } = windows[0];
  const particles = windows.map((sums) => sum(frameSums(sums, FRAME.particles)) / frameCount(frames));
  const smallest = particles[particles.length - 1];
  if (frameCount(frames) < FEWEST_FRAMES || smallest < FEWEST_PARTICLES || new Set(particles).size < 5)
    return undefined;

  const scaling = (ratios: Ratio[], degree: number, errorOf = errors.shared): Scaling => {
    const design = new Matrix(particles.map((n) => Array.from({ length: degree + 1 }, (_, k) => (smallest / n) ** k)));
    const weighted = design.transpose().mulRowVector(particles);
    const terms = inverse(weighted.mmul(design))
      .mmul(weighted)
      .to2DArray()
      .map((factors) => combined(ratios, factors));
    const coefficients = terms.map(({ value }, k) => value * smallest ** k + 0);
    return { ...seriesOf(ratios, errorOf), coefficients, extrapolated: estimateOf(terms[0], errorOf) };
  };
  const pressures = windows.map((_, k) => {
    const excess = combined([partRatio(breakdown, PART.virial + k, PART.particles + k)], [1 / (2 * frames.dimension)]);
    return { ...excess, value: 1 + excess.value };
  });
  return {
    particles,
    conF: scaling(
      windows.map((_, k) => partRatio(breakdown, PART.squares + k, PART.stiffness + k)),
      2,
    ),
    con1: scaling(
      windows.map((sums) => frameMeanRatio(sums, 'con1')),
      2,
    ),
    con2: scaling(
      windows.map((sums) => frameMeanRatio(sums, 'con2')),
      2,
    ),
    compressibilityFactor: scaling(pressures, 1, errors.pressure),
  };
}
