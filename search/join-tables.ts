/** One table of conditions from those of independent samples. */

import { median } from 'simple-statistics';
import { combination, dot, type Rows, sum } from './algebra.js';
import type { ConditionTable } from './conditions.js';
import { type Blocked, blocked, TooLittleData } from './loss.js';

/** How many times the variance of a typical condition exceeds what independent particles would give. */
function designEffectOf({ table: { outerProducts }, series }: Blocked): number {
  const ratios = series
    .map((terms, k) => dot(terms, terms) / outerProducts[k][k])
    .filter((ratio) => ratio > 0 && ratio < Infinity);
  if (ratios.length === 0) throw new TooLittleData('in one of the samples no condition varies between blocks');
  return median(ratios);
}

/**
 * m = Σ_s w_s m_s, with w_s ∝ 1/ρ_s for a sample of design effect ρ_s. Its covariance Σ w_s² ρ_s P_s is then in proportion
 * to Σ w_s P_s, so the products P take the same weights as the Jacobian.
 */
export function joinTables(tables: ConditionTable[]): ConditionTable {
  if (tables.length === 1) return tables[0];
  const parts = tables.map(blocked);
  const designEffects = parts.map(designEffectOf);
  const shares = designEffects.map((designEffect) => Math.min(...designEffects) / designEffect);
  const errors = tables.flatMap(({ systematics = [] }, s) =>
    systematics.map((each) => ({ ...each, share: shares[s] })),
  );
  // An error that is common to the samples adds up before it is squared.
  const systematics = errors.flatMap((each) => {
    const alike = each.common ? errors.filter(({ name }) => name === each.name) : [each];
    const shift = combination(
      alike.map(({ share }) => share),
      alike.map((own) => own.shift),
    );
    return each === alike[0] ? [{ name: each.name, common: each.common, shift: Array.from(shift) }] : [];
  });
  const before = tables.map((table) => table.uncorrected ?? table);
  const corrected = tables.some(({ uncorrected }) => uncorrected);
  return {
    ...weighted(parts, shares),
    systematics,
    uncorrected: corrected ? weighted(before.map(blocked), shares) : undefined,
  };
}

/**
 * Each block of each sample becomes a tile, centred on its own sample's mean and scaled for what its neighbours share.
 * Correlated frames are weighted otherwise, so where there are any, the tiles are two equal slices that must be merged.
 */
function weighted(parts: Blocked[], shares: number[]): ConditionTable {
  const tables = parts.map(({ table }) => table);
  const [{ conditions, linearisedAt }] = tables;
  const tiles = sum(parts.map(({ blocks }) => blocks.count));
  const slices = parts.some(({ table, blocks }) => blocks.batches < table.slices) ? 2 : 1;
  const cells = slices * tiles;
  const added = (of: (table: ConditionTable) => number): number => dot(shares, tables.map(of));
  const addedRows = (of: (table: ConditionTable) => Rows): Float64Array[] =>
    conditions.map((_, k) =>
      combination(
        shares,
        tables.map((table) => of(table)[k]),
      ),
    );
  return {
    slices,
    tiles,
    straddling: 0,
    effectiveBlocks: effectiveBlocks(parts, shares),
    ...(slices > 1 && { mostBatches: 1 }),
    conditions: conditions.map((each, k) =>
      each.pairs === undefined ? each : { ...each, pairs: sum(tables.map((table) => table.conditions[k].pairs ?? 0)) },
    ),
    linearisedAt,
    graded: tables.some(({ graded }) => graded),
    values: conditions.map((_, k) => {
      const scatter = parts.flatMap(({ series }, s) => Array.from(series[k], (term) => shares[s] * term));
      const mean = added(({ values }) => sum(values[k])) / cells;
      return Float64Array.from({ length: cells }, (_, cell) => mean + scatter[cell % tiles] / slices);
    }),
    jacobian: addedRows(({ jacobian }) => jacobian),
    outerProducts: addedRows(({ outerProducts }) => outerProducts),
    weights: new Float64Array(cells).fill(added(({ weights }) => sum(weights)) / cells),
  };
}

/** By Satterthwaite's rule, for the condition that fares worst: a video may give most of a variance from a few blocks. */
function effectiveBlocks(parts: Blocked[], shares: number[]): number {
  const counts = parts[0].series.map((_, k) => {
    const variances = parts.map(({ series }, s) => shares[s] ** 2 * dot(series[k], series[k]));
    return sum(variances) ** 2 / sum(variances.map((variance, s) => variance ** 2 / parts[s].blocks.count)) || Infinity;
  });
  return Math.min(...counts);
}
