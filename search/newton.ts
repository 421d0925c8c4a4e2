/** Newton's method over the data. The moves are not linear in the coefficients, so each step makes a new pass. */

import { dot, sum } from './algebra.js';
import type { Solution } from './solve.js';

export interface StoppingRule {
  /** The χ² that may be left, and the most passes. */
  tolerance: number;
  passes: number;
}

/** `step` linearises at a point and solves. It gives the next point, and the χ² by which its solution may still be off. */
export async function newton<Point, Step extends { next: Point; error: number }>(
  start: Point,
  step: (at: Point) => Promise<Step>,
  { tolerance, passes }: StoppingRule,
): Promise<Step> {
  let last = await step(start);
  for (let pass = 1; pass < passes && !(last.error < tolerance); pass++) last = await step(last.next);
  return last;
}

/**
 * The χ² of the terms that a table leaves out. An energy that is off by δ changes the chance of a move by δ²/2 more than
 * the table says, whether δ comes from one feature or from many. The sum rules are exact, but the same δ spoils their
 * covariance, so where there are no moves their outer products stand in.
 */
export function linearisationError({ problem: { loss }, coefficients, residuals }: Solution): number {
  const { conditions, jacobian, linearisedAt, weights } = loss.table;
  const change = coefficients.map((value, k) => value - linearisedAt[k]);
  if (!loss.parts.includes('moves')) {
    const moved = residuals.map((z, k) => z - loss.constant[k]);
    return dot(moved, moved) / (2 * moved.length);
  }
  let [single, together] = [0, 0];
  conditions.forEach(({ part, feature = Infinity }, k) => {
    if (part !== 'moves' || feature >= change.length) return;
    single += jacobian[k][feature] * change[feature] ** 4;
    together += change[feature] * dot(change, jacobian[k]);
  });
  return (single + together ** 2 / sum(weights)) / (4 * loss.designEffect);
}
