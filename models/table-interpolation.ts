import { intervalOf } from './table.js';

/** A column of a table at any distance, linear between rows. */
export function interpolate(r: readonly number[], column: readonly number[], distance: number): number {
  const i = intervalOf(r, distance);
  return column[i] + ((column[i + 1] - column[i]) * (distance - r[i])) / (r[i + 1] - r[i]);
}

/** A fit's curve at any distance. Below its range it says nothing, and beyond its cutoff it says what it said there. */
export function valueAt(r: readonly number[], column: readonly number[], distance: number): number | null {
  return distance >= r[0] ? interpolate(r, column, Math.min(distance, r[r.length - 1])) : null;
}
