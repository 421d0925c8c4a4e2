import { type Curve, distanceAtEnergy, type Potential, withCutoff } from './potential.js';

/** The Bjerrum length of water at 25 °C, in µm. */
export const BJERRUM_LENGTH_OF_WATER = 0.714e-3;

interface Parameters {
  /** κ⁻¹ */
  screeningLength: number;
  /** Z, in elementary charges. */
  charge: number;
  /** σ */
  diameter: number;
  /** λ_B. The default is water's in µm, so give it if the other lengths are in another unit. */
  bjerrumLength?: number;
  /** By default, where u has fallen to 10⁻⁵ kT. */
  cutoff?: number;
}

/** u = u₁ (r₁/r) exp(−κ(r − r₁)): the screened-Coulomb form, through its energy u₁ at a distance r₁. */
export function yukawa(screeningLength: number, distance: number, energyThere: number): Curve {
  const kappa = 1 / screeningLength;
  // The bound keeps squares of the force finite for any parameters that a search may try.
  const energy = (r: number): number => energyThere * (distance / r) * Math.exp(Math.min(kappa * (distance - r), 40));
  return {
    energy,
    force: (r) => energy(r) * (kappa + 1 / r),
    stiffness: (r) => energy(r) * ((kappa + 1 / r) ** 2 + 1 / r ** 2),
  };
}

/** u(σ)/Z² = λ_B / (σ (1 + κσ/2)²) */
export function contactEnergyPerChargeSquared(
  screeningLength: number,
  diameter: number,
  bjerrumLength: number,
): number {
  return bjerrumLength / (diameter * (1 + diameter / (2 * screeningLength)) ** 2);
}

/**
 * The screened-Coulomb (DLVO) repulsion, u = Z² λ_B exp(κσ)/(1 + κσ/2)² · exp(−κr)/r.
 *
 * With σ = 1.58 µm, κ⁻¹ = 0.2084 µm and Z = 4123, u(2.5 µm) is 2.56 kT.
 */
export function screenedCoulomb(parameters: Parameters): Potential {
  const { screeningLength, charge, diameter, bjerrumLength = BJERRUM_LENGTH_OF_WATER } = parameters;
  const contact = charge ** 2 * contactEnergyPerChargeSquared(screeningLength, diameter, bjerrumLength);
  const curve = yukawa(screeningLength, diameter, contact);
  return withCutoff(
    curve,
    parameters.cutoff ?? distanceAtEnergy(curve, 1e-5, diameter, diameter + 60 * screeningLength),
  );
}
