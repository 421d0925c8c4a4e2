/** Whether an even grid, from 0 to the cutoff, can hold a curve. HOOMD draws straight lines between its points. */
import type { ExportedCurve } from './exported-curve.js';

/** In kT, where u is small. */
export const EVEN_TOLERANCE = 0.05;

/** Below the measured range, no pair climbs higher than this, in kT. */
const HIGHEST = 10;

/**
 * The largest error in u, as a simulation meets it: both in the tabulated energy, midway between points, and in the
 * work of the tabulated force. Each is measured against kT + |u|/20, since high on a wall it matters little.
 */
export function evenGridError({ energy, force, cutoff, minDistance, kT }: ExportedCurve, points: number): number {
  const step = cutoff / points;
  const error = (found: number, u: number): number => Math.abs(found - u) / (kT + Math.abs(u) / 20);
  let [worst, work, outer] = [0, energy(cutoff), { u: energy(cutoff), f: force(cutoff) }];
  for (let i = points - 1; i > 0 && ((i + 1) * step > minDistance || outer.u < HIGHEST * kT); i--) {
    const inner = { u: energy(i * step), f: force(i * step) };
    work += (step * (inner.f + outer.f)) / 2;
    worst = Math.max(worst, error((inner.u + outer.u) / 2, energy((i + 0.5) * step)), error(work, inner.u));
    outer = inner;
  }
  return worst;
}
