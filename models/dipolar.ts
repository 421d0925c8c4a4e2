import { amplitude, type Law } from './law.js';

/**
 * Parallel dipoles, side by side: u = strength/r³.
 *
 * The coupling Γ is u at the radius a of the disc or sphere that holds one particle, so in 2D Γ = strength (πn)^(3/2).
 */
export const dipolar: Law = {
  parameters: { strength: amplitude('strength', 3) },
  energy:
    ({ strength }) =>
    (r) =>
      strength / (r * r * r),
  derived: {
    coupling: {
      label: 'Γ',
      value: ({ strength }, { density, dimension }) =>
        strength * (dimension === 2 ? (Math.PI * density) ** 1.5 : (4 * Math.PI * density) / 3),
    },
  },
};
