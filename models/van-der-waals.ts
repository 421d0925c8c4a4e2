import { amplitude, type Law, SPHERE_DIAMETER } from './law.js';

/**
 * Hamaker's attraction between two equal spheres, with no retardation: u = −(A/12) (x/(1 − x) + x + 2 ln(1 − x)), where
 * x = σ²/r². Across a narrow gap h it tends to −Aσ/(24h), and far away to −(A/36)(σ/r)⁶.
 */
export const vanDerWaals: Law = {
  parameters: { hamakerConstant: amplitude('A_H'), diameter: SPHERE_DIAMETER },
  contact: 'divergent',
  energy:
    ({ hamakerConstant, diameter }) =>
    (r) => {
      const x = (diameter / r) ** 2;
      return (-hamakerConstant / 12) * (x < 0.1 ? series(x) : x / (1 - x) + x + 2 * Math.log1p(-x));
    },
};

/** Far away the three terms nearly cancel, so they are summed as Σ (1 − 2/k) xᵏ, from k = 3. */
function series(x: number): number {
  let sum = 0;
  for (let k = 19; k >= 3; k--) sum = sum * x + 1 - 2 / k;
  return sum * x ** 3;
}
