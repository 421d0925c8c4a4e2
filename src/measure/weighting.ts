import type { Region } from '../frames/window/shape.js';

/** An immobile particle: no test particle, but it exerts forces. */
export const STUCK = 1;
/** Half of an impossibly close pair, and perhaps not there at all: neither it nor its neighbours are test particles. */
export const SUSPECT = 2;

/** A weight that rises from 0 at `inner` to 1 at `outer`, as t²(3 − 2t). */
export interface Ramp {
  inner: number;
  outer: number;
}

/** A ramp in how far each neighbour's distance is from `centre`: a jump in u, or without one the core. */
export interface Taper extends Ramp {
  centre?: number;
  /** Only for neighbours that make this pair of types. */
  types?: [number, number];
}

/**
 * Which particles count, and how much. The identity ⟨B·F + ∇·B⟩ = 0 holds for wB as it does for B, for any smooth
 * weight w, so data can be left out without bias as long as ∇w is counted.
 */
export interface Weighting {
  /** In the distance to each open face, the outline and each excluded region. With `inner` equal to `outer` the cut is sharp. */
  edge: Ramp;
  /** In the distance to each suspect neighbour. */
  shadow?: Ramp;
  /** STUCK and SUSPECT, for each position. */
  flags?: Uint8Array;
  /** What to leave out. */
  regions?: Region[];
  /** In the distance to each region, if not as for the edges. */
  clearance?: Ramp;
}

/** Every particle, with weight 1. */
export const UNWEIGHTED: Weighting = { edge: { inner: -Infinity, outer: -Infinity } };
