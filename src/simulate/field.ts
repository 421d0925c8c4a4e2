/** An external energy V(x) in kT, and the walls that close the box along axes in which it does not repeat. */
import { dot } from '../../search/algebra.js';

/** V = g·y + y·H·y/2 + Σ A cos(k·y + φ), where y is measured from `centre`. Plain data, so that it can cross to a thread. */
export interface Field {
  centre: number[];
  slope: number[];
  hessian: number[][];
  waves: { wavevector: number[]; amplitude: number; phase: number }[];
}

/** A field in a box. Places are measured from the middle of the box. */
export interface Container {
  field: Field;
  /** For each axis, how far from the middle a wall begins, or Infinity. Beyond that V gains K d²/2 at a depth d. */
  walls: number[];
  /** K */
  wallStiffness: number;
}

/** The inverse square of the shortest length that a step must resolve: over it V changes by kT, or a wave by a radian. */
export function stiffnessOf({ slope, hessian, waves }: Field): number {
  const ofWaves = waves.reduce((sum, { wavevector: k, amplitude }) => sum + Math.max(1, amplitude) * dot(k, k), 0);
  return dot(slope, slope) + Math.hypot(...hessian.flat()) + ofWaves;
}

/** A function that returns V at the place `x`, and writes ∇V to `gradient`. */
export function energyIn({
  field,
  walls,
  wallStiffness,
}: Container): (x: Float64Array, gradient: Float64Array) => number {
  const { centre, slope, hessian, waves } = field;
  const d = centre.length;
  const y = new Float64Array(d);
  return (x, gradient) => {
    let energy = 0;
    for (let a = 0; a < d; a++) y[a] = x[a] - centre[a];
    for (let a = 0; a < d; a++) {
      let pull = 0;
      for (let b = 0; b < d; b++) pull += hessian[a][b] * y[b];
      const depth = Math.max(0, Math.abs(x[a]) - walls[a]);
      energy += (slope[a] + pull / 2) * y[a] + (wallStiffness * depth * depth) / 2;
      gradient[a] = slope[a] + pull + wallStiffness * depth * Math.sign(x[a]);
    }
    for (const { wavevector, amplitude, phase } of waves) {
      let angle = phase;
      for (let a = 0; a < d; a++) angle += wavevector[a] * y[a];
      energy += amplitude * Math.cos(angle);
      const rate = amplitude * Math.sin(angle);
      for (let a = 0; a < d; a++) gradient[a] -= rate * wavevector[a];
    }
    return energy;
  };
}
