import { addPairs } from './pair.as';

/**
 * Adds one term's features, numbered from `first`, to `values`, and marks them. Unless `slopes` is 0, it also adds their
 * first and second derivatives along each axis to the six vectors there, which are `step` bytes apart. The kinds are
 * numbered as in `list.ts`.
 */
export function addTerm(kind: i32, first: i32, data: usize, values: usize, slopes: usize, step: usize): void {
  if (kind === 0) addPairs(first, data, values, slopes, step);
}
