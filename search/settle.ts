/** Newton's method over the data: the moves are measured again until the solution is near where they were frozen. */
import { dot, sum } from './algebra.js';
import type { Request } from './request.js';
import type { Solution } from './solve.js';

export interface Settled {
  /** The pass that the solution rests on. */
  request: Request;
  solution: Solution;
}

/**
 * The χ² that may be left by taking the moves as linear. It lies mostly where pairs are rarest. A spline's band is wide
 * there, but a few parameters lean on just those pairs, and would take all of it as a shift.
 */
const TOLERANCE = { parametric: 0.05, linear: 3, pilot: 30 };
/** Each pass starts from the last solution and leaves less to correct, so more would cost much and move it little. */
const MOST_PASSES = 5;

/** `step` makes a pass and solves it. */
export async function settle(first: Request, step: (request: Request) => Promise<Solution>): Promise<Settled> {
  let [request, solution] = [first, await step(first)];
  for (let pass = 1; pass < MOST_PASSES; pass++) {
    const correlated = request.correlated || isCorrelated(solution);
    const retile =
      request.pilotShare === undefined &&
      correlated &&
      solution.problem.loss.table.mostBatches === undefined &&
      !request.correlated;
    const tolerance = TOLERANCE[request.pilotShare ? 'pilot' : solution.problem.forms[0].family.kind];
    if (!retile && neglected(solution) < tolerance) break;
    request = {
      ...request,
      correlated,
      coefficients: request.coefficients.map((value, k) => solution.coefficients[k] ?? value),
    };
    solution = await step(request);
  }
  return { request, solution };
}

/**
 * `settle`, and again from a `fallback` if that fails, as Newton's method may from a start that is far off. The one that
 * ends nearer to its own pass is kept.
 */
export async function settleOrRestart(
  first: Request,
  step: (request: Request) => Promise<Solution>,
  fallback: (request: Request) => Promise<Solution>,
): Promise<Settled> {
  const settled = await settle(first, step);
  if (neglected(settled.solution) < TOLERANCE.pilot) return settled;
  const again = await settle({ ...first, coefficients: (await fallback(first)).coefficients }, step);
  return neglected(again.solution) < neglected(settled.solution) ? again : settled;
}

/** With fewer blocks than this left of a table's cells, it is worth having smaller tiles. */
const AMPLE_BLOCKS = 64;

export function isCorrelated({ problem: { loss } }: Solution): boolean {
  return (
    loss.table.mostBatches !== undefined ||
    (loss.blocks.batches < loss.table.slices && loss.blocks.count < AMPLE_BLOCKS)
  );
}

/**
 * The χ² of the terms that a table leaves out. An energy that is off by δ changes the chance of a move by δ²/2 more than
 * the table says, whether δ comes from one feature or from many. The sum rules are exact, but the same δ spoils their
 * covariance, so where there are no moves their products stand in.
 */
function neglected({ problem: { loss }, coefficients, residuals }: Solution): number {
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
