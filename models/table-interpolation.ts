import { intervalOf } from './table.js';

/** A column of a table at any distance, linear between rows. */
export function interpolate(r: readonly number[], column: readonly number[], distance: number): number {
  const i = intervalOf(r, distance);
  return column[i] + ((column[i + 1] - column[i]) * (distance - r[i])) / (r[i + 1] - r[i]);
}
