import { addAngular } from './angular.as';
import { addRadii, addTypes } from './contrast.as';
import { addLandscape } from './landscape.as';
import { addPairs } from './pair.as';
import { addPolynomial } from './polynomial.as';
import { addTriplets } from './triplet.as';
import { addWaves } from './waves.as';

/**
 * Adds one term's features, numbered from `first`, to `values`, and marks them. Unless `slopes` is 0, it also adds their
 * first and second derivatives along each axis to the six vectors there, which are `step` bytes apart. The kinds are
 * numbered as in `list.ts`.
 */
export function addTerm(kind: i32, first: i32, data: usize, values: usize, slopes: usize, step: usize): void {
  if (kind === 0) addPairs(first, data, values, slopes, step);
  else if (kind === 1) addAngular(first, data, values, slopes, step);
  else if (kind === 2) addTriplets(first, data, values, slopes, step);
  else if (kind === 3) addPolynomial(first, data, values, slopes, step);
  else if (kind === 4) addWaves(first, data, values, slopes, step);
  else if (kind === 5) addLandscape(first, data, values, slopes, step);
  else if (kind === 6) addTypes(first, data, values);
  else addRadii(first, data, values);
}
