import type { Curve, Potential } from './potential.js';

/** Where a potential is to be measured. */
export interface Range {
  minDistance: number;
  cutoff: number;
}

/**
 * The penalty λ |scaled θ|² + |fixed θ|². The two sets of rows together make an upper-triangular matrix, so that its
 * determinant is the product of its diagonal, with at most three entries in a row.
 */
export interface Roughness {
  scaled: number[][];
  fixed: number[][];
}

/** Potentials that are linear in their coefficients θ: u = Σ θ_k u_k(r). */
export interface LinearFamily {
  kind: 'linear';
  size: number;
  potential(theta: readonly number[]): Potential;
  /** Ways in which a curve may be smooth. A family that has them is smoothed by those that the data favour. */
  roughness?: Roughness[];
}

/** Curves with a few parameters, in search coordinates θ that are each of order 1. */
export interface ParametricFamily {
  kind: 'parametric';
  lower: number[];
  upper: number[];
  /** Not yet cut off: the search finds the range and does that. */
  curve(theta: readonly number[]): Curve;
  /** A guess at θ, if the model can make one. */
  start?: number[];
  /** The parameters as a physicist names them. */
  parameters(theta: readonly number[]): Record<string, number>;
  /** Those of them that are positive scales, and the relative error past which one error bar cannot describe each. */
  scales: { name: string; label: string; vaguest: number }[];
  /** What must be known to read the parameters. */
  settings?: Record<string, number>;
}

/** A rough u(r), found with no model, from which a parametric model may take its scales and its start. */
export interface Sketch {
  r: number[];
  u: number[];
  error: number[];
}

export type Model =
  | { name: string; kind: 'linear'; family(range: Range): LinearFamily }
  | { name: string; kind: 'parametric'; family(sketch: Sketch): ParametricFamily };
