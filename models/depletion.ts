import { amplitude, distance, type Law, SPHERE_DIAMETER } from './law.js';

/**
 * Asakura and Oosawa's attraction between hard spheres of diameter σ, among ideal depletants of diameter `range`.
 *
 * It follows the volume in which the two excluded shells overlap: with D = σ + range, u = −depth V(r)/V(σ) below D, where
 * V ∝ (D − r)² (r + 2D). Depletants at a volume fraction φ give a depth of φ (1 + 3σ/(2 range)).
 */
export const depletion: Law = {
  parameters: { depth: amplitude('depth'), range: distance('range', [0.01, 2]), diameter: SPHERE_DIAMETER },
  contact: 'hard',
  energy({ depth, range, diameter }) {
    const end = diameter + range;
    const overlap = (r: number): number => (end - r) ** 2 * (r + 2 * end);
    const factor = -depth / overlap(diameter);
    return (r) => (r < end ? factor * overlap(r) : 0);
  },
};
