import { median } from 'simple-statistics';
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

/** No block is taken to make up more of the covariance than this. */
const MOST_LEVERAGE = 0.8;

/**
 * The weights C⁻¹ come from the same blocks, and fit their noise: most of all where one block holds a rare, deep
 * encounter. So this is a jackknife, in which a block is taken out of C as well. That scales its effect by
 * (1 − v·z)/(1 − |v|²), where v is the block's own whitened residual.
 */
function scatterOfPull({ loss, jacobian, residuals, problem }: Solution): number[][] {
  const { blocks, whitening, scatter, shifts, rows } = loss;
  const scale = varianceScale(blocks);
  const merged = scatter.map((series) => mergeCells(series, blocks));
  const byBlock = whitening.map((mix) => combination(mix, merged));
  const [leverage, overlap] = [0, 1].map(() => new Float64Array(blocks.count));
  rows.forEach(({ part }, k) => {
    // The isotropy conditions stand apart from the others in C.
    if (part !== 'isotropy') accumulate(leverage, overlap, byBlock[k], residuals[k], scale / problem.weights[part]);
  });
  const freedom = Math.max(1, blocks.count - rows.length);
  // A jackknife overstates the variance by the mean leverage.
  const common = studentFactor(freedom) * Math.sqrt((scale * freedom) / blocks.count);
  const gain = leverage.map((h, block) => (common * (1 - overlap[block])) / (1 - Math.min(h, MOST_LEVERAGE)));
  const influence = jacobian.map((column) => combination(column, byBlock).map((term, block) => term * gain[block]));
  const pulls = jacobian.map((column) => combination(column, whitening));
  return shifts.reduce((sum, shift) => plus(sum, outer(times(pulls, shift))), gram(influence));
}

function accumulate(
  leverage: Float64Array,
  overlap: Float64Array,
  terms: Float64Array,
  residual: number,
  scale: number,
): void {
  for (let block = 0; block < terms.length; block++) {
    leverage[block] += scale * terms[block] ** 2;
    overlap[block] += scale * terms[block] * residual;
  }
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

/** Smoothing shrinks the tail's band along with the tail, so a feature must also exceed half the noise where u is clear. */
export function noiseFloor({ u, error }: Pick<Band, 'u' | 'error'>): number {
  const clear = error.filter((spread, i) => Math.abs(u[i]) > 3 * spread);
  return clear.length > 0 ? median(clear) / 2 : 0;
}
