import { evenly, type Potential } from '../models/potential.js';
import { combination, dot, type Factor, unit } from './algebra.js';
import { gradients } from './least-squares.js';
import { shortestFeasible } from './nlopt.js';

/** The number of distances at which a result gives u(r), and at which a constraint on it holds. */
export const CURVE_POINTS = 241;

/**
 * The θ nearest to the free minimum, in the metric of the loss's curvature, whose force is nowhere attractive. For a
 * linear model that is the constrained minimum; otherwise the constraint is linearised again a few times.
 */
export async function nearestRepulsive(
  potentialAt: (theta: readonly number[]) => Potential,
  minDistance: number,
  free: number[],
  curvature: Factor,
): Promise<number[]> {
  const distances = evenly(minDistance, potentialAt(free).cutoff, CURVE_POINTS);
  const forces = (theta: readonly number[]): number[] => distances.map(potentialAt(theta).force);
  // θ = free + Σ y_i axes[i] raises the loss by |y|².
  const whitened = free.map((_, k) => curvature.whiten(unit(free.length, k)));
  const axes = free.map((_, i) => whitened.map((column) => column[i]));
  let [theta, y] = [free, free.map(() => 0)];
  for (let round = 0; round < 5; round++) {
    const values = forces(theta);
    const columns = gradients(forces, theta);
    const slopes = axes.map((axis) => combination(axis, columns));
    const constraints = values.flatMap((value, i) => {
      const normal = slopes.map((slope) => slope[i]);
      const size = Math.hypot(...normal);
      return size > 0
        ? [{ normal: normal.map((entry) => entry / size), offset: (value - dot(normal, y)) / size, now: value / size }]
        : [];
    });
    if (constraints.every(({ now }) => now > -1e-6)) break;
    y = await shortestFeasible(
      constraints.map(({ normal }) => normal),
      constraints.map(({ offset }) => offset),
    );
    theta = Array.from(combination(y, axes), (step, k) => free[k] + step);
  }
  return theta;
}
