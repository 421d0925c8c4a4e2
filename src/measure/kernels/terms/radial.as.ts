/** B-splines in a distance, as `packBasis` lays them out. Two of the four on an interval are taken at once. */
import { get, nearest } from '../../../base/memory.as';
import { addPair, mark } from '../vectors.as';

export function reachOf(basis: usize): f64 {
  return get(basis, 0);
}

/** The interval that holds a distance below the reach. */
export function pieceAt(basis: usize, distance: f64): usize {
  let piece = basis + 8 * 256 + 160 * usize(nearest(get(basis, 2 + nearest(distance * get(basis, 1)))));
  while (distance >= get(piece, 1)) piece += 160;
  return piece;
}

export function startOf(piece: usize): f64 {
  return get(piece, 0);
}

export function firstOf(piece: usize): i32 {
  return nearest(get(piece, 2));
}

/** In these, `half` is the piece for its first two splines and 16 bytes on for the others; t is r minus its start. */
export function heightOf(half: usize, t: v128): v128 {
  const upper = f64x2.add(v128.load(half, 96), f64x2.mul(t, v128.load(half, 128)));
  return f64x2.add(v128.load(half, 32), f64x2.mul(t, f64x2.add(v128.load(half, 64), f64x2.mul(t, upper))));
}

export function slopeOf(half: usize, t: v128): v128 {
  const cubic = f64x2.mul(f64x2.mul(t, f64x2.splat(1.5)), v128.load(half, 128));
  return f64x2.add(v128.load(half, 64), f64x2.mul(f64x2.add(t, t), f64x2.add(v128.load(half, 96), cubic)));
}

export function bendOf(half: usize, t: v128): v128 {
  const cubic = f64x2.mul(f64x2.mul(t, f64x2.splat(3)), v128.load(half, 128));
  return f64x2.mul(f64x2.splat(2), f64x2.add(v128.load(half, 96), cubic));
}

/** Adds the heights of four splines, times a factor, to the features from k on. */
export function addSplines(values: usize, k: i32, low: v128, high: v128, factor: f64): void {
  mark(k, k + 3);
  addPair(values + 8 * usize(k), f64x2.mul(low, f64x2.splat(factor)));
  addPair(values + 8 * usize(k) + 16, f64x2.mul(high, f64x2.splat(factor)));
}
