/** Newton's method over the data. The moves are not linear in the coefficients, so each step makes a new pass. */

import { dot, sum } from './algebra.js';
import { ESTIMATE } from './estimate-constants.js';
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

/**
 * Where to linearise next. The moves depend on u through exp(−u), so a step downward overshoots by far where a stray pair
 * lies high on the wall. The part of it beyond `linearFall` is therefore taken as a logarithm.
 */
export function dampedStep({ problem: { loss }, coefficients }: Solution): number[] {
  if (!loss.parts.includes('moves')) return coefficients;
  return coefficients.map((value, k) => {
    const from = loss.table.linearisedAt[k];
    const fall = (from - value) / ESTIMATE.linearFall;
    return fall > 1 ? from - ESTIMATE.linearFall * (1 + Math.log(fall)) : value;
  });
}
