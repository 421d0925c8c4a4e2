import type { Term } from '../models/term.js';
import { combination, dot, type Factor, type Rows, sum, type Vector } from './algebra.js';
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
 * What a pass over the data leaves. It was made at the `linearisedAt` coefficients, and near them the conditions are
 * m = Σ_cells values + jacobian · (c − linearisedAt). That is exact for all but the moves.
 */
export interface ConditionTable extends Cells {
  /** In the order of `PARTS`. */
  conditions: Condition[];
  linearisedAt: number[];
  /** [condition][cell] */
  values: Float64Array[];
  /** [condition][coefficient] */
  jacobian: Float64Array[];
  /** Σ m mᵀ over single particles: the covariance of the conditions if particles were independent. A score test has none. */
  outerProducts: Float64Array[];
  /** Whether some moves count only in part. */
  graded: boolean;
  /** How much data each cell holds. */
  weights: Float64Array;
  /** For each correction that was made to this table, the change of m that is one standard deviation of it. */
  systematics?: { name: string; common: boolean; shift: number[] }[];
  /** The same pass without those corrections. */
  uncorrected?: ConditionTable;
  /** Where its blocks are of unlike sizes, how many alike would measure a variance as well. */
  effectiveBlocks?: number;
  /** The terms that were taken out of it. */
  profiled?: Profiled;
}

/** Terms whose coefficients are whatever meets their own conditions: δc = −A⁻¹ (m + R δc′), where c′ are the others. */
export interface Profiled {
  terms: Term[];
  linearisedAt: number[];
  /** A, with the prior's precision in it. */
  factor: Factor;
  precision: number[];
  /** m by cell, its total with the prior's pull, and R. */
  values: Float64Array[];
  totals: number[];
  jacobian: Float64Array[];
}

/** A table that has no corrections, without its moves. */
export function withoutMoves(table: ConditionTable): ConditionTable {
  const kept = (_: unknown, k: number): boolean => table.conditions[k].part !== 'moves';
  return {
    ...table,
    conditions: table.conditions.filter(kept),
    values: table.values.filter(kept),
    jacobian: table.jacobian.filter(kept),
    outerProducts: table.outerProducts.filter(kept).map((row) => row.filter(kept)),
  };
}

/** The conditions for these coefficients, or at the linearisation point. Any that are left off stay at that point. */
export function valuesOf(
  { values, jacobian, linearisedAt }: ConditionTable,
  coefficients: Vector = linearisedAt,
): number[] {
  const change = Array.from(coefficients, (value, k) => value - linearisedAt[k]);
  return values.map((terms, k) => sum(terms) + dot(change, jacobian[k]));
}

/**
 * For each condition, its value in each cell minus what the amount of data there accounts for. That is its share of the
 * total, and more: a tile that holds more particles than those around it has more pairs than its moves out of it expect,
 * which cancels between tiles and is no noise of the total.
 */
export function scatterOf({ values, weights }: ConditionTable): Float64Array[] {
  const all = sum(weights);
  const excess = weights.map((weight) => weight - all / weights.length);
  const spread = dot(excess, excess) + 1e-12 * all;
  return values.map((terms) => {
    const centred = combination([1, -sum(terms) / all], [terms, weights]);
    return combination([1, -dot(centred, excess) / spread], [centred, excess]);
  });
}

/**
 * The conditions of the broad features (r_k − r)₊², from the scatter of the narrow ones. Particles take longest to
 * change these, and a fit leans on them most, so they are what blocks must be long enough for. Moves count pairs, which
 * outlast the forces between them, so where there are moves it is theirs.
 */
export function slowSeries({ conditions }: ConditionTable, scatter: Rows): Float64Array[] {
  const slowest = conditions.some(({ part }) => part === 'moves') ? 'moves' : 'sumRule';
  const centres = conditions.map(({ part, centre }) => (part === slowest ? centre : undefined));
  const ends = centres.filter((centre) => centre !== undefined).sort((a, b) => a - b);
  return [0.55, 0.7, 0.85, 1].map((share) => {
    const end = ends[Math.round(share * (ends.length - 1))];
    return combination(
      centres.map((centre = end) => Math.max(0, end - centre) ** 2),
      scatter,
    );
  });
}

/** Over a long range the broad features are mostly the noise of the trial points, and it is the narrow ones that show what lasts. */
export function narrowSeries({ conditions }: ConditionTable, scatter: Float64Array[]): Float64Array[] {
  // Splines that are three apart hardly overlap.
  return scatter.filter((_, k) => k % 3 === 0 && (conditions[k].pairs ?? 0) > 100);
}
