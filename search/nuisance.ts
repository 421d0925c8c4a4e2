/**
 * Profiles nuisance terms out of a table, by a Schur complement: their own conditions are solved for their coefficients.
 * What is left is a table of the
 * other terms alone, whose noise includes not knowing those. So a field of hundreds of coefficients is fitted together
 * with u(r), and the search never sees it.
 */

import { type Energy, sizeOf, type Term } from '../models/term.js';
import { isField } from '../models/terms/field.js';
import {
  combination,
  dot,
  factorise,
  gram,
  plus,
  products,
  type Rows,
  sum,
  times,
  unit,
  type Vector,
} from './algebra.js';
import { chooseBlocks, mergeCells, varianceScale } from './blocks.js';
import type { ConditionTable, Profiled } from './conditions.js';
import { studentFactor } from './distributions.js';
import { ESTIMATE } from './estimate-constants.js';
import { TooLittleData } from './loss.js';

/** Profiles out the terms from `first` up to `end`. Those after them are numbered anew. */
export function profileOut(measured: ConditionTable, all: Term[], first: number, end: number): ConditionTable {
  const table = all.some(isField) ? withoutTileEffects(measured) : measured;
  const { conditions, linearisedAt, jacobian, values, weights } = table;
  const terms = all.slice(first, end);
  const [from, to] = [first, end].map((count) => sizeOf(all.slice(0, count)));
  const own = (row: Vector): number[] => Array.from(row.slice(from, to));
  const others = (row: Vector): Float64Array => Float64Array.of(...row.slice(0, from), ...row.slice(to));
  const taken = ({ feature = -1 }): boolean => feature >= from && feature < to;

  // Moves are eliminated with moves and gradients with gradients, which keeps the Jacobian of each symmetric.
  const [gradients, moves] = (['sumRule', 'moves'] as const).map((part) => {
    const pivots = conditions.flatMap((each, k) => (each.part === part && taken(each) ? [k] : []));
    const matrix = pivots.map((k) => own(jacobian[k]));
    const sums = pivots.map((k) => sum(values[k]));
    const { precision, pulls } = part === 'moves' ? priorOf(terms, own(linearisedAt), matrix, sums) : ridgeOf(matrix);
    const factor = factorise(matrix.map((row, k) => row.with(k, row[k] + precision[k])));
    if (!factor) throw new TooLittleData('the conditions do not determine the field or the further terms');
    return { pivots, factor, precision, pulls, sums };
  });
  const kept = conditions.flatMap((each, k) => (taken(each) ? [] : [k]));
  const rows = kept.map((k) => {
    const { pivots, factor, pulls } = conditions[k].part === 'moves' ? moves : gradients;
    const slopes = factor.solve(own(jacobian[k]));
    const mix = unit(conditions.length, k);
    for (const [n, pivot] of pivots.entries()) mix[pivot] = -slopes[n];
    return { mix, pull: -dot(slopes, pulls) };
  });
  const mixes = rows.map(({ mix }) => mix);
  const amount = sum(weights);
  const { pivots, factor, precision, pulls, sums } = moves.pivots.length > 0 ? moves : gradients;
  return {
    ...table,
    conditions: kept.map((k) => {
      const { term = 0, feature = 0 } = conditions[k];
      return feature < to
        ? conditions[k]
        : { ...conditions[k], term: term - terms.length, feature: feature - to + from };
    }),
    linearisedAt: Array.from(others(linearisedAt)),
    values: rows.map(({ mix, pull }) => combination([...mix, pull / amount], [...values, weights])),
    jacobian: mixes.map((mix) => others(combination(mix, jacobian))),
    outerProducts:
      table.outerProducts.length > 0
        ? mixes.map((mix) => Float64Array.from(times(mixes, combination(mix, table.outerProducts))))
        : [],
    systematics: table.systematics?.map((each) => ({ ...each, shift: times(mixes, each.shift) })),
    uncorrected:
      table.uncorrected && table.outerProducts.length > 0 ? profileOut(table.uncorrected, all, first, end) : undefined,
    profiled: {
      terms,
      linearisedAt: own(linearisedAt),
      factor,
      precision,
      values: pivots.map((k) => values[k]),
      totals: sums.map((sum, k) => sum + pulls[k]),
      jacobian: pivots.map((k) => others(jacobian[k])),
    },
  };
}

interface Prior {
  precision: number[];
  /** What it adds to each condition at the linearisation point. */
  pulls: number[];
}

