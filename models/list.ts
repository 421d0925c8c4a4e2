import { depletion } from './depletion.js';
import { dipolar } from './dipolar.js';
import type { Law } from './law.js';
import { lennardJones } from './lennard-jones.js';
import { powerLaw } from './power-law.js';
import { screenedCoulombLaw } from './screened-coulomb-law.js';
import { vanDerWaals } from './van-der-waals.js';

/** Every law that has a name. Options, help, `+`, the simulator and the summaries all follow from this. */
export const LAWS = {
  'screened-coulomb': screenedCoulombLaw,
  dipolar,
  'power-law': powerLaw,
  'lennard-jones': lennardJones,
  depletion,
  'van-der-waals': vanDerWaals,
} satisfies Record<string, Law>;

export type LawName = keyof typeof LAWS;

export function isLawName(name: string): name is LawName {
  return Object.hasOwn(LAWS, name);
}
