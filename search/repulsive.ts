import { gridOf } from '../models/basis.js';
import type { PairForm } from '../models/model.js';
import { combination, dot, factorise, plus, type Rows, unit } from './algebra.js';
import { gradients } from './least-squares.js';
import { shortestFeasible } from './nlopt.js';

/**
 * The θ nearest to the free minimum, in the metric of its covariance, whose u nowhere rises with r. For a linear model
 * that is the constrained minimum; otherwise the constraint is linearised again a few times.
 */
export async function nearestRepulsive(form: PairForm, free: number[], covariance: Rows): Promise<number[]> {
  const distances = gridOf(form.basis, form.through?.inner);
  const forces = (theta: readonly number[]): number[] => {
    const { force, energy } = form.potential(theta.slice(0, form.size));
    const falls = form.basis.jumps.map(({ distance, gap }) => energy(distance - gap) - energy(distance + gap));
    return [...distances.map(force), ...falls];
  };
  // θ = free + Σ y_i axes[i] raises the loss by |y|². The slack lets it move where smoothing allows nothing else.
  const slack = free.map((_, k) => unit(free.length, k));
  const factor = factorise(plus(covariance, slack, 1e-10));
  const axes = free.map((_, k) => factor?.column(k) ?? slack[k]);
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
