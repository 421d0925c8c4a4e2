import type { Basis } from '../basis.js';

/**
 * How u(r) differs between pairs, by what the file says of their particles. It is only ever tested, by moves.
 *
 *     types   Σ c_nk b_k(r) for the pairs whose two types are the nth of `pairs`
 *     radii   Σ c_k b_k(r) (δa_i + δa_j)/`spread`, where δa is a radius less `mean`
 */
export type ContrastTerm = { size: number; basis: Basis } & (
  | { kind: 'types'; pairs: [number, number][] }
  | { kind: 'radii'; mean: number; spread: number }
);
