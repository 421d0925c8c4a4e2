/**
 * The conditions of detailed balance for the steps of a pair's distance. The distances are binned, and n_i steps start in
 * bin i. Then of the steps between bins i and j, a share p = 1/(1 + exp(ψ_j − ψ_i)) goes from i to j, where
 *
 *     ψ_i = ln n_i + u(r_i) − (d − 1) ln r_i
 *
 * The conditions Σ (b_k(r_i) − b_k(r_j)) (p − 1) are those of the reversible Markov chain of greatest likelihood. Short
 * and long steps have conditions of their own, so that each tests the other.
 */

import { type Basis, splineOf, splinesAt } from '../../models/basis.js';
import { combination } from '../../search/algebra.js';
import type { Condition, ConditionTable } from '../../search/conditions.js';

export interface StepBins {
  from: number;
  width: number;
  count: number;
  /** A step over more bins than this is long. */
  short: number;
}

export interface Steps {
  /** The distance in each frame, and the frames from which a free step starts. */
  distances: Float64Array;
  steps: number[];
  dimension: number;
}

/** The steps of one cell, and the most cells. */
const CELLS = { steps: 25, most: 400 };

/** Without `coefficients`, p is expanded about one half, which needs no start. */
export function stepConditions(
  { distances, steps, dimension }: Steps,
  bins: StepBins,
  basis: Basis,
  coefficients?: number[],
): ConditionTable {
  const { size } = basis;
  const { from, width, count } = bins;
  const linearisedAt = coefficients ?? new Array<number>(size).fill(0);
  // The last index stands for every distance outside the bins.
  const binOf = (r: number): number =>
    r >= from && r < from + count * width ? Math.min(Math.floor((r - from) / width), count - 1) : count;
  const keys = steps.map((frame) => binOf(distances[frame]) * (count + 1) + binOf(distances[frame + 1]));
  const starts = new Float64Array(count + 1);
  const tallies = new Map<number, number>();
  for (const key of keys) {
    starts[Math.floor(key / (count + 1))]++;
    tallies.set(key, (tallies.get(key) ?? 0) + 1);
  }
  const centres = Array.from({ length: count }, (_, i) => from + (i + 0.5) * width);
  const { energy } = splineOf(basis, linearisedAt);
  const psi = centres.map((r, i) => Math.log(starts[i]) + energy(r) - (dimension - 1) * Math.log(r));
  const features = centres.map((r) => {
    const { first, values } = splinesAt(basis, r);
    return new Float64Array(size).map((_, k) => values[k - first] ?? 0);
  });

  const zeros = (rows: number, length: number): Float64Array[] =>
    Array.from({ length: rows }, () => new Float64Array(length));
  const [jacobian, slopes, pairs] = [zeros(2 * size, size), zeros(count + 1, 2 * size), new Float64Array(2 * size)];
  const terms = new Map<number, Float64Array>();
  for (const [key, tally] of tallies) {
    const [i, j] = [Math.floor(key / (count + 1)), key % (count + 1)];
    const term = new Float64Array(2 * size);
    terms.set(key, term);
    if (i === count || j === count || starts[j] === 0) continue;
    const p = coefficients ? 1 / (1 + Math.exp(psi[j] - psi[i])) : 0.5 + (psi[i] - psi[j]) / 4;
    const weight = tally * (coefficients ? p * (1 - p) : 0.25);
    const change = combination([1, -1], [features[i], features[j]]);
    const first = Math.abs(i - j) > bins.short ? size : 0;
    for (const [k, own] of change.entries()) {
      if (own === 0) continue;
      term[first + k] = own * (p - 1);
      slopes[i][first + k] += weight * own;
      slopes[j][first + k] -= weight * own;
      pairs[first + k] += tally * features[i][k];
      for (let l = 0; l < size; l++) jacobian[first + k][l] += weight * own * change[l];
    }
  }
  // A step also counts through the n_i of its start. With that, its mean is zero wherever it starts, so steps are uncorrelated.
  const outerProducts = zeros(2 * size, 2 * size);
  for (const [key, term] of terms) {
    const i = Math.floor(key / (count + 1));
    for (let k = 0; k < term.length; k++) term[k] += slopes[i][k] / starts[i];
    const tally = tallies.get(key) as number;
    for (let k = 0; k < term.length; k++)
      if (term[k] !== 0) for (let l = 0; l < term.length; l++) outerProducts[k][l] += tally * term[k] * term[l];
  }
  const slices = Math.max(1, Math.min(CELLS.most, Math.floor(steps.length / CELLS.steps)));
  const [values, weights] = [zeros(2 * size, slices), new Float64Array(slices)];
  for (const [n, key] of keys.entries()) {
    const [cell, term] = [Math.floor((n * slices) / keys.length), terms.get(key) as Float64Array];
    weights[cell]++;
    for (let k = 0; k < term.length; k++) values[k][cell] += term[k];
  }
  // To the search they are sum rules: resolved in r, and merged where pairs are few.
  const conditions = Array.from(pairs, (own, k): Condition => {
    const feature = k % size;
    return { part: 'sumRule', term: Math.floor(k / size), feature, centre: basis.nodes[feature], pairs: own };
  });
  return {
    slices,
    tiles: 1,
    straddling: 0,
    conditions,
    linearisedAt,
    values,
    jacobian,
    outerProducts,
    graded: true,
    weights,
  };
}
