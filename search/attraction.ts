/**
 * Whether a curve has a well anywhere, allowing for the search over its position. By Rice's formula, the chance that a
 * smooth normal process exceeds z somewhere is at most Φ(−z) + L exp(−z²/2)/2π. L adds up the angles between its
 * neighbouring values, each the arccosine of their correlation.
 */

import { dot, type Rows, times, transposed } from './algebra.js';
import { chiSquaredTail } from './distributions.js';
import { gradients } from './least-squares.js';
import type { Solution } from './solve.js';
import { type Band, noiseFloor } from './uncertainty.js';

export interface Attraction {
  /** The deepest point in its own errors, and the chance of one so deep anywhere if there is no attraction. */
  sigmas: number;
  pValue: number;
  /** At 95% confidence, u is nowhere below minus this many kT. It holds for wells that are as smooth as the curve. */
  limit: number;
}

/** Enough to follow the correlation of a spline. */
const POINTS = 60;

export function attractionOf({ problem: { forms }, theta }: Solution, covariance: Rows, band: Band): Attraction {
  const { r, u } = band;
  const floor = noiseFloor(band);
  const errors = band.error.map((error) => Math.max(error, floor));
  // High on the wall no well can hide.
  const first = Math.max(
    0,
    u.findIndex((value, i) => value < 3 * errors[i]),
  );
  const stride = Math.ceil((r.length - first) / POINTS);
  const places = r.filter((_, i) => i >= first && (i - first) % stride === 0);
  const slopes = transposed(gradients((at) => places.map(forms[0].whole(at)), theta));
  const spreads = slopes.map((slope) => times(covariance, slope));
  const length = slopes.slice(1).reduce((total, slope, k) => {
    const correlation = dot(slope, spreads[k]) / Math.sqrt(dot(slope, spreads[k + 1]) * dot(slopes[k], spreads[k]));
    return total + (Math.acos(Math.max(-1, Math.min(correlation, 1))) || 0);
  }, 0);
  const chance = (z: number): number =>
    z > 0 ? Math.min(1, chiSquaredTail(z * z, 1) / 2 + (length * Math.exp((-z * z) / 2)) / (2 * Math.PI)) : 1;
  let critical = 1.64;
  while (chance(critical) > 0.05) critical += 0.01;
  const sigmas = Math.max(0, ...u.map((value, i) => -value / errors[i] || 0));
  return { sigmas, pValue: chance(sigmas), limit: Math.max(0, ...u.map((value, i) => critical * errors[i] - value)) };
}
