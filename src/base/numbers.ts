/** Small sums and roundings. simple-statistics takes longer to load than a diagnosis takes to run. */

export { sum } from '../../search/algebra.js';

export function product(factors: readonly number[]): number {
  return factors.reduce((total, factor) => total * factor, 1);
}

/** The upper median, which is always one of the values. */
export function median(values: ArrayLike<number>): number {
  return Float64Array.from(values).sort()[values.length >> 1];
}

/** A number as JSON keeps it: null unless it is finite, and 0 for −0. */
export function finiteOrNull(value: number): number | null {
  return Number.isFinite(value) ? value + 0 : null;
}

/** To so many significant figures. As text it has no trailing zeros. */
export function rounded(value: number, figures: number): number {
  return Number(value.toPrecision(figures));
}

/** A share in a message, to two figures. */
export function percent(share: number): string {
  return `${rounded(100 * share, share > 0.99 ? 4 : 2)}%`;
}
