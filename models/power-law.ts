import { distance, type Law } from './law.js';

/**
 * The repulsion u = (distance/r)^exponent, which is 1 kT at `distance`. A prefactor of r⁻ⁿ would have a unit that depends
 * on n, and an error that depends on the unit.
 */
export const powerLaw: Law = {
  parameters: {
    exponent: { label: 'exponent', scale: () => 1, typical: [1, 50], limits: [0.1, 500], vaguest: 0.25 },
    distance: distance('r(1 kT)', [0.1, 3]),
  },
  energy: (values) => (r) => (values.distance / r) ** values.exponent,
};
