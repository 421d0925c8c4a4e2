import { dot } from './algebra.js';
import { studentFactor } from './distributions.js';
import { ESTIMATE } from './estimate-constants.js';

/** Sums are kept by cell: slices of time by tiles of space, numbered slice × tiles + tile. */
export interface Cells {
  slices: number;
  tiles: number;
  /** The share of the interacting pairs that lie across the edge between two tiles. */
  straddling: number;
  /** Slices are to be merged into no more batches than this... */
  mostBatches?: number;
  /** ...or not at all, because the user chose them. */
  fixedSlices?: boolean;
}

/** Cells merged into nearly independent blocks, whose scatter gives the error bars. */
export interface Blocks {
  count: number;
  /** The block of each cell. */
  of: Int32Array;
  /** Into how many batches the time is divided. */
  batches: number;
  tiles: number;
  /** The correlation that is left between successive batches. */
  autocorrelation: number;
  /** By this the variance grows for what neighbouring blocks still share, in time and across the edges of tiles. */
  inflation: number;
}

/**
 * Lengthens the blocks until successive ones are nearly uncorrelated. Each indicator is one term per cell, adding up to
 * zero; they should include the slowest of the sums that will need an error bar. So may `many` unrelated ones, whose mean
 * correlation is known better.
 */
export function chooseBlocks(cells: Cells, indicators: Float64Array[], many: Float64Array[] = []): Blocks {
  const { tiles, slices, mostBatches = slices } = cells;
  // A pair puts nearly equal terms on its two particles. In separate blocks they show only half of its variance.
  const acrossTiles = 1 / (1 - cells.straddling / 2);
  for (let batches = Math.min(slices, mostBatches); ; batches = Math.ceil(batches / 2)) {
    const batchOf = (cell: number): number => Math.floor((Math.floor(cell / tiles) * batches) / slices);
    const of = Int32Array.from({ length: slices * tiles }, (_, cell) => batchOf(cell) * tiles + (cell % tiles));
    const count = batches * tiles;
    const [few, plenty] = [indicators, many].map((all, n) => {
      const sums = all.map((probe) => mergeCells(probe, { of, count })).filter((series) => dot(series, series) > 0);
      const noise = 1 / Math.sqrt(Math.max(1, count - tiles) * (n === 0 ? 1 : Math.max(1, sums.length / 2)));
      return { correlation: mean(sums.map((series) => lagOneAutocorrelation(series, tiles))), noise };
    });
    // Only a correlation that stands out from its own noise is acted on.
    const acted = [few, plenty].some(
      (each) => each.correlation > Math.max(ESTIMATE.toleratedCorrelation, 2 * each.noise),
    );
    if (acted && batches > 1 && count >= 16 && !cells.fixedSlices) continue;
    const autocorrelation = Math.max(
      0,
      ...[few, plenty].map(({ correlation, noise }) => (batches < slices || correlation > noise ? correlation : 0)),
    );
    return { count, of, batches, tiles, autocorrelation, inflation: (1 + 2 * autocorrelation) * acrossTiles };
  }
}

/** The sum over each block of one term per cell. */
export function mergeCells(terms: Float64Array, { of, count }: Pick<Blocks, 'of' | 'count'>): Float64Array {
  const sums = new Float64Array(count);
  for (let cell = 0; cell < terms.length; cell++) sums[of[cell]] += terms[cell];
  return sums;
}

/** The standard deviation of the sum of one term per cell, for terms that have been centred to add up to zero. */
export function errorOfSum(terms: Float64Array, blocks: Blocks): number {
  const sums = mergeCells(terms, blocks);
  return Math.sqrt(varianceScale(blocks) * dot(sums, sums)) * studentFactor(blocks.count - 1);
}

/** The variance of a total over the sum of its blocks' centred squares. */
export function varianceScale({ count, inflation }: Blocks): number {
  return (inflation * count) / Math.max(1, count - 1);
}

/** The factor on a variance from these blocks, for sums that are less or more persistent than the blocks' own indicators. */
export function autocorrelationFactor({ autocorrelation, tiles }: Blocks, series: Float64Array[]): number {
  if (autocorrelation === 0) return 1;
  const correlation = mean(series.map((terms) => lagOneAutocorrelation(terms, tiles) || 0));
  return (1 + 2 * Math.max(0, correlation)) / (1 + 2 * autocorrelation);
}

/** The correlation between successive terms of the same tile, in a series with `tiles` terms at each time. */
export function lagOneAutocorrelation(series: Float64Array, tiles: number): number {
  if (series.length <= tiles) return 0;
  let products = 0;
  for (let i = tiles; i < series.length; i++) products += series[i] * series[i - tiles];
  // Centring leaves each product with a mean of −1/n of the variance.
  return ((products / (series.length - tiles)) * series.length) / dot(series, series) + 1 / series.length;
}

function mean(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / Math.max(1, values.length);
}
