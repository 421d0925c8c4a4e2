import type { LinearFamily, Model } from './model.js';
import { evenly } from './potential.js';

/**
 * u(r) = ((R − r)/(R − a))² Σ θ_n T_n(ξ), with Chebyshev polynomials T_n up to `degree`, and ξ from −1 at the inner
 * limit a to 1 at the cutoff R. The square takes energy and force to zero at R.
 */
export function polynomialFamily(minDistance: number, cutoff: number, degree: number): LinearFamily {
  const width = cutoff - minDistance;
  return {
    kind: 'linear',
    size: degree + 1,
    potential(theta) {
      const derivative = (r: number, order: 0 | 1 | 2): number => {
        if (r >= cutoff) return 0;
        const s = (cutoff - r) / width;
        const [p, slope, bend] = chebyshev(theta, 1 - 2 * s);
        if (order === 0) return s * s * p;
        return order === 1
          ? (2 * s * (s * slope - p)) / width
          : (2 * p - 8 * s * slope + 4 * s * s * bend) / width ** 2;
      };
      return {
        cutoff,
        energy: (r) => derivative(r, 0),
        force: (r) => -derivative(r, 1),
        stiffness: (r) => derivative(r, 2),
      };
    },
  };
}

/** A polynomial has so few terms that it matters where it ends. Unless the cutoff is `fixed`, the loss chooses that too. */
export function polynomial(degree: number, fixed: boolean): Model {
  return {
    name: 'polynomial',
    kind: 'linear',
    families: ({ knots: [first], cutoff, nodes }) =>
      evenly(first + 0.25 * (cutoff - first), cutoff, fixed ? 1 : 16)
        .filter((end) => end === cutoff || end > nodes[degree + 2])
        .map((end) => polynomialFamily(first, end, degree)),
  };
}

/** A Chebyshev series and its first two derivatives, by Clenshaw's recurrence. */
function chebyshev(theta: readonly number[], x: number): [number, number, number] {
  let [b, nextB, d, nextD, e, nextE] = [0, 0, 0, 0, 0, 0];
  for (let n = theta.length - 1; n >= 1; n--) {
    [e, nextE] = [4 * d + 2 * x * e - nextE, e];
    [d, nextD] = [2 * b + 2 * x * d - nextD, d];
    [b, nextB] = [theta[n] + 2 * x * b - nextB, b];
  }
  return [theta[0] + x * b - nextB, b + x * d - nextD, 2 * d + x * e - nextE];
}
