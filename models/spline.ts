import type { LinearFamily, Model, Range, Roughness } from './model.js';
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
    roughness: [
      ...TILTS.map(tilted),
      ...DECAYS.map((decay) => fading(warp, (r) => Math.exp((decay * (minDistance - r)) / (cutoff - minDistance)))),
      ...POWERS.map((power) => fading(warp, (r) => (minDistance / r) ** power)),
    ],
  };
}

export const spline: Model = { name: 'spline', kind: 'linear', family: (range) => splineFamily(range) };

const TILTS = [0, 1.5, 3, 4.5, 6];
const DECAYS = [3, 5.5, 8, 10.5, 13, 16, 20, 24];
const POWERS = [3, 4, 5.5, 7];

/** How large f (R − a) may be at the inner limit: a few kT over a tenth of the range. */
const LARGE_FORCE = 40;

/** A row with the stencil's entries from column `first` on, each times the factor of its column. */
function rowOf(first: number, stencil: number[], factor: (k: number) => number): number[] {
  const row = new Array<number>(COEFFICIENTS).fill(0);
  for (let k = first; k < Math.min(first + stencil.length, COEFFICIENTS); k++) row[k] = stencil[k - first] * factor(k);
  return row;
}

/** Second differences of f, out to the zeros beyond the cutoff. The wall may bend e^tilt times as much as the tail. */
function tilted(tilt: number): Roughness {
  const weight = (k: number): number => Math.exp(tilt * (k / (COEFFICIENTS - 1) - 0.5));
  return { scaled: Array.from({ length: COEFFICIENTS }, (_, k) => rowOf(k, [1, -2, 1], () => weight(k))), fixed: [] };
}

/**
 * Second differences of f divided by an envelope, which falls from 1 at the inner limit. Most forces fade like an
 * exponential or a power, and a penalty on f itself would flatten their wall and cut their tail short.
 */
function fading(warp: Warp, envelope: (r: number) => number): Roughness {
  const factors = Array.from({ length: COEFFICIENTS }, (_, k) => {
    return 1 / Math.max(1e-11, envelope(Math.max(warp.first / 2, distanceAt(warp, (k - 1) / COEFFICIENTS))));
  });
  const loose = (k: number): number => factors[k] / LARGE_FORCE;
  return {
    scaled: Array.from({ length: COEFFICIENTS - 2 }, (_, k) => rowOf(k, [1, -2, 1], (column) => factors[column])),
    fixed: [rowOf(COEFFICIENTS - 2, [COEFFICIENTS, -COEFFICIENTS], loose), rowOf(COEFFICIENTS - 1, [1], loose)],
  };
}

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
