/** A first look with no model, over a wide range: is there an interaction, and how far does it reach? */

import { polynomialFamily } from '../models/polynomial.js';
import { splineFamily } from '../models/spline.js';
import { dot } from './algebra.js';
import { totalsOf } from './conditions.js';
import { chiSquaredTail } from './distributions.js';
import { EVEN_WEIGHTS } from './loss.js';
import { reachFor } from './range.js';
import type { Measure, Request, Scope } from './request.js';
import { type Problem, type Solution, solve } from './solve.js';
import { type Band, bandOf, covarianceOf, noiseFloor } from './uncertainty.js';

export interface Pilot {
  request: Request;
  solution: Solution;
  sketch: Band;
  /** The last distance at which u stands out from its noise; undefined where nothing does. */
  visibleRange?: number;
}

/** How much longer the last step of the pilot's grid is than the first. */
export const WIDE_RATIO = 16;

/** ln of the odds by which some smooth u(r) must beat none. */
const DETECTION = 6;

/** Widens the pilot until the interaction ends well inside it, and takes all the data if a subset shows none. */
export async function runPilot(
  measure: Measure,
  scope: Scope,
  cutoff?: number,
  onStep?: Problem['onStep'],
): Promise<Pilot> {
  // A cutoff that the user gave may be too short, and only a pilot that looks beyond it can tell.
  let reach = Math.max(scope.firstRange, cutoff === undefined ? 0 : reachFor(cutoff, scope));
  for (let pilotShare = scope.pilotShare; ; ) {
    const minDistance = Math.min(scope.minDistance(pilotShare), (scope.minDistance(1) + reach) / 2);
    const request = { pilotShare, minDistance, cutoff: reach, reach };
    const table = await measure(request);
    const pilot = await fitPilot(request, { table, totals: totalsOf(table), onStep });
    const filled = ((pilot.visibleRange ?? 0) - minDistance) / (reach - minDistance);
    if (pilot.visibleRange === undefined && pilotShare < 1) pilotShare = 1;
    else if (cutoff === undefined && filled > 0.55 && reach < scope.longestRange)
      reach = Math.min(1.6 * reach, scope.longestRange);
    else return pilot;
  }
}

/** Fits a spline to the whole of a table's reach. */
export async function fitPilot(
  request: Request,
  problem: Pick<Problem, 'table' | 'totals' | 'guess' | 'onStep'>,
): Promise<Pilot> {
  const whole = splineFamily({ minDistance: request.minDistance, cutoff: request.reach }, WIDE_RATIO);
  // Every other kind of smoothness is enough for a first look.
  const family = { ...whole, roughness: whole.roughness?.filter((_, k) => k % 2 === 0) };
  const solution = await solve({ ...problem, family, cutoff: request.reach, weights: EVEN_WEIGHTS, rough: true });
  const sketch = bandOf(solution, covarianceOf(solution), 101);
  const { constant, rows, blocks } = solution.loss;
  const detected =
    (solution.smoothed?.plausible[0].evidence ?? 0) > DETECTION ||
    chiSquaredTail(dot(constant, constant), rows.length, blocks.count) < 1e-5;
  return { request, solution, sketch, visibleRange: detected ? lastVisible(sketch) : undefined };
}

function lastVisible({ r, u, error }: Band): number {
  const floor = noiseFloor({ u, error });
  const last = u.findLastIndex((value, i) => Math.abs(value) > Math.max(2.5 * error[i], floor));
  return r[last < 0 ? r.length >> 1 : Math.max(last, 2)];
}

/** Where nothing was detected: what a plain low polynomial, with no smoothing to shrink it, still allows. */
export function fitNothing({ request: { minDistance, reach }, solution: { problem } }: Pilot): Promise<Solution> {
  const family = polynomialFamily({ minDistance, cutoff: reach }, 2);
  return solve({ table: problem.table, totals: problem.totals, family, cutoff: reach, weights: EVEN_WEIGHTS });
}
