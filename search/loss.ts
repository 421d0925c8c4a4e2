import { combination, dot, factorise, outer, plus, times, unit, type Vector } from './algebra.js';
import { type Blocks, chooseBlocks, mergeCells, varianceScale } from './blocks.js';
import { type ConditionTable, narrowSeries, type Part, scatterOf, slowSeries, valuesOf } from './conditions.js';
import { withControlVariates, workingCovariance } from './covariance.js';
import { ESTIMATE } from './estimate-constants.js';
import { mergedRows } from './rows.js';
import type { Loss } from './types.js';

/** How much each part counts in the loss. 0 switches it off. */
export type PartWeights = Record<Part, number>;

export const EVEN_WEIGHTS: PartWeights = { sumRule: 1, moves: 1, temperatures: 1, isotropy: 1 };

/** A table, with its cells merged into blocks. */
export interface Blocked {
  table: ConditionTable;
  blocks: Blocks;
  /** Each condition's terms by block, centred, and scaled so that their squares add up to its variance. */
  series: Float64Array[];
}

/** The loss L = mᵀC⁻¹m = |z|², where z = `constant` + `jacobian` · (c − linearisedAt). */
export interface WhitenedLoss extends Blocked {
  weights: PartWeights;
  /** For each z: its part, and its combination of the table's conditions. */
  parts: Part[];
  whitening: Float64Array[];
  constant: number[];
  jacobian: Float64Array[];
  /** How many times C exceeds that of independent particles: about 2, since a pair counts twice, and more in video. */
  designEffect: number;
}

/** The data cannot support the search. */
export class TooLittleData extends Error {}

export function blocked(table: ConditionTable): Blocked {
  const scatter = scatterOf(table);
  const blocks = chooseBlocks(table, slowSeries(table, scatter), narrowSeries(table, scatter));
  const scale = Math.sqrt(varianceScale(blocks));
  return { table, blocks, series: scatter.map((terms) => combination([scale], [mergeCells(terms, blocks)])) };
}

/**
 * The errors of corrections enter C only if they are passed as `systematics`, which suits a comparison of χ² but not an
 * estimate. They share the noise of the corrections, so weights that avoided them would undo a part of each correction.
 */
export function lossOn(
  measured: ConditionTable,
  weights: PartWeights,
  systematics: ConditionTable['systematics'] = [],
): WhitenedLoss {
  const table = withControlVariates(measured);
  const { conditions } = table;
  const { blocks, series } = blocked(table);
  const moving = weights.moves > 0 && conditions.some(({ part }) => part === 'moves');
  const kinds = new Map(conditions.map(({ part, term = 0 }) => [`${part} ${term}`, { part, term }]));
  const rows = [...kinds.values()]
    .flatMap(({ part, term }) => {
      const least = part === 'sumRule' ? ESTIMATE.pairsPerSumRule[moving ? 'besideMoves' : 'alone'] : 0;
      return weights[part] > 0
        ? mergedRows(table, (each) => each.part === part && (each.term ?? 0) === term, least)
        : [];
    })
    .map((row) => {
      // In units of each row's own spread, so that no unit of length reaches the linear algebra.
      const spread = Math.sqrt(dot(row.mix, combination(row.mix, table.outerProducts)));
      return { ...row, mix: row.mix.map((weight) => weight / spread) };
    });
  if (rows.length === 0) throw new TooLittleData('no condition varies between blocks');

  const mixes = rows.map(({ mix }) => mix);
  const working = workingCovariance(
    table,
    rows,
    mixes.map((mix) => combination(mix, series)),
    blocks.batches < table.slices || blocks.autocorrelation > 2.5 / Math.sqrt(blocks.count),
  );
  const factor =
    working &&
    factorise(systematics.reduce((sum, { shift }) => plus(sum, outer(times(mixes, shift))), working.covariance));
  if (!factor) throw new TooLittleData('there are too few independent blocks for the conditions');
  const columns = rows.map((_, k) => factor.whiten(unit(rows.length, k)));
  const parts = rows.map(({ part }) => part);
  const whitening = parts.map((part, i) =>
    combination(
      columns.map((column) => column[i] * Math.sqrt(weights[part])),
      mixes,
    ),
  );
  const constant = times(whitening, valuesOf(table));
  const jacobian = whitening.map((mix) => combination(mix, table.jacobian));
  return { table, blocks, series, weights, parts, whitening, constant, jacobian, designEffect: working.designEffect };
}

/** z for these coefficients. Any that are left off stay at the linearisation point. */
export function residualsOf({ table, constant, jacobian }: WhitenedLoss, coefficients: readonly number[]): number[] {
  const change = coefficients.map((value, k) => value - table.linearisedAt[k]);
  return constant.map((value, k) => value + dot(change, jacobian[k]));
}

export function lossParts({ parts }: WhitenedLoss, residuals: Vector): Loss {
  const loss = { total: 0, temperatures: 0, sumRule: 0, isotropy: 0, moves: 0 };
  parts.forEach((part, k) => {
    loss[part] += residuals[k] ** 2;
    loss.total += residuals[k] ** 2;
  });
  return loss;
}

/** Whether its slices of time are so correlated that the blocks must come from tiles. */
export function isCorrelated(table: ConditionTable): boolean {
  if (table.mostBatches !== undefined) return true;
  const { batches, count } = blocked(table).blocks;
  return batches < table.slices && count < ESTIMATE.ampleBlocks;
}
