import type { LinearFamily, Model, Range } from './model.js';

/**
 * u(r) = ((R − r)/(R − a))² Σ θ_n T_n(ξ), with Chebyshev polynomials T_n up to `degree`, and ξ from −1 at the inner
 * limit a to 1 at the cutoff R. The square takes energy and force to zero at R.
 */
export function polynomialFamily({ minDistance, cutoff }: Range, degree: number): LinearFamily {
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

export function polynomial(degree: number): Model {
  return { name: 'polynomial', kind: 'linear', family: (range) => polynomialFamily(range, degree) };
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
