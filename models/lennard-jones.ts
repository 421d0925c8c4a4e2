import { amplitude, distance, type Law } from './law.js';

/** u = 4ε ((σ/r)¹² − (σ/r)⁶), which is zero at the diameter σ and has its depth ε at r = 2^(1/6) σ. */
export const lennardJones: Law = {
  parameters: {
    depth: { ...amplitude('ε'), limits: [1e-6, Infinity], vaguest: 0.5 },
    diameter: distance('σ', [0.4, 2]),
  },
  energy:
    ({ depth, diameter }) =>
    (r) => {
      const sixth = (diameter / r) ** 6;
      return 4 * depth * sixth * (sixth - 1);
    },
};
