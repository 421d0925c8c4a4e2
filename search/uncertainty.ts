import { evenly } from '../models/potential.js';
import { combination, dot, type Factor, gram, outer, plus, products, type Rows, times, unit } from './algebra.js';
import { mergeCells, varianceScale } from './blocks.js';
import { studentFactor } from './distributions.js';
import { gradients } from './least-squares.js';
import { CURVE_POINTS } from './repulsive.js';
import { potentialAt, type Solution } from './solve.js';

/**
 * The covariance of θ: H⁻¹ (S + P) H⁻¹, with H = JᵀJ + P.
 *
 * To first order θ̂ − θ = −H⁻¹Jᵀz, and S is the covariance of Jᵀz from its scatter between blocks, which holds for any
 * weights in the loss. The shifts that a correction's own uncertainty would cause are added to it. For a spline, P
 * stands for what the smoothing may have hidden, and the whole is averaged over the plausible smoothings.
 */
export function covarianceOf(solution: Solution): number[][] {
  const { curvature, smoothed } = solution;
  const scatter = scatterOfPull(solution);
  const sandwich = (factor: Factor, filling: Rows): number[][] => {
    const half = filling.map((row) => factor.solve(row));
    return half.map((_, k) => factor.solve(half.map((row) => row[k])));
  };
  if (!smoothed) return sandwich(curvature, scatter);
  return smoothed.plausible.reduce(
    (sum, each, k) => {
      const offset = outer(each.theta.map((value, i) => value - smoothed.theta[i]));
      return plus(
        sum,
        plus(sandwich(each.curvature, plus(scatter, each.penalty())), offset),
        smoothed.probabilities[k],
      );
    },
    outer(smoothed.theta.map(() => 0)),
  );
}

function scatterOfPull({ loss, jacobian, effectiveParameters }: Solution): number[][] {
  const { blocks, whitening, scatter, shifts, rows } = loss;
  const pulls = jacobian.map((column) => combination(column, whitening));
  const merged = scatter.map((series) => mergeCells(series, blocks));
  const influence = pulls.map((pull) => combination(pull, merged));
  // Weights taken from the same n blocks fit their noise, with q conditions to spare: Rao's correction.
  const n = blocks.count;
  const spare = Math.max(0, rows.filter(({ part }) => part !== 'isotropy').length - effectiveParameters);
  const overfitting = ((n - 1) * (n - 2)) / (Math.max(1, n - spare - 1) * Math.max(1, n - spare - 2));
  const scale = varianceScale(blocks) * Math.max(1, overfitting) * studentFactor(n - spare - 1) ** 2;
  const sampling = gram(influence).map((row) => row.map((entry) => entry * scale));
  return shifts.reduce((sum, shift) => plus(sum, outer(times(pulls, shift))), sampling);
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
  const energies = (at: readonly number[]): number[] => r.map(potentialAt(problem, at).energy);
  const derivatives =
    problem.family.kind === 'linear'
      ? theta.map((_, k) => energies(unit(theta.length, k)))
      : gradients(energies, theta);
  const error = r.map((_, i) => {
    const slope = derivatives.map((column) => column[i]);
    return Math.sqrt(Math.max(0, dot(slope, times(covariance, slope))));
  });
  // Adding 0 turns −0, which JSON would not keep, into 0.
  return { r, u: r.map((at) => potential.energy(at) + 0), error, force: r.map((at) => potential.force(at) + 0) };
}
