import type { Interaction } from './mixture.js';

/** Pieces within the length 1/√stiffness over which the force changes. */
const PIECES_PER_LENGTH = 24;

/** The pieces that a table out to `cutoff` needs. */
export function piecesFor({ potential, scales: { stiffness, core } }: Interaction, cutoff: number): number {
  const wanted = (PIECES_PER_LENGTH * Math.sqrt(stiffness) * cutoff ** 2) / (2 * (core || potential.cutoff / 20));
  // A small table costs nothing, and the largest takes 2 MB.
  return Math.ceil(Math.min(Math.max(wanted, 512), 2 ** 18));
}

/**
 * The drift of one step over the distance, DΔt f(r)/r, in straight pieces that are evenly spaced in r²: the value at
 * the start of each piece and its rise, and then zeros for the cutoff and beyond.
 *
 * Where DΔt u″ would pass 1/2, a step would throw a pair past the point at which its force
 * vanishes, so from there the force grows only at that rate. No encounter can then blow up, however deep. At the
 * default step this starts about 8 kT up an exponential wall.
 */
export function driftTable(
  { potential, scales: { wall } }: Interaction,
  step: number,
  cutoff: number,
  last: number,
): Float64Array {
  const scale = last / cutoff ** 2;
  const lines = new Float64Array(2 * last + 2);
  let [outer, drift] = [cutoff, 0];
  for (let n = last - 1; n >= 0; n--) {
    // The first piece starts short of r = 0, where f/r has no value.
    const r = Math.sqrt(Math.max(n, 0.25) / scale);
    const before = drift / outer;
    drift = Math.min(r < potential.cutoff ? step * potential.force(Math.max(r, wall)) : 0, drift + (outer - r) / 2);
    lines[2 * n + 1] = before - drift / r;
    lines[2 * n] = drift / r;
    outer = r;
  }
  return lines;
}
