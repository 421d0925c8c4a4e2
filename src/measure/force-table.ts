import type { Potential } from '../../models/potential.js';

/** Intervals from zero to the cutoff. The force is then good to 10⁻⁵ even if it falls by e^100 over them. */
const DENSITY = 512;

/**
 * A force as plain numbers, for hot loops and other threads. On interval i, with t from 0 to 1 across it,
 * f = c[4i] + c[4i+1] t + c[4i+2] t² + c[4i+3] t³, and u″ = −scale · df/dt.
 */
export interface ForceTable {
  start: number;
  cutoff: number;
  /** Intervals per unit length. */
  scale: number;
  cubics: Float64Array;
  /** Only between these types. */
  types?: [number, number];
}

/** Tabulates the force from `start`, or from a thousandth of the cutoff, to the cutoff. */
export function tabulate(potential: Potential, start = 0): ForceTable {
  const { cutoff } = potential;
  const first = Math.max(start, 1e-3 * cutoff);
  const intervals = Math.ceil(DENSITY * Math.max(0.5, 1 - first / cutoff));
  const step = (cutoff - first) / intervals;
  const cubics = new Float64Array(4 * intervals + 4);
  let f0 = potential.force(first);
  let slope0 = -potential.stiffness(first) * step;
  for (let i = 0; i < intervals; i++) {
    // The last point stays just inside the cutoff, where u″ may jump to zero.
    const r = Math.min(first + (i + 1) * step, cutoff * (1 - 1e-12));
    const f1 = potential.force(r);
    const slope1 = -potential.stiffness(r) * step;
    cubics[4 * i] = f0;
    cubics[4 * i + 1] = slope0;
    cubics[4 * i + 2] = 3 * (f1 - f0) - 2 * slope0 - slope1;
    cubics[4 * i + 3] = 2 * (f0 - f1) + slope0 + slope1;
    f0 = f1;
    slope0 = slope1;
  }
  return { start: first, cutoff, scale: 1 / step, cubics };
}
