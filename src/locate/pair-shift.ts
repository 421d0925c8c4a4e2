/** The shift that interference gives a pair, and how to undo it. interference.ts measures it. */
import { splineAt } from './appearance.js';
import type { Scene } from './scene.js';
import type { Stamps } from './stamps.js';

/** A cubic B-spline of a pair's distance, which is constant before its start. Lengths are in the pair's mean diameter. */
export interface PairShift {
  start: number;
  spacing: number;
  /** How far each of the two is to be moved towards the other. */
  coefficients: number[];
}

/** In diameters: how far the scattered wave reaches. */
const REACH = 1.9;

/** Gives the kernels the knots, the grid of cells, and each particle's sums over its neighbours. */
export function prepare(scene: Scene, stamps: Stamps, { start, spacing }: Omit<PairShift, 'coefficients'>) {
  const { space, count } = scene;
  const knots = space.block('knots', 16);
  const neighbours = space.block('neighbours', 12 * space.kernels.DISTANCES.value * (count + 1));
  space.floats.set([REACH, start, spacing], knots / 4);
  scene.index(REACH * stamps.widest);
  space.kernels.sumNeighbours(scene.list, count, stamps.address, knots, stamps.widest, neighbours);
  return { knots, neighbours };
}

/** Moves the particles. The residual is then out of date. */
export function undoShift(scene: Scene, stamps: Stamps, shift: PairShift): void {
  const { neighbours } = prepare(scene, stamps, shift);
  const coefficients = scene.space.block('shifts', 4 * shift.coefficients.length);
  scene.space.floats.set(shift.coefficients, coefficients / 4);
  scene.space.kernels.shiftParticles(scene.list, scene.count, neighbours, coefficients);
}

/** How much further apart a pair at this distance seems than it is. */
export function shiftAt({ start, spacing, coefficients }: PairShift, distance: number): number {
  return 2 * splineAt(coefficients, Math.max(0, distance - start) / spacing);
}
