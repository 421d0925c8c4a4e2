import type { LinearFamily, Model, Range } from './model.js';
import type { Potential } from './potential.js';
import { distanceAt, type Warp, warpOf, warpScale } from './warp.js';

/** Enough for a wall, a well and a barrier; the roughness penalty decides how many are really used. */
const COEFFICIENTS = 18;

/** Gauss-Legendre nodes on [0, 1], and their weights. */
const GAUSS = [
  [0.5 - Math.sqrt(0.15), 5 / 18],
  [0.5, 8 / 18],
  [0.5 + Math.sqrt(0.15), 5 / 18],
];

/**
 * No shape assumed: f(r) = Σ θ_k b_k(x)/(R − a) on cubic B-splines that are even in the warped distance x, with
 * f = f′ = f″ = 0 at the cutoff R, and u the integral of f from R inward. `ratio` is as in `warpOf`.
 */
export function splineFamily({ minDistance, cutoff }: Range, ratio = 4): LinearFamily {
  const warp = warpOf(minDistance, cutoff, ratio);
  const knots = Array.from({ length: COEFFICIENTS + 1 }, (_, k) => distanceAt(warp, k / COEFFICIENTS));
  return {
    kind: 'linear',
    size: COEFFICIENTS,
    potential: (theta) => splinePotential(warp, knots, theta),
    // Second differences, with the zeros beyond the cutoff.
    roughness: Array.from({ length: COEFFICIENTS }, (_, row) => {
      return Array.from({ length: COEFFICIENTS }, (_, k) => [1, -2, 1][k - row] ?? 0);
    }),
  };
}

export const spline: Model = { name: 'spline', kind: 'linear', family: (range) => splineFamily(range) };

function splinePotential(warp: Warp, knots: number[], theta: readonly number[]): Potential {
  const { first, last, knee } = warp;
  const c = new Float64Array(COEFFICIENTS + 3);
  for (let k = 0; k < COEFFICIENTS; k++) c[k] = theta[k] / (last - first);
  const scale = warpScale(warp) * COEFFICIENTS;
  const along = (r: number): number => (r <= first ? 0 : (scale * (r - first)) / (r - first + knee));
  const force = (r: number): number => {
    const k = Math.floor(along(r));
    if (r >= last || k >= COEFFICIENTS) return 0;
    const t = along(r) - k;
    const s = 1 - t;
    const inner = c[k + 1] * (1 + 3 * s * (1 + s * t)) + c[k + 2] * (1 + 3 * t * (1 + s * t));
    return (c[k] * s * s * s + inner + c[k + 3] * t * t * t) / 6;
  };
  const stiffness = (r: number): number => {
    const k = Math.floor(along(r));
    if (r < first || r >= last || k >= COEFFICIENTS) return 0;
    const t = along(r) - k;
    const fall =
      (c[k] - c[k + 1]) * (1 - t) ** 2 + (c[k + 1] - c[k + 2]) * (1 + 2 * t * (1 - t)) + (c[k + 2] - c[k + 3]) * t * t;
    return (0.5 * fall * scale * knee) / (r - first + knee) ** 2;
  };
  const work = (from: number, to: number): number => {
    let sum = 0;
    for (let i = 0; i < GAUSS.length; i++) sum += GAUSS[i][1] * force(from + GAUSS[i][0] * (to - from));
    return sum * (to - from);
  };
  const atKnots = new Float64Array(COEFFICIENTS + 1);
  for (let k = COEFFICIENTS - 1; k >= 0; k--) atKnots[k] = atKnots[k + 1] + work(knots[k], knots[k + 1]);
  const energy = (r: number): number => {
    const next = r < first ? 0 : Math.floor(along(r)) + 1;
    return r >= last || next > COEFFICIENTS ? 0 : atKnots[next] + work(r, knots[next]);
  };
  return { cutoff: last, energy, force, stiffness };
}
