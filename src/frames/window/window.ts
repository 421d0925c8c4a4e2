import { product } from '../../base/numbers.js';
import { measuresOf, type Outline } from './outline.js';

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
  /** Where only part of the box is in view. The box then has no tilt, and is open along x and y. */
  outline?: Outline;
  cloud?: Cloud;
}

/** Particles that thin out before they reach some of the faces, so that none are unseen beyond those. */
export interface Cloud {
  /** Whether they do so at each face, in the order x0, x1, y0, y1 and z0, z1. */
  fades: boolean[];
  /** The box without the thin fringes, as bounds in the same order. */
  bulk: number[];
  /** 1/∫p², for the probability density p of one particle: the volume they would fill at the density that they feel. */
  volume: number;
}

/** Whether the particles are taken to fill the whole box. */
export function isPlain({ outline, cloud }: Window): boolean {
  return !outline && !cloud;
}

/** x0, x1, y0, y1 and in 3D z0, z1, without any tilt. */
export function boxOf({ origin, size }: Window): number[] {
  return origin.flatMap((low, axis) => [low, low + size[axis]]);
}

/** The volume that the particles fill; the area in 2D. */
export function volumeOf(window: Window): number {
  const { outline, cloud, size } = window;
  if (cloud) return cloud.volume;
  return outline ? measuresOf(outline, boxOf(window)).area * (size[2] ?? 1) : product(size);
}

/** For each axis, whether there may be unseen particles beyond its lower face and its upper one. */
export function blindFaces({ periodic, cloud }: Window): boolean[][] {
  return periodic.map((closed, axis) => [0, 1].map((side) => !closed && !cloud?.fades[2 * axis + side]));
}

/** The widest margin that leaves any of the window. */
export function widestMargin(window: Window): number {
  const heights = heightsOf(window);
  return Math.min(
    ...blindFaces(window).map((blind, axis) => heights[axis] / blind.filter(Boolean).length),
    window.outline ? measuresOf(window.outline, boxOf(window)).deepest : Infinity,
  );
}

/** For each axis, the depths from its lower face between which the test particles are, bar the fringes of a cloud. */
export function testedSpans(window: Window, margin: number): [from: number, to: number][] {
  const { origin, cloud } = window;
  const blind = blindFaces(window);
  return heightsOf(window).map((height, axis) => {
    const [from, to] = cloud?.bulk.slice(2 * axis, 2 * axis + 2).map((bound) => bound - origin[axis]) ?? [0, height];
    return [blind[axis][0] ? margin : from, blind[axis][1] ? height - margin : to];
  });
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
