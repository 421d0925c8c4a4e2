/** What errors in the positions make of a pair's u(r), where pairs are dilute. */

import type { Projection } from '../../models/model.js';
import { interpolate } from '../../models/table-interpolation.js';

/** Gauss and Hermite's rule of five points, for a standard normal: each point and its weight. */
const NORMAL = [0, 1.35562618, -1.35562618, 2.85697001, -2.85697001].map((x) => [
  x,
  4.8 / (x ** 4 - 6 * x * x + 3) ** 2,
]);

/**
 * Each position has this much more variance on each axis, so that a distance has twice as much along the pair and on
 * each axis across it. Motion blur is a negative variance, whose effect is the opposite to first order.
 */
export function addedVariance(variance: number, dimension: number): Projection {
  const [along, across] = [Math.sqrt(2 * Math.abs(variance)), 2 * Math.abs(variance) * (dimension - 1)];
  return (energy) => (rho) => {
    const here = energy(rho);
    let sum = 0;
    for (const [x, weight] of NORMAL)
      sum += weight * Math.exp(Math.min(here - energy(Math.sqrt((rho + along * x) ** 2 + across)), 100));
    return here - Math.sign(variance) * Math.log(sum);
  };
}

/** A pair at each distance `r` seems `shift` farther apart. That fades out over one more step of r. Pairs are neither made nor lost. */
export function shiftedPairs(r: number[], shift: number[], dimension: number): Projection {
  const step = r[r.length - 1] - r[r.length - 2];
  const [distances, shifts] = [
    [...r, r[r.length - 1] + step],
    [...shift, 0],
  ];
  const actual = (rho: number): number =>
    rho - interpolate(distances, shifts, Math.min(Math.max(rho, r[0]), distances[r.length]));
  return (energy) => (rho) => {
    const slope = (actual(rho + step / 2) - actual(rho - step / 2)) / step;
    return energy(actual(rho)) - Math.log(Math.max(slope, 0.1) * (actual(rho) / rho) ** (dimension - 1));
  };
}
