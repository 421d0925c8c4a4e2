/** What lies beyond the range in which u can be seen, and how much that may shift it. */
import type { Pilot } from './pilot.js';
import type { Scope } from './request.js';
import type { Solution } from './solve.js';
import { noiseFloor } from './uncertainty.js';

/** No tail is taken to fall more slowly than this power of r. */
const SLOWEST_TAIL = 2.5;

/**
 * What the data cannot see of the tail, as the power of r that u follows where it is still clear: four times its size
 * at the visible range. An exponential has a high power there, and leaves nearly nothing.
 */
export function unseenTail({ sketch: { r, u, force }, visibleRange }: Pilot): {
  size: number;
  from: number;
  power: number;
} {
  const edge = Math.max(0, r.indexOf(visibleRange ?? 0));
  const clear = u.findLastIndex((value, i) => i < edge && value / u[edge] >= 4);
  const at = clear < 0 ? edge : clear;
  const power = (r[at] * force[at]) / u[at] || 0;
  return { size: Math.abs(u[at]), from: r[at], power: Math.max(power, clear < 0 ? 3 * SLOWEST_TAIL : SLOWEST_TAIL) };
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
