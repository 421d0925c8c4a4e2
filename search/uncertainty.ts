import { evenly } from '../models/potential.js';
import { combination, dot, outer, plus, products, type Rows, times } from './algebra.js';
import { mergeCells, varianceScale } from './blocks.js';
import { studentFactor } from './distributions.js';
import { gradients } from './least-squares.js';
import { CURVE_POINTS } from './repulsive.js';
import { potentialAt, type Solution } from './solve.js';

/**
 * The covariance of θ. To first order θ̂ − θ = −H⁻¹Jᵀz, with H = JᵀJ + P, so its sampling part is the scatter of that
 * expression between blocks. This holds for any weights in the loss. To it are added the shifts that a correction's
 * own uncertainty would cause and, for a spline, what the smoothing may have hidden: H⁻¹PH⁻¹.
 */
export function covarianceOf({ loss, jacobian, curvature, smoothed, effectiveParameters }: Solution): number[][] {
  const { blocks, whitening, scatter, shifts, rows } = loss;
  const byResidual = rows.map((_, i) => curvature.solve(jacobian.map((column) => column[i])));
  const gains = jacobian.map((_, k) =>
    combination(
      byResidual.map((gain) => gain[k]),
      whitening,
    ),
  );
  const merged = scatter.map((series) => mergeCells(series, blocks));
  const influence = gains.map((gain) => combination(gain, merged));
  // Weights taken from the same n blocks fit their noise, with q conditions to spare: Rao's correction.
  const n = blocks.count;
  const spare = Math.max(0, rows.filter(({ part }) => part !== 'isotropy').length - effectiveParameters);
  const overfitting = ((n - 1) * (n - 2)) / (Math.max(1, n - spare - 1) * Math.max(1, n - spare - 2));
  const scale = varianceScale(blocks) * Math.max(1, overfitting) * studentFactor(n - spare - 1) ** 2;
  let covariance = products(influence, influence).map((row) => row.map((entry) => entry * scale));
  for (const shift of shifts) covariance = plus(covariance, outer(times(gains, shift)));
  if (!smoothed) return covariance;
  const half = smoothed.penalty.map(curvature.solve);
  const hidden = half.map((_, k) => curvature.solve(half.map((row) => row[k])));
  return plus(plus(covariance, hidden), smoothed.doubt);
}

/** The covariance of quantities derived from θ, given their derivative in each θ_k. */
export function propagate(derivatives: Rows, covariance: Rows): number[][] {
  const byQuantity = Array.from(derivatives[0] ?? [], (_, i) => derivatives.map((column) => column[i]));
  return products(products(byQuantity, covariance), byQuantity);
}

/** u(r) over the measured range, with one standard deviation. */
export interface Band {
  r: number[];
  u: number[];
  error: number[];
  force: number[];
}

export function bandOf({ problem, theta, potential }: Solution, covariance: Rows, points = CURVE_POINTS): Band {
  const r = evenly(problem.table.nodes[0], potential.cutoff, points);
  const derivatives = gradients((at) => r.map(potentialAt(problem, at).energy), theta);
  const error = r.map((_, i) => {
    const slope = derivatives.map((column) => column[i]);
    return Math.sqrt(Math.max(0, dot(slope, times(covariance, slope))));
  });
  // Adding 0 turns −0, which JSON would not keep, into 0.
  return { r, u: r.map((at) => potential.energy(at) + 0), error, force: r.map((at) => potential.force(at) + 0) };
}
