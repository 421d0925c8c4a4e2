import type { Law } from '../../../models/law.js';
import { BJERRUM_LENGTH_OF_WATER } from '../../../models/screened-coulomb.js';
import { InputError, type Warning } from '../../base/errors.js';
import type { Units } from '../../base/units.js';
import { type LawSum, partsOf } from '../laws/names.js';

interface Medium {
  bjerrumLength: number;
  warnings: Warning[];
}

/** The Bjerrum length in the working unit, with a warning where that unit has to be assumed. */
export function bjerrumLengthIn({ lengthUnit }: Units, given: number | undefined): Medium {
  if (given !== undefined) return { bjerrumLength: given, warnings: [] };
  if (lengthUnit === 'px') {
    throw new InputError('A charge needs physical lengths, but the data are in pixels. Add --pixel-size.');
  }
  const message =
    'The data name no unit of length, so the charge takes them to be in µm. If they are not, give --pixel-size, or --bjerrum-length in their unit.';
  return {
    bjerrumLength: BJERRUM_LENGTH_OF_WATER,
    warnings: lengthUnit === 'file' ? [{ code: 'unit-assumed', message }] : [],
  };
}

/** The same for a law, which needs no physical unit unless it has a charge. */
export function mediumOf(name: LawSum, law: Law, given: number | undefined, units: Units): Medium {
  const charged = partsOf(name).includes('screened-coulomb') && law.parameters.charge;
  return charged ? bjerrumLengthIn(units, given) : { bjerrumLength: Number.NaN, warnings: [] };
}
