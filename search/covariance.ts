/** The covariance C of the conditions, by which the loss weights them. */

import {
  combination,
  dot,
  factorise,
  gram,
  plus,
  products,
  type Rows,
  scaled,
  sum,
  times,
  type Vector,
} from './algebra.js';
import type { Condition, ConditionTable } from './conditions.js';
import { ESTIMATE } from './estimate-constants.js';
import type { Row } from './rows.js';

/** The share of a condition's variance that must be added to it. `terms` are its values by block. */
function floorOf({ part }: Condition, terms: Vector): number {
  if (part !== 'temperatures') return ESTIMATE.ridge;
  // The encounters are counted by its kurtosis.
  const squares = Array.from(terms, (term) => term ** 2);
  return (
    ESTIMATE.temperatureRidge +
    ESTIMATE.fewEncounters * Math.max(0, dot(squares, squares) / dot(terms, terms) ** 2 - 3 / terms.length || 0)
  );
}

/**
 * The table with the noise of rare pairs taken out of its matrices. Weights that followed that noise would bias the fit.
 *
 * Unless they are graded, the outer products of the moves should equal their Jacobian, which trial points measure well where real pairs are few. So the
 * products are put right, and every other condition, and its Jacobian, changes as its regression on the moves says.
 */
export function withControlVariates(table: ConditionTable): ConditionTable {
  const { conditions, outerProducts: squares, jacobian } = table;
  if (table.graded) return table;
  const moves = conditions.flatMap(({ part, feature = 0 }, k) =>
    part === 'moves' && squares[k][k] > 0 ? [{ k, feature }] : [],
  );
  const expected = moves.map(({ k }) =>
    moves.map(({ k: l, feature }) => jacobian[k][feature] * (k === l ? 1 + ESTIMATE.ridge : 1)),
  );
  const observed = moves.map(({ k }) => moves.map(({ k: l }) => squares[k][l]));
  const factor = factorise(observed, expected, ESTIMATE.unobservedShare);
  if (!factor || moves.length === 0) return table;
  const excess = plus(expected, observed, -1);
  const isMove = (k: number): boolean => conditions[k].part === 'moves';
  const slopes = squares.map((row, k) =>
    isMove(k) ? moves.map((move) => Number(move.k === k)) : factor.solve(moves.map((move) => row[move.k])),
  );
  const changes = products(slopes, excess);
  // The products were taken to hold that share already, and stay positive only if they are changed from there.
  const spared = products(slopes, expected);
  return {
    ...table,
    outerProducts: squares.map((row, k) => {
      const unobserved = times(slopes, spared[k]).map((entry, l) => (isMove(k) && isMove(l) ? 0 : entry));
      return combination([1, 1, -ESTIMATE.unobservedShare], [row, times(slopes, changes[k]), unobserved]);
    }),
    jacobian: table.jacobian.map((row, k) => {
      const changed = row.slice();
      if (!isMove(k)) for (const [j, { feature }] of moves.entries()) changed[feature] += changes[k][j];
      return changed;
    }),
  };
}

/**
 * What diffusion adds to the covariance, up to a factor: R A⁻¹ Rᵀ, where R is the Jacobian and A that of the sum rules.
 * A is also the rate at which features relax, so broad ones persist for many frames while narrow ones are new in each.
 */
function diffusive({ jacobian, linearisedAt }: ConditionTable, rows: Row[]): number[][] | undefined {
  // A sum rule has the index of its feature.
  const features = rows.flatMap(({ part, mix }) => (part === 'sumRule' ? [mix.slice(0, linearisedAt.length)] : []));
  const jacobians = rows.map(({ mix }) => times(features, combination(mix, jacobian)));
  // Across a jump nothing relaxes by this measure. No feature is taken to persist far longer than the broadest smooth one.
  const rates = features.map((_, i) => jacobians[i].with(i, jacobians[i][i] * (1 + 0.3 / features.length ** 2)));
  const factor = features.length > 0 ? factorise(rates) : undefined;
  return factor && gram(jacobians.map((row) => factor.whiten(row)));
}

/**
 * Models for correlated frames. The moves also follow waves of density that are longer than any feature, which the sum
 * rules hardly feel. Blocks measure that poorly, and too much of it costs far less than too little, so it is always added.
 */
function persistentModels(single: number[][], slow: number[][], rows: Row[]): number[][][] {
  const ofMoves = slow.map((row, i) =>
    row.map((entry, j) => (rows[i].part === 'moves' && rows[j].part === 'moves' ? entry : 0)),
  );
  const [perMoves, perSlow] = [ofMoves, slow].map(
    (lasting) => 1 / (rows.length * (compared(lasting, single)?.scale ?? Infinity)),
  );
  return ESTIMATE.diffusion.tried.map((amount) =>
    plus(plus(single, ofMoves, perMoves * (ESTIMATE.diffusion.ofMoves + amount)), slow, perSlow * amount),
  );
}

/**
 * C for these rows, each in units of its spread between particles. `series` are their terms by block, in
 * those units and scaled so that their squares add up to a variance.
 *
 * The blocks are too few to give C itself: weights that followed their noise would bias the fit. Single particles are
 * plentiful, so C is their covariance, with the likeliest amount of diffusion, scaled to the blocks. It is a working
 * covariance: if it is wrong, the estimate is less precise, but the error bars still hold.
 */
export function workingCovariance(
  table: ConditionTable,
  rows: Row[],
  series: Rows,
  correlated: boolean,
): { covariance: number[][]; designEffect: number } | undefined {
  const floors = rows.map((row, i) => floorOf(row, series[i]));
  const floored = (matrix: Rows, scale: number): number[][] =>
    rows.map((row, i) =>
      rows.map((other, j) => (i === j ? matrix[i][i] + scale * floors[i] : apart(row, other) ? 0 : matrix[i][j])),
    );
  const typicalOf = (matrix: Rows): number => matrix.map((row, i) => row[i]).sort((a, b) => a - b)[rows.length >> 1];
  const mixes = rows.map(({ mix }) => mix);
  const single = floored(
    products(
      mixes.map((mix) => combination(mix, table.outerProducts)),
      mixes,
    ),
    1,
  );
  const squares = gram(series);
  const blockwise = floored(squares, typicalOf(squares));
  const models = correlated ? persistentModels(single, floored(diffusive(table, rows) ?? single, 0), rows) : [single];
  const [best] = models.flatMap((model) => compared(blockwise, model) ?? []).sort((a, b) => a.misfit - b.misfit);
  return best && { covariance: scaled(best.model, best.scale), designEffect: typicalOf(squares) };
}

/** The likeliest scale of a model for an observed covariance, and −2 ln of that likelihood. */
function compared(observed: Rows, model: Rows): { model: Rows; scale: number; misfit: number } | undefined {
  const factor = factorise(model);
  const scale = factor ? sum(observed.map((row, i) => factor.solve(row)[i])) / model.length : 0;
  return factor && scale > 0
    ? { model, scale, misfit: factor.logDeterminant + model.length * Math.log(scale) }
    : undefined;
}

/** By symmetry the isotropy conditions are uncorrelated with all others. */
export function apart(first: Condition, second: Condition): boolean {
  return first !== second && (first.part === 'isotropy' || second.part === 'isotropy');
}
