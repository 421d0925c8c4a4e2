import { median } from 'simple-statistics';
import { gridOf } from '../models/basis.js';
import { combination, dot, gram, outer, plus, products, type Rows, sum, times, transposed } from './algebra.js';
import { autocorrelationFactor } from './blocks.js';
import { studentFactor } from './distributions.js';
import { gradients } from './least-squares.js';
import type { Solution } from './solve.js';

/** No block is taken to make up more of the covariance than this. */
const MOST_LEVERAGE = 0.8;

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
  const byBlock = whitening.map((mix) => combination(mix, series));
  const plain = influence.map((row) => combination(row, byBlock));
  const { factors, freedom } = jackknifeOf(solution, byBlock);
  const effects = plain.map((terms) => terms.map((term, block) => term * factors[block]));
  const [sandwich, jackknife] = [gram(plain), gram(effects)];

  const steps = [{ name: 'scatter between blocks', covariance: scaled(sandwich, 1 / blocks.inflation) }];
  const add = (name: string, change: (before: number[][]) => number[][]): void => {
    steps.push({ name, covariance: change(totalOf(steps)) });
  };
  add('pairs across the edges of tiles', () => scaled(sandwich, 1 / (1 + 2 * blocks.autocorrelation)));
  add('correlation between successive blocks', () => scaled(sandwich, autocorrelationFactor(blocks, effects)));
  add('jackknife', () => scaled(jackknife, autocorrelationFactor(blocks, effects)));
  add("Student's t", (before) => scaled(before, studentFactor(Math.min(freedom, median(effects.map(freedomOf)))) ** 2));
  // Where the closest pairs happen to be missing, the blocks scatter less than they will next time. C knows better.
  const expected = gram(influence);
  add('floor from the model covariance', (before) => {
    const ratios = expected.map((row, k) => before[k][k] / row[k]).filter(Number.isFinite);
    return plus(before, expected, ratios.length > 0 ? Math.max(0, 1 - median(ratios)) : 0);
  });
  add('weights from the same data', (before) => scaled(before, optimism(solution)));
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

function scaled(matrix: number[][], factor: number): number[][] {
  return matrix.map((row) => row.map((entry) => factor * entry));
}

/**
 * The weights C⁻¹ come in part from the same blocks, and fit their noise: most of all where one block holds a rare, deep
 * encounter. A jackknife takes a block out of C as well. That scales its effect by (1 − v·z)/(1 − |v|²), where v is the
 * block's own share of the whitened residuals and |v|² its leverage.
 */
function jackknifeOf(
  { problem: { loss }, residuals }: Solution,
  byBlock: Float64Array[],
): { factors: Float64Array; freedom: number } {
  const { blocks, parts, trust, weights } = loss;
  const [leverage, overlap] = [0, 1].map(() => new Float64Array(blocks.count));
  parts.forEach((part, k) => {
    // The isotropy conditions stand apart from the others in C.
    if (part !== 'isotropy') accumulate(leverage, overlap, byBlock[k], residuals[k], trust / weights[part]);
  });
  const freedom = Math.max(1, blocks.count - 1 - sum(leverage));
  // A jackknife overstates the variance by the mean leverage.
  const common = Math.sqrt(freedom / Math.max(1, blocks.count - 1));
  return {
    factors: leverage.map((h, block) => (common * (1 - overlap[block])) / (1 - Math.min(h, MOST_LEVERAGE))),
    freedom,
  };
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
 * In independent frames, what the sum rules seem to add to the moves is not realised. Monte Carlo replicas of monolayers and
 * of mixtures scatter by this much more variance than their blocks show; correlated ones do not.
 */
const UNREALISED = 1.2;

/** Beyond this the first-order formula below says nothing, and the fit has doubts of its own. */
const MOST_OPTIMISM = 1.3;

/**
 * The rest of C comes from single particles of the same data. With p more conditions than parameters and n pairs, that adds
 * p/n to the variance and hides as much again. A spline has few to spare, and a prior that outweighs this.
 */
function optimism(solution: Solution): number {
  const { problem, theta } = solution;
  const { parts, blocks, table } = problem.loss;
  if (problem.forms[0].prior) return 1;
  const spare = Math.max(0, parts.length - theta.length);
  const fitted = Math.min(1 + ((2 * spare) / pairsFelt(solution) || 0), MOST_OPTIMISM);
  return blocks.batches < table.slices ? fitted : UNREALISED * fitted;
}

/** Satterthwaite's degrees of freedom of Σ terms²: about their number, or fewer where a few deep encounters rule it. */
function freedomOf(terms: Float64Array): number {
  const squares = terms.map((term) => term ** 2);
  return 2 / (dot(squares, squares) / dot(terms, terms) ** 2 - 1 / terms.length) || terms.length;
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
  r = gridOf(problem.forms[0].basis),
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
