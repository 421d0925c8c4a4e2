/** The choice of the cutoff. Too short a one hides a tail; too long a one wastes the window and adds noise. */
import { type Curve, evenly, withCutoff } from '../models/potential.js';
import { dot } from './algebra.js';
import type { Cells } from './blocks.js';
import type { Pilot } from './pilot.js';
import type { Request, Scope } from './request.js';
import type { Solution } from './solve.js';
import { unseenTail } from './tail.js';

/** The cutoff lies this many times as far from the inner limit as u can be seen, and the reach farther still. */
const CUTOFF_BEYOND_VISIBLE = 1.9;
const REACH_BEYOND_CUTOFF = 1.3;

/** A parametric fit gains from fields that reach farther yet, until other neighbours add more noise than that. */
const DILUTE_REACH = 2.5;

export function reachFor(cutoff: number, scope: Scope): number {
  const inner = scope.minDistance(1);
  return Math.max(cutoff, Math.min(inner + REACH_BEYOND_CUTOFF * (cutoff - inner), scope.longestRange));
}

/** The last distance at which a curve is not negligible, within what the data allow. */
function rangeOf(curve: Curve, scope: Scope): number {
  const distances = evenly(Math.log(scope.minDistance(1)), Math.log(scope.longestRange), 150).map(Math.exp);
  const last = distances.findLastIndex((r) => Math.abs(curve.energy(r)) > scope.negligibleEnergy);
  return Math.min(scope.longestRange, distances[last + 1] ?? Infinity);
}

/** The cutoff for a curve of no assumed shape. A subset sees less far than all the data will. */
export function cutoffFor(pilot: Pilot, scope: Scope): number {
  const inner = scope.minDistance(1);
  const beyond = CUTOFF_BEYOND_VISIBLE - 0.05 * Math.log(pilot.request.pilotShare ?? 1);
  const visible = Math.max(pilot.visibleRange ?? inner, 1.05 * inner);
  const { from, power } = unseenTail(pilot);
  return Math.min(Math.max(inner + beyond * (visible - inner), from * 20 ** (1 / power)), scope.longestRange);
}

/** The pass over all the data that the latest solution calls for. Its fields cover all that the pilot saw. */
export function nextRequest(solution: Solution, pilot: Pilot, scope: Scope, fixedCutoff?: number): Request {
  const { family } = solution.problem;
  const curve = family.kind === 'parametric' ? family.curve(solution.theta) : undefined;
  const inner = scope.minDistance(1);
  const free = cutoffFor(pilot, scope);
  const cutoff = fixedCutoff ?? (curve ? Math.max(rangeOf(curve, scope), inner + (free - inner) / 3) : free);
  const longer = solution.potential.cutoff > cutoff ? withCutoff(solution.potential, cutoff) : solution.potential;
  return {
    minDistance: curve ? scope.innermost(curve) : inner,
    cutoff,
    reach: Math.max(
      reachFor(cutoff, scope),
      free,
      curve ? Math.min(inner + DILUTE_REACH * (cutoff - inner), scope.diluteRange) : 0,
    ),
    frozen: curve ? withCutoff(curve, cutoff) : longer,
    correlated: isCorrelated(solution),
  };
}

export function isCorrelated({ loss: { blocks }, problem: { table } }: Solution): boolean {
  return table.mostStretches !== undefined || blocks.stretches < table.slices;
}

export function worthRepeating(last: Request, next: Request, table: Cells): boolean {
  const width = last.cutoff - last.minDistance;
  const needsTiles = next.correlated === true && table.mostStretches === undefined;
  return next.cutoff > last.cutoff + 0.2 * width || next.minDistance > last.minDistance + 0.05 * width || needsTiles;
}

/** Whether the sum rules in the outer part of the range add more to the loss than noise would. */
export function tailMisfits({ loss: { rows }, residuals, potential, problem }: Solution): boolean {
  const from = (problem.table.nodes[0] + 2 * potential.cutoff) / 3;
  const outer = residuals.filter((_, k) => (rows[k].centre ?? 0) > from);
  return dot(outer, outer) > outer.length + 2 * Math.sqrt(2 * outer.length);
}