/** A pair term has a better guess than zero, and is held near that instead. */
function priorOf(terms: Term[], linearisedAt: number[], jacobian: Rows, sums: number[]): Prior {
  const kinds = terms.flatMap(({ kind, size }) => new Array<Term['kind']>(size).fill(kind)).slice(0, sums.length);
  const plain = kinds.map(
    (kind) => ESTIMATE.nuisancePrior[kind === 'polynomial' || kind === 'waves' ? kind : 'other'] ** -2,
  );
  const pulls = plain.map((precision, k) => (kinds[k] === 'pair' ? 0 : precision * linearisedAt[k]));
  // Newton's method overshoots for a feature that few moves change, so there a step is held to about 2 kT.
  const damping = sums.map((sum, k) => Math.abs(sum + pulls[k]) / (2 + Math.abs(jacobian[k][k]) / 10));
  return { precision: plain.map((precision, k) => precision + damping[k] + 2 * Math.max(0, -jacobian[k][k])), pulls };
}

function ridgeOf(jacobian: Rows): Prior {
  const diagonal = jacobian.map((row, k) => Math.abs(row[k]));
  const least = (1e-6 * sum(diagonal)) / diagonal.length || 1;
  return { precision: diagonal.map((entry) => least + 1e-6 * entry), pulls: diagonal.map(() => 0) };
}

/** In a field each tile has a mean of its own. These cancel in the total, and are no part of its noise. */
function withoutTileEffects(table: ConditionTable): ConditionTable {
  const { slices, tiles, weights, mostBatches = slices } = table;
  const batches = Math.min(slices, mostBatches);
  if (batches < ESTIMATE.batchesForTileEffects || tiles === 1) return table;
  const amount = sum(weights);
  const shares = mergeCells(weights, byTime(table)).map((weight) => weight / amount);
  const byTile = { count: tiles, of: Int32Array.from(weights, (_, cell) => cell % tiles) };
  const scale = Math.sqrt(batches / (batches - 1));
  return {
    ...table,
    values: table.values.map((terms) => {
      const [usual, mean] = [mergeCells(terms, byTile), sum(terms) / amount];
      return terms.map(
        (term, cell) => scale * (term - usual[cell % tiles] * shares[Math.floor(cell / tiles)]) + mean * weights[cell],
      );
    }),
  };
}

function byTime({ slices, tiles, weights }: ConditionTable): { count: number; of: Int32Array } {
  return { count: slices, of: Int32Array.from(weights, (_, cell) => Math.floor(cell / tiles)) };
}

/** The profiled energy, where the other coefficients differ from the linearisation point by `change`. */
export function profiledEnergy(
  { terms, linearisedAt, factor, totals, jacobian }: Profiled,
  change: Vector = [],
): Energy {
  const step = factor.solve(totals.map((sum, k) => sum + dot(change, jacobian[k])));
  return { terms, coefficients: linearisedAt.map((value, k) => value - step[k]) };
}

/**
 * The covariance of the profiled coefficients, given that of the others. The conditions of a field cancel between tiles,
 * so its blocks are whole frames.
 */
export function profiledCovariance(
  table: ConditionTable,
  profiled: Profiled,
  ofOthers: Rows,
  designEffect: number,
): number[][] {
  const { terms, factor, precision, values, jacobian } = profiled;
  const whole = terms.some(isField);
  const merged = (sums: Float64Array): Float64Array => (whole ? mergeCells(sums, byTime(table)) : sums);
  const weights = merged(table.weights);
  const scatter = values.map((sums) => combination([1, -sum(sums) / sum(weights)], [merged(sums), weights]));
  const blocks = chooseBlocks(whole ? { ...table, tiles: 1, straddling: 0, mostBatches: undefined } : table, scatter);
  const inverse = precision.map((_, k) => factor.solve(unit(precision.length, k)));
  const slopes = inverse.map((row) => combination(row, jacobian));
  const passedOn = products(products(slopes, ofOthers), slopes);
  if (blocks.count < ESTIMATE.blocksForNuisance) return plus(passedOn, inverse, designEffect);
  const scale = Math.sqrt(varianceScale(blocks)) * studentFactor(blocks.count - 1);
  const series = scatter.map((sums) => mergeCells(sums, blocks).map((sum) => scale * sum));
  const effects = inverse.map((row) => [
    ...combination(row, series),
    ...row.map((entry, k) => entry * Math.sqrt(precision[k])),
  ]);
  return plus(passedOn, gram(effects));
}
