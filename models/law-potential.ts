/** A law with given values, made finite everywhere and zero from a cutoff on. */
import { curveOf, evenly, type Potential, withCore, withCutoff } from './potential.js';

/** Distances are scanned evenly in their logarithm, down to this share of the longest. */
const [POINTS, SHORTEST] = [20_000, 1e-5];

/** A tail below this many kT is left off. */
const NEGLIGIBLE = 1e-4;

/** A pair that falls to minus this many kT never parts, and none climbs this high. */
const UNREACHABLE = 60;

function inward(from: number): number[] {
  return evenly(0, Math.log(SHORTEST), POINTS).map((log) => from * Math.exp(log));
}

/** Where u has faded, with a tenth more in which to switch it off, and at most `longest`. */
export function reachOf(energy: (r: number) => number, longest: number, core = 0): number {
  const last = inward(longest).find((r) => r <= core || !(Math.abs(energy(r)) < NEGLIGIBLE)) ?? longest;
  return Math.min(1.1 * last, longest);
}

/** On the way in, u falls without end or has no value. */
export interface Pitfall {
  distance: number;
  /** The highest u outside it, in kT. */
  barrier: number;
}

export interface Bounded {
  potential: Potential;
  /** Inside this distance, the law has given way to a steep repulsion. */
  wall?: number;
  pitfall?: Pitfall;
}

/** A wall stands for a hard `core`. Before a pitfall it stands on the top of the barrier, if that is `high` kT or more. */
export function boundedPotential(energy: (r: number) => number, cutoff: number, high: number, core?: number): Bounded {
  const potential = withCutoff(curveOf(energy), cutoff);
  const walled = (wall: number): Bounded => ({ potential: withCore(potential, wall), wall });
  const distances = inward(cutoff).filter((r) => r > (core ?? 0));
  let top = { distance: cutoff, energy: 0 };
  for (const [k, r] of distances.entries()) {
    const u = energy(r);
    if (!(u > -UNREACHABLE && u < Infinity)) {
      const pitfall = { distance: r, barrier: top.energy };
      // Two points back, so that the differences that give the force are still defined.
      return { ...walled(Math.max(top.energy >= high ? top.distance : 0, distances[Math.max(0, k - 2)])), pitfall };
    }
    // However crowded, pairs stop long before this, and what lies behind cannot matter.
    if (u > UNREACHABLE ** 2) return { potential: walled(r).potential };
    if (u > top.energy) top = { distance: r, energy: u };
  }
  return core === undefined ? { potential } : walled(core);
}
