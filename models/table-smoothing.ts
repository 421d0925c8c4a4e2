import { CholeskyDecomposition, Matrix, solve } from 'ml-matrix';
import { evenly } from './potential.js';
import type { PotentialTable } from './table.js';
import { type MeasuredTable, middleOf } from './table-scatter.js';
import { distanceAt, type Warp, warpOf, warpScale } from './warp.js';

/** A smooth curve through a noisy table, sampled finely. */
export interface SmoothedTable extends PotentialTable {
  /** The effective number of parameters. */
  freedom: number;
}

/** The curve is handed on as a table. With about eight rows to a knot interval, interpolating it loses little. */
const SAMPLES = 400;
/** More than a smooth u(r) needs, so that the penalty sets the stiffness, yet few enough to solve for every trial. */
const INTERVALS = 48;
/** How many times longer the last knot interval may be than the first. */
const WARPS = [1.5, 8, 50, 400];
/** Plain cross-validation, with a power of 2, leaves too much wiggle in a second derivative. */
const POWER = 2.8;

/**
 * A penalised cubic spline through asinh(u/kT), in which an exponential core is straight. It minimises
 * χ² + λ Σ (third differences of the coefficients)². λ and the crowding of the knots towards the core minimise the
 * leave-one-out error Σ (residual/scatter)² / (1 − leverage)^POWER, where `scatter` is the noise of each point.
 */
export function smoothBySpline({ r, u }: MeasuredTable, scatter: readonly number[]): SmoothedTable {
  const size = INTERVALS + 3;
  const values = u.map(Math.asinh);
  const weights = u.map((energy, i) => (1 + energy ** 2) / scatter[i] ** 2);
  const typical = (middleOf(weights) * r.length) / size;
  const third = Matrix.zeros(size - 3, size);
  for (let i = 0; i < size - 3; i++) for (const [k, factor] of [-1, 3, -3, 1].entries()) third.set(i, i + k, factor);
  const roughness = third.transpose().mmul(third);

  const trials = WARPS.flatMap((ratio) => {
    const warp = warpOf(r[0], r[r.length - 1], ratio);
    const pieces = r.map((distance) => splinesAt(coordinateOf(warp, distance)));
    const [normal, right] = [Matrix.zeros(size, size), Matrix.zeros(size, 1)];
    pieces.forEach(({ first, splines }, i) => {
      splines.forEach((a, j) => {
        right.set(first + j, 0, right.get(first + j, 0) + weights[i] * a * values[i]);
        for (let k = 0; k < 4; k++) {
          normal.set(first + j, first + k, normal.get(first + j, first + k) + weights[i] * (a * splines[k]));
        }
      });
    });
    return evenly(-4, 6, 21).flatMap((exponent) => {
      const system = new CholeskyDecomposition(Matrix.mul(roughness, typical * 10 ** exponent).add(normal));
      if (!system.isPositiveDefinite()) return [];
      const coefficients = system.solve(right).to1DArray();
      const spread = system.solve(Matrix.eye(size));
      let [freedom, score] = [0, 0];
      pieces.forEach((piece, i) => {
        const { first, splines } = piece;
        const leverage =
          weights[i] * splines.reduce((sum, a, j) => sum + a * combine(piece, spread.getRow(first + j)), 0);
        freedom += leverage;
        score += (weights[i] * (combine(piece, coefficients) - values[i]) ** 2) / (1 - leverage) ** POWER;
      });
      return Number.isFinite(score) ? [{ warp, coefficients, freedom, score }] : [];
    });
  });
  const { warp, coefficients, freedom } = trials.reduce((best, trial) => (trial.score < best.score ? trial : best));
  const grid = evenly(0, 1, SAMPLES);
  return {
    r: grid.map((x) => distanceAt(warp, x)),
    u: grid.map((x) => Math.sinh(combine(splinesAt(x), coefficients))),
    freedom,
  };
}

/** The least-squares polynomial through a table, weighted by its errors if it has them. */
export function smoothByPolynomial({ r, u, error }: MeasuredTable, degree: number): SmoothedTable {
  const [first, last] = [r[0], r[r.length - 1]];
  const chebyshev = (distance: number): number[] => chebyshevAt(distance, first, last, degree);
  const weights = error?.every((each) => each > 0) ? error.map((each) => 1 / each) : r.map(() => 1);
  const design = new Matrix(r.map(chebyshev)).mulColumnVector(weights);
  const coefficients = solve(design, Matrix.columnVector([...u]).mulColumnVector(weights), true);
  const grid = evenly(first, last, SAMPLES);
  return { r: grid, u: new Matrix(grid.map(chebyshev)).mmul(coefficients).to1DArray(), freedom: degree + 1 };
}

/** The Chebyshev polynomials of the range from `first` to `last`, up to a degree. */
export function chebyshevAt(r: number, first: number, last: number, degree: number): number[] {
  const angle = Math.acos(Math.max(-1, Math.min(1, (2 * (r - first)) / (last - first) - 1)));
  return Array.from({ length: degree + 1 }, (_, k) => Math.cos(k * angle));
}

function coordinateOf(warp: Warp, r: number): number {
  return (warpScale(warp) * (r - warp.first)) / (r - warp.first + warp.knee);
}

/** The four uniform cubic B-splines that are not zero at a point, from the one numbered `first`. */
interface Piece {
  first: number;
  splines: number[];
}

function splinesAt(x: number): Piece {
  const first = Math.min(Math.floor(x * INTERVALS), INTERVALS - 1);
  const t = x * INTERVALS - first;
  const inner = (s: number): number => 2 / 3 - s * s * (1 - s / 2);
  return { first, splines: [(1 - t) ** 3 / 6, inner(t), inner(1 - t), t ** 3 / 6] };
}

function combine({ first, splines }: Piece, coefficients: number[]): number {
  return splines.reduce((sum, spline, k) => sum + spline * coefficients[first + k], 0);
}
