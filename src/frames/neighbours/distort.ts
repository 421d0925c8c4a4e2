/** What a correction does to a frame's coordinates as they are loaded. */
import { interpolate } from '../../../models/table-interpolation.js';
import type { Distortion } from '../frames.js';

const NO_ERRORS = new Float64Array(1);

/** `first` is the index of the first of these coordinates among all. */
export function distort(
  points: Float64Array,
  first: number,
  count: number,
  dimension: number,
  { factors, sizes, errors = NO_ERRORS }: Distortion,
): void {
  for (let axis = 0; axis < dimension; axis++) {
    const [factor, size] = [factors?.[axis] ?? 1, sizes?.[axis] ?? 0];
    for (let i = axis; i < count * dimension; i += dimension)
      points[i] = factor * points[i] + size * errors[(first + i) % errors.length];
  }
}

/** The part of a neighbour search that lists close pairs. */
interface Sorted extends Record<'r' | 'ex' | 'ey' | 'ez', Float64Array>, Record<'owners' | 'other', Int32Array> {
  slots: number;
  gather(slot: number): number;
}

/** What must be added to each coordinate, so that the noise in the distance of each close pair has the size that `pairs` asks for. */
export function pairShifts(
  search: Sorted,
  first: number,
  count: number,
  dimension: number,
  { sizes = [], errors = NO_ERRORS, pairs }: Distortion & Required<Pick<Distortion, 'pairs'>>,
): Float64Array {
  const shifts = new Float64Array(count * dimension);
  const { owners, other, r, slots } = search;
  const direction = [search.ex, search.ey, search.ez];
  for (let slot = 0; slot < slots; slot++) {
    const i = owners[slot];
    for (let k = i < 0 ? -1 : search.gather(slot) - 1; k >= 0; k--) {
      const j = Math.max(owners[other[k]], ~owners[other[k]]);
      if (j <= i) continue;
      let [usual, difference] = [0, 0];
      for (let axis = 0; axis < dimension; axis++) {
        const e = direction[axis][k];
        usual += (sizes[axis] * e) ** 2;
        difference +=
          e *
          (errors[(first + i * dimension + axis) % errors.length] -
            errors[(first + j * dimension + axis) % errors.length]);
      }
      const wanted = Math.max(0, usual + interpolate(pairs.r, pairs.variance, Math.max(r[k], pairs.r[0])));
      const shift = (pairs.sign * (Math.sqrt(wanted) - Math.sqrt(usual)) * difference) / 2;
      for (let axis = 0; axis < dimension; axis++) {
        shifts[i * dimension + axis] += shift * direction[axis][k];
        shifts[j * dimension + axis] -= shift * direction[axis][k];
      }
    }
  }
  return shifts;
}
