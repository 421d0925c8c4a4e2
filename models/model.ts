import type { Curve, Potential } from './potential.js';

/** Where a potential is to be measured. */
export interface Range {
  minDistance: number;
  cutoff: number;
}

/** Potentials that are linear in their coefficients θ: u = Σ θ_k u_k(r). */
export interface LinearFamily {
  kind: 'linear';
  size: number;
  potential(theta: readonly number[]): Potential;
  /**
   * Rows whose products with θ are small for a smooth curve, one per coefficient and from the core outward, with a
   * determinant of 1. A family that has them is smoothed by a penalty on those products.
   */
  roughness?: number[][];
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
  /** Those of them that are positive scales, and so mean little once their error nears their value. */
  scales: string[];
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
