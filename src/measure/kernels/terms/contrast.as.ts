/** The features of `ContrastTerm`. Only moves test them, so they have no derivatives. */
import { get, whole } from '../../../base/memory.as';
import { r } from '../../../frames/neighbours/neighbours.as';
import { pairOf, radiiOf } from '../labels.as';
import { count } from '../test-particles.as';
import { addSplines, firstOf, heightOf, pieceAt, reachOf, startOf } from './radial.as';

/** The data are the number of pairs of types and of splines, the code of each pair, and the basis. */
export function addTypes(first: i32, data: usize, values: usize): void {
  const pairs = whole(get(data, 0));
  for (let j = 0; j < count; j++) {
    for (let n = 0; n < pairs; n++)
      if (pairOf(j) === get(data, 2 + n))
        addTimes(first + n * whole(get(data, 1)), data + 8 * usize(2 + pairs), values, j, 1);
  }
}

/** The data are the mean and the spread of the radii, and the basis. */
export function addRadii(first: i32, data: usize, values: usize): void {
  for (let j = 0; j < count; j++) addTimes(first, data + 16, values, j, (radiiOf(j) - 2 * get(data, 0)) / get(data, 1));
}

function addTimes(first: i32, basis: usize, values: usize, neighbour: i32, factor: f64): void {
  const distance = get(r, neighbour);
  if (distance >= reachOf(basis)) return;
  const piece = pieceAt(basis, distance);
  const t = f64x2.splat(distance - startOf(piece));
  addSplines(values, first + firstOf(piece), heightOf(piece, t), heightOf(piece + 16, t), factor);
}
