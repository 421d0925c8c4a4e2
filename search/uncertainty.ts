import { median } from 'simple-statistics';
import { gridOf } from '../models/basis.js';
import { combination, dot, gram, outer, plus, products, type Rows, scaled, times, transposed } from './algebra.js';
import { autocorrelationFactor } from './blocks.js';
import { studentFactor } from './distributions.js';
import { ESTIMATE } from './estimate-constants.js';
import { gradients } from './least-squares.js';
import type { Solution } from './solve.js';

/** The covariance of θ once this source of error, and every one before it, has been counted. */
export interface CovarianceStep {
  name: string;
  covariance: number[][];
}

/**
 * To first order θ̂ − θ = −influence · z, and the covariance of that comes from its scatter between blocks. This is the
 * sandwich estimator, which holds for any weights in the loss. Each later step adds what the blocks do not show.
 */
export function covarianceSteps(solution: Solution): CovarianceStep[] {
  const {
    problem: { loss },
    influence,
    smoothingBias,
  } = solution;
  const { blocks, whitening, series, table } = loss;
  const effects = influence.map((row) => combination(combination(row, whitening), series));
  const sandwich = gram(effects);
  const freedom = Math.min(blocks.count - 1, median(effects.map(freedomOf)));
  const steps = [{ name: 'scatter between blocks', covariance: scaled(sandwich, 1 / blocks.inflation) }];
  const add = (name: string, change: (before: number[][]) => number[][]): void => {
    steps.push({ name, covariance: change(totalOf(steps)) });
  };
  add('pairs across the edges of tiles', () => scaled(sandwich, 1 / (1 + 2 * blocks.autocorrelation)));
  add('correlation between successive blocks', () => scaled(sandwich, autocorrelationFactor(blocks, effects)));
  add("Student's t", (before) => scaled(before, studentFactor(freedom) ** 2));
  add('weights from the same data', (before) => scaled(before, estimatedWeightsFactor(solution)));
  for (const { name, shift } of table.systematics ?? [])
    add(`correction for ${name}`, (before) => plus(before, outer(times(influence, times(whitening, shift)))));
  add('smoothing', (before) => plus(before, smoothingBias));
  return steps;
}

export function totalOf(steps: CovarianceStep[]): number[][] {
  return steps[steps.length - 1].covariance;
}

export function covarianceOf(solution: Solution): number[][] {
  return totalOf(covarianceSteps(solution));
}

/** The independent pairs at an energy of 1 kT or more; weaker ones count as u². */
export function pairsFelt({ problem: { loss }, coefficients }: Solution): number {
  return loss.table.conditions.reduce(
    (sum, { part, feature = 0, pairs = 0 }) =>
      sum + (part === 'sumRule' ? pairs * Math.min(1, coefficients[feature] ** 2) : 0),
    0,
  );
}

/**
 * C comes from the same pairs as the conditions. With p more conditions than parameters and n pairs, that adds p/n to the
 * variance and hides as much again. A spline has few conditions to spare, and a prior that outweighs this.
 */
function estimatedWeightsFactor(solution: Solution): number {
  const { problem, theta } = solution;
  const spare = problem.forms[0].prior ? 0 : Math.max(0, problem.loss.parts.length - theta.length);
  return Math.min(1 + ((2 * spare) / pairsFelt(solution) || 0), ESTIMATE.mostWeightsFactor);
}

/** Satterthwaite's degrees of freedom of Σ terms²: about their number, or fewer where a few deep encounters rule it. */
function freedomOf(terms: Float64Array): number {
  const squares = terms.map((term) => term ** 2);
  return 2 / (dot(squares, squares) / dot(terms, terms) ** 2 - 1 / terms.length) || terms.length;
}

/** The covariance of quantities derived from θ, given their derivative in each θ_k. */
export function propagate(derivatives: Rows, covariance: Rows): number[][] {
  const byQuantity = transposed(derivatives);
  return products(products(byQuantity, covariance), byQuantity);
}

/** Only their standard deviations. */
export function errorsOf(derivatives: Rows, covariance: Rows): number[] {
  return transposed(derivatives).map((slope) => Math.sqrt(Math.max(0, dot(slope, times(covariance, slope)))));
}

/** u(r) over the measured range, with one standard deviation. */
export interface Band {
  r: number[];
  u: number[];
  error: number[];
  force: number[];
}

/** The error includes what the cutoff takes away from u. */
export function bandOf(
  { problem, theta, potential }: Solution,
  covariance: Rows,
  r = gridOf(problem.forms[0].basis, problem.forms[0].from),
): Band {
  const [form] = problem.forms;
  const own = theta.slice(0, form.size);
  const whole = (at: readonly number[]): number[] => r.map(form.whole(at));
  const spread = errorsOf(gradients(whole, own), covariance.slice(0, form.size));
  // Adding 0 turns −0, which JSON would not keep, into 0.
  const u = r.map((at) => potential.energy(at) + 0);
  const error = whole(own).map((value, i) => Math.hypot(spread[i], value - u[i]));
  return { r, u, error, force: r.map((at) => potential.force(at) + 0) };
}

/** Smoothing shrinks the tail's band along with the tail, so a feature must also exceed half the noise where u is clear. */
export function noiseFloor({ u, error }: Pick<Band, 'u' | 'error'>): number {
  const clear = error.filter((spread, i) => Math.abs(u[i]) > 3 * spread);
  return clear.length > 0 ? median(clear) / 2 : 0;
}
