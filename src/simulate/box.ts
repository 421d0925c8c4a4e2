import { product } from '../base/numbers.js';
import type { Spheres } from './layer.js';

/** Particles in a rectangular periodic box with a corner at the origin. */
export interface Box {
  /** One side per dimension. */
  size: number[];
  /** x, y and perhaps z of each particle in turn. */
  coordinates: Float64Array;
  /** In a mixture, the type of each particle. */
  types?: Uint16Array;
  /** In a layer that is not flat, or with a spread of sizes. */
  spheres?: Spheres;
}

export function particleCount({ size, coordinates }: Box): number {
  return coordinates.length / size.length;
}

/** The image of x from 0 up to, and never at, `side`. */
export function wrapped(x: number, side: number): number {
  if (x >= 0 && x < side) return x;
  const inside = x - side * Math.floor(x / side);
  return inside >= 0 && inside < side ? inside : 0;
}

/** The image of a separation that is closest to zero. */
export function nearest(separation: number, side: number): number {
  return separation - side * Math.floor(separation / side + 0.5);
}

/** The cells along x, y and z for a search within `radius`: at least three, or else one. */
export function cellsAcross(box: Box, radius: number): number[] {
  const { size } = box;
  const spacing = (product(size) / particleCount(box)) ** (1 / size.length);
  const across = size.map((side) => Math.floor(side / Math.max(radius, spacing)));
  return [0, 1, 2].map((axis) => (across[axis] >= 3 ? across[axis] : 1));
}
