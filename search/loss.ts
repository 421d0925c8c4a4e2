import { combination, dot, factorise, gram, outer, plus, times, unit, type Vector } from './algebra.js';
import { type Blocks, chooseBlocks, mergeCells, varianceScale } from './blocks.js';
import {
  type ConditionTable,
  chooseRows,
  mixTotals,
  type Part,
  type Row,
  scatterOf,
  slowProbes,
  type Totals,
  valuesOf,
} from './conditions.js';
import type { Loss } from './progress.js';

/** How much each part counts in the loss. 0 switches it off. */
export type PartWeights = Record<Part, number>;

export const EVEN_WEIGHTS: PartWeights = { sumRule: 1, temperatures: 1, isotropy: 1 };

/**
 * The loss L = mᵀC⁻¹m = |z|², with C frozen at one estimate of the force. The whitened residuals z are `valuesOf`
 * these totals. Whitening runs in the order of the rows, so the temperatures' part is what they add to the sum rules.
 */
export interface WhitenedLoss extends Totals {
  rows: Row[];
  blocks: Blocks;
  /** For each z, as a combination of the table's conditions. */
  whitening: Float64Array[];
  /** The table's conditions by cell, centred, at the force where C was frozen. */
  scatter: Float64Array[];
  /** For each of the table's doubts, how far it moves the table's conditions. */
  shifts: number[][];
}

/** The data cannot support the search. */
export class TooLittleData extends Error {}

/**
 * The temperatures nearly repeat the sum rules, and what they add comes from a few rare encounters. This share of
 * their variance is added to it, so that the loss does not lean on that remainder.
 */
const TEMPERATURE_RIDGE = 0.1;

/** Estimates C from the scatter between blocks of the conditions for this force, sampled at the table's nodes. */
export function freezeLoss(table: ConditionTable, totals: Totals, force: Vector, weights: PartWeights): WhitenedLoss {
  const scatter = scatterOf(table, force);
  const blocks = chooseBlocks(table, slowProbes(table, scatter));
  const merged = scatter.map((series) => mergeCells(series, blocks));
  const candidates = chooseRows(table, blocks.count).filter(({ part }) => weights[part] > 0);
  const series = candidates.map(({ mix }) => combination(mix, merged));
  const spreads = series.map((terms) => Math.sqrt(dot(terms, terms) * varianceScale(blocks)));
  const kept = candidates.flatMap((_, k) => (spreads[k] > 0 && Number.isFinite(spreads[k]) ? [k] : []));
  const rows = kept.map((k) => candidates[k]);
  if (rows.length === 0) throw new TooLittleData('no condition varies between blocks');

  // In units of each row's own spread, so that no unit of length reaches the linear algebra.
  const scaled = kept.map((k) => candidates[k].mix.map((weight) => weight / spreads[k]));
  const standard = kept.map((k) => combination([1 / spreads[k]], [series[k]]));
  const shifts = (table.doubts ?? []).map((pair) => {
    const [other, own] = pair.map((each) => valuesOf(each, force));
    return other.map((value, k) => value - own[k]);
  });
  const sampling = gram(standard).map((row, i) =>
    row.map((entry, j) => {
      if (i === j) return 1 + (rows[i].part === 'temperatures' ? TEMPERATURE_RIDGE : 1e-9);
      // By symmetry the isotropy conditions are uncorrelated with all others.
      return rows[i].part === 'isotropy' || rows[j].part === 'isotropy' ? 0 : entry * varianceScale(blocks);
    }),
  );
  const factor = factorise(shifts.reduce((sum, shift) => plus(sum, outer(times(scaled, shift))), sampling));
  if (!factor) throw new TooLittleData('there are too few independent blocks for the conditions');
  const columns = rows.map((_, k) => factor.whiten(unit(rows.length, k)));
  const whitening = rows.map(({ part }, i) =>
    combination(
      columns.map((column) => column[i] * Math.sqrt(weights[part])),
      scaled,
    ),
  );
  return { ...mixTotals(totals, whitening), rows, blocks, whitening, scatter, shifts };
}

export function lossParts({ rows }: WhitenedLoss, residuals: Vector, penalty = 0): Loss {
  const loss = { total: penalty, temperatures: 0, sumRule: 0, isotropy: 0 };
  rows.forEach(({ part }, k) => {
    loss[part] += residuals[k] ** 2;
    loss.total += residuals[k] ** 2;
  });
  return loss;
}
