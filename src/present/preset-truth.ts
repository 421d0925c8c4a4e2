import { distanceAtEnergy } from '../../models/potential.js';
import { screenedCoulomb } from '../../models/screened-coulomb.js';
import { PRESETS } from '../simulate/presets.js';
import type { Truth } from './fit-summary.js';

/** The potential of the simulated monolayer that the demo and the page's example fit. */
export function repulsiveTruth(): Truth {
  const { screeningLength, charge, diameter } = PRESETS.repulsive;
  const potential = screenedCoulomb({ screeningLength, charge, diameter });
  const [wall, tail] = [8, 1e-3].map((energy) => distanceAtEnergy(potential, energy, diameter, potential.cutoff));
  return { parameters: { screeningLength, charge }, energy: potential.energy, range: [wall, tail] };
}
