import type { Potential } from '../../models/potential.js';
import type { Scales } from './scales.js';

/** The drift of one step over the distance, DΔt f(r)/r, as straight pieces in t = r² · `scale`. */
export interface DriftTable {
  scale: number;
  /** Piece n holds `lines[2n] + lines[2n + 1] · t`. The piece at `last`, from the cutoff on, is zero. */
  lines: Float64Array;
  last: number;
}

/** Pieces within the length 1/√stiffness over which the force changes. */
const PIECES_PER_LENGTH = 24;

/**
 * Tabulates the drift. Where DΔt u″ would pass 1/2, a step would throw a pair past the point at which its force
 * vanishes, so from there the force grows only at that rate. No encounter can then blow up, however deep. At the
 * default step this starts about 12 kT up an exponential wall.
 */
export function driftTable(potential: Potential, step: number, { stiffness, core, wall }: Scales): DriftTable {
  const { cutoff } = potential;
  const wanted = (PIECES_PER_LENGTH * Math.sqrt(stiffness) * cutoff ** 2) / (2 * (core || cutoff / 20));
  const last = Math.ceil(Math.min(Math.max(wanted, 512), 2 ** 18));
  const scale = last / cutoff ** 2;
  const lines = new Float64Array(2 * last + 2);
  let [outer, drift] = [cutoff, 0];
  for (let n = last - 1; n >= 0; n--) {
    const r = Math.sqrt(Math.max(n, 0.25) / scale);
    const before = drift / outer;
    drift = Math.min(step * potential.force(Math.max(r, wall)), drift + (outer - r) / 2);
    lines[2 * n + 1] = before - drift / r;
    lines[2 * n] = drift / r - n * lines[2 * n + 1];
    outer = r;
  }
  return { scale, lines, last };
}
