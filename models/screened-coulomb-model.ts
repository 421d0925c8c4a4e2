import { linearRegression } from 'simple-statistics';
import type { Model, ParametricFamily, Sketch } from './model.js';
import { contactEnergyPerChargeSquared, yukawa } from './screened-coulomb.js';

export interface ScreenedCoulombSettings {
  /** Without it there is no Z, and u at a stated distance is reported instead. */
  diameter?: number;
  bjerrumLength: number;
  /** A starting point, which is never needed. */
  screeningLength?: number;
  charge?: number;
}

/**
 * The screened-Coulomb potential as a model to fit.
 *
 * Z and κ⁻¹ are almost perfectly anticorrelated, so the search is in θ = (ln(κ⁻¹/r₁), ln u(r₁)) instead, where r₁ is
 * about the distance at which u is 1 kT.
 */
export function screenedCoulombModel(settings: ScreenedCoulombSettings): Model {
  const { diameter, bjerrumLength } = settings;
  /** ln(u(r)/Z²) */
  const logEnergyPerCharge = (screeningLength: number, r: number, sigma: number): number =>
    Math.log((contactEnergyPerChargeSquared(screeningLength, sigma, bjerrumLength) * sigma) / r) +
    (sigma - r) / screeningLength;
  return {
    name: 'screened-coulomb',
    kind: 'parametric',
    family(sketch) {
      const highest = Math.max(...sketch.u);
      const reference = sketch.r[sketch.u.findLastIndex((u) => u >= Math.min(1, highest / 2))] ?? sketch.r[0];
      const guess = guessFrom(sketch, reference);
      const screeningLength = settings.screeningLength ?? guess.screeningLength;
      const logEnergy =
        settings.charge && diameter
          ? 2 * Math.log(settings.charge) + logEnergyPerCharge(screeningLength, reference, diameter)
          : guess.logEnergy;
      const familyFor = (diameter: number | undefined): ParametricFamily => ({
        kind: 'parametric',
        lower: [Math.log(3e-3), -9],
        upper: [Math.log(30), 7],
        start: [Math.log(screeningLength / reference), logEnergy],
        curve: ([logLength, logU]) => yukawa(reference * Math.exp(logLength), reference, Math.exp(logU)),
        parameters([logLength, logU]): Record<string, number> {
          const length = reference * Math.exp(logLength);
          if (diameter === undefined) return { screeningLength: length, referenceEnergy: Math.exp(logU) };
          return {
            screeningLength: length,
            charge: Math.exp((logU - logEnergyPerCharge(length, reference, diameter)) / 2),
          };
        },
        scales: [
          { name: 'screeningLength', label: 'κ⁻¹', vaguest: 0.25 },
          ...(diameter === undefined ? [] : [{ name: 'charge', label: 'Z', vaguest: 0.5 }]),
        ],
        contact: diameter,
        settings: { referenceDistance: reference },
        sized: diameter !== undefined,
        rescaled: (factors) => familyFor(diameter && diameter * factors.diameter),
      });
      return familyFor(diameter);
    },
  };
}

/** ln(r u) is a straight line of slope −κ. */
function guessFrom({ r, u, error }: Sketch, reference: number): { screeningLength: number; logEnergy: number } {
  const floor = Math.min(0.2, 0.1 * Math.max(...u));
  const points = r.flatMap((distance, i) => {
    return u[i] > Math.max(floor, 3 * error[i])
      ? [[distance / reference - 1, Math.log((u[i] * distance) / reference)]]
      : [];
  });
  const { m: slope, b: logEnergy } = points.length > 1 ? linearRegression(points) : { m: 0, b: 0 };
  return slope < 0
    ? { screeningLength: -reference / slope, logEnergy }
    : { screeningLength: reference / 10, logEnergy: 0 };
}
