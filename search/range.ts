/** The choice of the cutoff. Too short a one hides a tail; too long a one wastes the window and adds noise. */
import { type Curve, evenly, withCutoff } from '../models/potential.js';
import { dot } from './algebra.js';
import type { Cells } from './blocks.js';
import type { Pilot } from './pilot.js';
import type { Request, Scope } from './request.js';
import type { Solution } from './solve.js';
import { noiseFloor } from './uncertainty.js';

/** The cutoff lies this many times as far from the inner limit as u can be seen, and the reach farther still. */
const CUTOFF_BEYOND_VISIBLE = 1.9;
const REACH_BEYOND_CUTOFF = 1.3;

/** A parametric fit gains from fields that reach farther yet, until other neighbours add more noise than that. */
const DILUTE_REACH = 2.5;

/** No tail is taken to fall more slowly than this power of r. */
const SLOWEST_TAIL = 2.5;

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

/**
 * What the data cannot see of the tail, as the power of r that u follows where it is still clear: four times its size
 * at the visible range. An exponential has a high power there, and leaves nearly nothing.
 */
function unseenTail({ sketch: { r, u, force }, visibleRange }: Pilot): { size: number; from: number; power: number } {
  const edge = Math.max(0, r.indexOf(visibleRange ?? 0));
  const clear = u.findLastIndex((value, i) => i < edge && value / u[edge] >= 4);
  const at = clear < 0 ? edge : clear;
  const power = (r[at] * force[at]) / u[at] || 0;
  return { size: Math.abs(u[at]), from: r[at], power: Math.max(power, clear < 0 ? 3 * SLOWEST_TAIL : SLOWEST_TAIL) };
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

export interface Tail {
  /** How far off u may be at each r, for being taken to zero at the cutoff and for a tail too weak to be seen. */
  error(r: number): number;
  /** Whether u is seen to go on to the cutoff, or beyond. */
  truncated: boolean;
}

export function tailOf({ problem: { family }, theta, potential }: Solution, pilot: Pilot, scope: Scope): Tail {
  const { cutoff } = potential;
  if (family.kind === 'parametric') {
    const { energy } = family.curve(theta);
    const lost = Math.max(Math.abs(energy(cutoff)), Math.abs(energy(0.9 * cutoff) - potential.energy(0.9 * cutoff)));
    return { error: () => lost, truncated: Math.abs(energy(cutoff)) > 30 * scope.negligibleEnergy };
  }
  const { sketch, visibleRange = cutoff, request } = pilot;
  const { r, u, error } = sketch;
  // The pilot is itself zero at its end, so it is read no later than a little before.
  const at = Math.min(
    r.findLastIndex((distance) => distance <= cutoff),
    Math.round(0.75 * r.length),
  );
  const seen =
    at < 0 ? 0 : Math.hypot(u[at], error[at]) * (visibleRange > cutoff ? 1 : Math.sqrt(request.pilotShare ?? 1));
  const { size, from, power } = unseenTail(pilot);
  const slow = (distance: number): number => size * (from / Math.max(from, distance)) ** power;
  // A tail that was not seen is no larger than the noise.
  const noise = 2 * noiseFloor(sketch) * Math.sqrt(request.pilotShare ?? 1);
  // Where the fit fades faster than that power, the data have not chosen: the power lies two errors away.
  const shortfall = (distance: number): number =>
    distance > from ? Math.max(0, slow(distance) - Math.abs(potential.energy(distance))) / 2 : 0;
  return {
    // Taking the force to zero as well loses about as much again as the energy left at the cutoff.
    error: (distance) => Math.hypot(seen, Math.min(noise, Math.max(2 * slow(cutoff), shortfall(distance)))),
    truncated: visibleRange > cutoff || visibleRange > r[Math.round(0.85 * r.length)],
  };
}
