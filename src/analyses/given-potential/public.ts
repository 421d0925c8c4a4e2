/** The potentials that the library offers, with their arguments checked. */
import type { Potential } from '../../../models/potential.js';
import { screenedCoulomb as uncheckedCoulomb } from '../../../models/screened-coulomb.js';
import { type PotentialTable, tablePotential as uncheckedTable } from '../../../models/table.js';
import { InputError } from '../../base/errors.js';
import { length, number, resolveOptions } from '../../base/options.js';
import type { Length } from '../../base/units.js';

export interface ScreenedCoulombParameters {
  /** κ⁻¹ */
  screeningLength: Length;
  /** Z, in elementary charges. */
  charge: number;
  diameter: Length;
  /** The default is water's in µm, so give it if the other lengths are in another unit. */
  bjerrumLength?: Length;
  /** By default, where u has fallen to 10⁻⁵ kT. */
  cutoff?: Length;
}

const PARAMETERS = {
  screeningLength: length('κ⁻¹'),
  charge: number('Z'),
  diameter: length('σ'),
  bjerrumLength: length('λ_B'),
  cutoff: length('R'),
};

/** u = Z² λ_B exp(κσ)/(1 + κσ/2)² · exp(−κr)/r, in kT. A length that names its unit is converted to µm. */
export function screenedCoulomb(parameters: ScreenedCoulombParameters): Potential {
  const { screeningLength, charge, diameter, ...rest } = resolveOptions(PARAMETERS, parameters ?? {});
  if (screeningLength === undefined || charge === undefined || diameter === undefined) {
    throw new InputError('screenedCoulomb needs screeningLength, charge and diameter.');
  }
  return uncheckedCoulomb({ screeningLength, charge, diameter, ...rest });
}

/** The potential through a table's points: cubic between them, a steep repulsion below, and zero from the last. */
export function tablePotential(table: PotentialTable): Potential {
  if (!table?.r?.length || !table.u?.length) throw new InputError('tablePotential takes { r, u }, two arrays.');
  try {
    return uncheckedTable({
      r: Array.from(table.r),
      u: Array.from(table.u),
      force: table.force && Array.from(table.force),
    });
  } catch (error) {
    throw error instanceof RangeError ? new InputError(error.message) : error;
  }
}
