import { amplitude, distance, type Law, SPHERE_DIAMETER, type Values } from './law.js';
import { contactEnergyPerChargeSquared, yukawa } from './screened-coulomb.js';

const screeningLength = distance('κ⁻¹', [0.03, 3]);

function energyOf(values: Values, charge: number, bjerrumLength: number): (r: number) => number {
  const contact = charge ** 2 * contactEnergyPerChargeSquared(values.screeningLength, values.diameter, bjerrumLength);
  return yukawa(values.screeningLength, values.diameter, contact).energy;
}

/** The screened-Coulomb repulsion, as a part of a sum or with parameters that are held. */
export const screenedCoulombLaw: Law = {
  parameters: {
    screeningLength,
    charge: {
      label: 'Z',
      scale: ({ referenceDistance, bjerrumLength }, values) =>
        energyOf(values, 1, bjerrumLength)(referenceDistance) ** -0.5,
      typical: [0.1, 10],
      limits: [1e-4, 1e4],
      vaguest: 0.5,
    },
    diameter: SPHERE_DIAMETER,
  },
  energy: (values, { bjerrumLength }) => energyOf(values, values.charge, bjerrumLength),
  withoutDiameter: {
    parameters: { screeningLength, referenceEnergy: { ...amplitude('u(r₁)'), limits: [0, Infinity] } },
    energy: (values, { referenceDistance }) =>
      yukawa(values.screeningLength, referenceDistance, values.referenceEnergy).energy,
  },
};
