import { combination, dot, type Rows, type Vector } from './algebra.js';
import type { Cells } from './blocks.js';

/** In the order in which they are whitened, so that each part's share of a χ² is what it adds to those before it. */
export const PARTS = ['sumRule', 'moves', 'temperatures', 'isotropy'] as const;
export type Part = (typeof PARTS)[number];

/** A sum over the data whose mean is zero for the true energy. */
export interface Condition {
  part: Part;
  /** For a sum rule or a move: the term and the coefficient that its feature belongs to. */
  term?: number;
  feature?: number;
  /** For a radial feature: its middle, and the number of independent pairs there. */
  centre?: number;
  pairs?: number;
}

/**
 * What a pass over the data leaves. It was made at the `frozen` coefficients, and near them the conditions are
 * m = Σ_cells values + response · (c − frozen). That is exact for all but the moves.
 */
export interface ConditionTable extends Cells {
  /** In the order of `PARTS`. */
  conditions: Condition[];
  frozen: number[];
  /** [condition][cell] */
  values: Float64Array[];
  /** [condition][coefficient] */
  response: Float64Array[];
  /** Σ m mᵀ over single particles: the covariance of the conditions if particles were independent. */
  products: Float64Array[];
  /** How much data each cell holds. */
  weights: Float64Array;
  /** Changes of m that are each one standard deviation of a correction that was made to this table. */
  doubts?: number[][];
  /** The same pass without that correction. */
  uncorrected?: ConditionTable;
}

export function total(terms: Vector): number {
  let sum = 0;
  for (let i = 0; i < terms.length; i++) sum += terms[i];
  return sum;
}

/** The conditions for these coefficients, or for the frozen ones. Any that are left off stay frozen. */
export function valuesOf({ values, response, frozen }: ConditionTable, coefficients: Vector = frozen): number[] {
  const change = Array.from(coefficients, (value, k) => value - frozen[k]);
  return values.map((terms, k) => total(terms) + dot(change, response[k]));
}

/** For each condition, its value in each cell less that cell's share of the total. */
export function scatterOf({ values, weights }: ConditionTable): Float64Array[] {
  const all = total(weights);
  return values.map((terms) => combination([1, -total(terms) / all], [terms, weights]));
}

/**
 * The conditions of the broad features (r_k − r)₊², from the scatter of the narrow ones. Particles take longest to
 * change these, and a fit leans on them most, so they are what blocks must be long enough for.
 */
export function slowProbes({ conditions }: ConditionTable, scatter: Rows): Float64Array[] {
  const centres = conditions.flatMap(({ part, term, centre = 0 }) =>
    part === 'sumRule' && term === 0 ? [centre] : [],
  );
  return [0.3, 0.5, 0.7, 1].flatMap((share) => {
    const end = centres[Math.round(share * (centres.length - 1))];
    const profile = (wanted: Part): number[] =>
      conditions.map(({ part, term, centre = end }) =>
        part === wanted && term === 0 ? Math.max(0, end - centre) ** 2 : 0,
      );
    return [combination(profile('sumRule'), scatter), combination(profile('moves'), scatter)];
  });
}
