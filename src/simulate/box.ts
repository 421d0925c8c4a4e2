import type { Frames } from '../frames/frames.js';

/** Particles in a rectangular periodic box with a corner at the origin. */
export interface Box {
  /** One side per dimension. */
  size: number[];
  /** x, y and perhaps z of each particle in turn. */
  coordinates: Float64Array;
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

export function wrapAll({ size, coordinates }: Box): void {
  for (let axis = 0; axis < size.length; axis++) {
    const side = size[axis];
    for (let at = axis; at < coordinates.length; at += size.length) coordinates[at] = wrapped(coordinates[at], side);
  }
}

/** The box as one frame, sharing its coordinates. */
export function asFrames(box: Box): Frames {
  const { size, coordinates } = box;
  return {
    dimension: size.length as 2 | 3,
    coordinates,
    offsets: Uint32Array.of(0, particleCount(box)),
    labels: Float64Array.of(0),
    window: { origin: size.map(() => 0), size, periodic: size.map(() => true) },
    lengthUnit: 'file',
    warnings: [],
  };
}
