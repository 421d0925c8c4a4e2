/** A start for any law, from least squares on the sketch of u(r). That costs no pass over the data, so it can try many. */
import type { Sketch } from '../models/model.js';
import { combination, dot, factorise, gram, times, unit } from './algebra.js';
import type { Axes, Axis } from './law-axes.js';
import { leastSquares } from './least-squares.js';

/** For each parameter that enters nonlinearly: the points that are tried, and those of them that are refined. */
const [TRIED, REFINED] = [200, 5];

/** The sketch is not trusted to better than this, in kT and as a share of u. */
const ROUGHNESS = 0.02;

/** The χ² by which the user's start may lose and still be followed. */
const BENEFIT = 4;

/** Of two points that fit alike, as when the terms of A/rⁿ − B/rᵐ change places, the one with the signs as written wins. */
const PER_NEGATIVE = 0.5;

/** u at the distances of the sketch, over its errors. */
type Weighted = (q: readonly number[]) => number[];

export interface Start {
  q: number[];
  /** The change in each q alone that the sketch would notice. */
  resolution: number[];
  /** Whether the sign of each makes no difference. Such a one is made positive. */
  even: boolean[];
}

export function startOf(space: Axes, { r, u, error }: Sketch): Start {
  const { axes } = space;
  const weights = u.map((value, i) => 1 / Math.hypot(error[i], ROUGHNESS, ROUGHNESS * value));
  const target = u.map((value, i) => value * weights[i]);
  const curveAt: Weighted = (q) => {
    const energy = space.energyAt(q);
    // The sketch is zero at its end.
    const last = energy(r[r.length - 1]);
    return r.map((at, i) => (energy(at) - last) * weights[i]);
  };
  const best = bestPoint(space, curveAt, target);
  const curve = curveAt(best);
  const changeTo = (k: number, value: number): number =>
    Math.hypot(...curveAt(best.with(k, value)).map((each, i) => each - curve[i]));
  const even = axes.map(
    ({ linear, limits }, k) => !linear && limits[0] < 0 && limits[1] > Math.abs(best[k]) && changeTo(k, -best[k]) === 0,
  );
  const resolution = best.map((value, k) => {
    const size = Math.abs(value) || 1;
    return Math.min((1e-4 * size) / changeTo(k, value + 1e-4 * size), Math.max(size, 1)) || size;
  });
  return { q: best.map((value, k) => (even[k] ? Math.abs(value) : value)), resolution, even };
}

function bestPoint(space: Axes, curveAt: Weighted, target: number[]): number[] {
  const { axes } = space;
  const searched = [...axes.keys()].filter((k) => !axes[k].linear);
  const thetaOf = (q: readonly number[]): number[] => searched.map((k) => Math.asinh(q[k] / axes[k].typical[0]));
  const [lower, upper] = [0, 1].map((end) => thetaOf(axes.map(({ limits }) => limits[end])));
  const completed = (theta: readonly number[]): { q: number[]; residuals: number[] } =>
    withBestLinear(
      axes,
      axes.map(({ linear, typical }, k) => (linear ? 0 : typical[0] * Math.sinh(theta[searched.indexOf(k)]))),
      curveAt,
      target,
    );
  const scored = (theta: number[]): { theta: number[]; loss: number } => {
    const { q, residuals } = completed(theta);
    const loss = dot(residuals, residuals) + PER_NEGATIVE * q.filter((value) => value < 0).length;
    return { theta, loss: Number.isNaN(loss) ? Infinity : loss };
  };
  const byLoss = (a: { loss: number }, b: { loss: number }): number => a.loss - b.loss || 0;
  const bestFrom = (points: number[][]): { theta: number[]; loss: number } =>
    points
      .map((q) => scored(thetaOf(q)))
      .sort(byLoss)
      .slice(0, REFINED * searched.length || 1)
      .map(({ theta }) =>
        scored(searched.length > 0 ? leastSquares((at) => completed(at).residuals, theta, { lower, upper }) : theta),
      )
      .sort(byLoss)[0];

  const points = Array.from({ length: TRIED * searched.length || 1 }, (_, n) =>
    axes.map((axis, k) => trialValue(axis, (0.5 + n * Math.sqrt(PRIMES[k % PRIMES.length])) % 1)),
  );
  const found = bestFrom(points);
  const guided = searched.some((k) => axes[k].start !== undefined) ? bestFrom(points.map(space.started)) : found;
  return completed((guided.loss < found.loss + BENEFIT ? guided : found).theta).q;
}

/** Multiples of their roots fill a cube evenly. */
const PRIMES = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/**
 * A value for each `share` from 0 to 1. Many lie near 1, since the place of a well must be hit closely, and a few are
 * negative. Where the limits forbid the value, it is drawn from between them.
 */
function trialValue({ typical, limits: [min, max] }: Axis, share: number): number {
  const between = (low: number, high: number, t: number): number => low * (high / low) ** t;
  const fine = (share * 8) % 1;
  const [low, high] = share < 3 / 8 ? [Math.max(0.5, typical[0]), Math.min(3, typical[1])] : typical;
  const value = (share >= 7 / 8 && min < 0 ? -1 : 1) * between(low, high, fine);
  if (value >= min && value <= max) return value;
  if (max - min <= typical[1]) return min + fine * (max - min);
  return Math.abs(min) < Math.abs(max) ? Math.min(max, min + Math.abs(value)) : Math.max(min, max - Math.abs(value));
}

/** The linear parameters, which are zero in `q`, at their best values within their limits. */
function withBestLinear(
  axes: Axis[],
  q: number[],
  curveAt: Weighted,
  target: number[],
): { q: number[]; residuals: number[] } {
  const rest = curveAt(q);
  const bare = rest.map((value, i) => value - target[i]);
  const linear = [...axes.keys()].filter((k) => axes[k].linear);
  const columns = linear.map((k) => curveAt(q.with(k, 1)).map((value, i) => value - rest[i]));
  const information = gram(columns);
  const ridge = information.map((row, k) => unit(row.length, k).map((one) => one * (1e-10 * row[k] || 1)));
  const solved = factorise(information, ridge)?.solve(times(columns, bare));
  const values = linear.map((k, j) => Math.min(Math.max(-(solved?.[j] ?? 0), axes[k].limits[0]), axes[k].limits[1]));
  return {
    q: q.map((value, k) => (axes[k].linear ? values[linear.indexOf(k)] : value)),
    residuals: Array.from(combination([1, ...values], [bare, ...columns])),
  };
}
