import { type Basis, coefficientsThrough, splineOf } from './basis.js';
import type { LinearFamily, Model } from './model.js';
import { smoothCurve } from './smoothness.js';

/**
 * No shape assumed: the parameters are u at each node of the basis, and last u at the cutoff. The data cannot tell that
 * one from a constant, so the potential leaves it out. The prior infers it from how u fades, and the band counts it.
 */
export function splineFamily(basis: Basis): LinearFamily {
  const { inside, nodes, cutoff, jumps } = basis;
  return {
    kind: 'linear',
    size: inside + 1,
    potential: (theta) =>
      splineOf(
        basis,
        coefficientsThrough(
          basis,
          theta.map((value) => value - theta[inside]),
        ),
      ),
    beyond: (theta) => theta[inside],
    prior: smoothCurve(
      [...nodes.slice(0, inside), cutoff],
      jumps.map(({ distance }) => distance).filter((distance) => distance < cutoff),
    ),
  };
}

export const spline: Model = { name: 'spline', kind: 'linear', families: (basis) => [splineFamily(basis)] };
