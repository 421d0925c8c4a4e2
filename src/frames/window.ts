import { product } from '../base/numbers.js';

/**
 * The region that holds the particles: a field of view or a simulation box. Every array has one entry per dimension.
 * Its edge vectors are (size[0], 0, 0), (xy, size[1], 0) and (xz, yz, size[2]).
 */
export interface Window {
  origin: number[];
  size: number[];
  periodic: boolean[];
  /** The tilts xy, xz and yz as lengths, as in LAMMPS. Absent for a rectangular window. */
  tilt?: [number, number, number];
}

/** The area in 2D. */
export function volumeOf(window: Window): number {
  return product(window.size);
}

/** The three edge vectors. In 2D the third is the unit z. */
export function edgeVectors({ size, tilt: [xy, xz, yz] = [0, 0, 0] }: Window): number[][] {
  return [[size[0], 0, 0], [xy, size[1], 0], size.length === 3 ? [xz, yz, size[2]] : [0, 0, 1]];
}

/** The rows g_a such that g_a · (x − origin) is the fractional coordinate along edge a, from 0 to 1. */
export function reciprocalVectors(window: Window): number[][] {
  const [[lx], [xy, ly], [xz, yz, lz]] = edgeVectors(window);
  return [
    [1 / lx, -xy / (lx * ly), (xy * yz - ly * xz) / (lx * ly * lz)],
    [0, 1 / ly, -yz / (ly * lz)],
    [0, 0, 1 / lz],
  ];
}

/** The distance between each pair of opposite faces. */
export function heightsOf(window: Window): number[] {
  const reciprocal = reciprocalVectors(window);
  return window.size.map((_, axis) => 1 / Math.hypot(...reciprocal[axis]));
}

/**
 * The share of the shell of radius r about a random point of the window that lies inside it, for r up to the shortest
 * open side. It is the mean over directions e of Π_a (1 − r|e_a|/L_a), over the open axes of a rectangular window.
 */
export function visibleShare(window: Window, r: number, heights = heightsOf(window)): number {
  const [x, y, z = 0] = heights.map((height, axis) => (window.periodic[axis] ? 0 : r / height));
  if (window.size.length === 2) return 1 - (2 * (x + y) - x * y) / Math.PI;
  return 1 - (x + y + z) / 2 + (2 * (x * y + y * z + z * x)) / (3 * Math.PI) - (x * y * z) / (4 * Math.PI);
}

/** The area of a disc, or the volume of a ball. */
export function ballVolume(dimension: number, radius: number): number {
  return (dimension === 2 ? Math.PI : (4 * Math.PI) / 3) * radius ** dimension;
}
