/** A measured u(r) below its first point, where particles pass through each other. */
import type { Potential } from '../../../models/potential.js';

/** A core is soft if its slope, kept up to r = 0, would change u by less than this many kT. */
const GENTLE = 4;

/**
 * Continues u from r₀ to r = 0 as the parabola with the same force at r₀, if it is level there and r₀ is below `share` of
 * its range. The closest pair is then only where the data ran out, and a wall there would be tiny and far too stiff.
 */
export function withSoftCore(potential: Potential, closest: number, share: number): Potential | undefined {
  const [u0, f0] = [potential.energy(closest), potential.force(closest)];
  if (closest > share * potential.cutoff || Math.abs(f0) * closest > GENTLE) return undefined;
  return {
    cutoff: potential.cutoff,
    energy: (r) => (r >= closest ? potential.energy(r) : u0 + (f0 * (closest ** 2 - r ** 2)) / (2 * closest)),
    force: (r) => (r >= closest ? potential.force(r) : (f0 * r) / closest),
    stiffness: (r) => (r >= closest ? potential.stiffness(r) : -f0 / closest),
  };
}
