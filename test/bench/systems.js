// Simulated 2D fluids with known potentials. Lengths are in diameters and energies in kT.

/** `energy` less its value at `range`, so that it ends at zero. */
function shifted(energy, range) {
  const last = energy(range);
  return { energy: (r) => energy(r) - last, range };
}

/** The volume that two spheres of this diameter share at a distance r, but for a constant factor. */
const overlap = (r, diameter) => (diameter - r) ** 2 * (2 * diameter + r);

/**
 * The error of u(r) is taken over `scored`: from where u = 3 kT to the range, but 0.02 clear of a hard core or a jump,
 * where a slight error in r would count as a large one in u.
 */
export const SYSTEMS = {
  soft: {
    name: 'Soft repulsion',
    ...shifted((r) => (3 * Math.exp((1 - r) / 0.3)) / r, 3),
    density: 0.3,
    scored: [1, 3],
  },
  'lennard-jones': {
    name: 'Lennard-Jones',
    ...shifted((r) => {
      const sixth = 1 / (r * r * r * r * r * r);
      return 4 * sixth * (sixth - 1);
    }, 2.5),
    density: 0.4,
    scored: [0.935, 2.5],
  },
  depletion: {
    name: 'Depletion',
    // Asakura and Oosawa's potential, 2 kT deep at contact.
    energy: (r) => (r < 1 ? Infinity : (-2 * overlap(r, 1.3)) / overlap(1, 1.3)),
    range: 1.3,
    density: 0.3,
    scored: [1.02, 1.3],
  },
  'square-well': {
    name: 'Square well',
    energy: (r) => (r < 1 ? Infinity : -1),
    range: 1.5,
    density: 0.3,
    scored: [1.02, 1.48],
  },
};
