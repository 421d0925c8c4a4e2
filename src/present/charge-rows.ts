import { BJERRUM_LENGTH_OF_WATER } from '../../models/screened-coulomb.js';
import type { Estimate } from '../../search/progress.js';
import { lengthText, type Units } from '../units.js';
import { lengthEstimateText, numberText } from './numbers.js';
import { labelled, type Row } from './rows.js';

/** Closest approaches, in diameters. Unequal sizes and heights explain a little overlap, and little salt a wide gap. */
const [TIGHTEST, WIDEST] = [0.8, 4];
/** In µm. Even in a vacuum the Bjerrum length is only 56 nm at room temperature. */
const LONGEST_BJERRUM_LENGTH = 0.1;

/**
 * The rows that follow a screened-Coulomb fit's parameters: what Z rests on, or what it lacks. No test of the fit
 * depends on σ or λ_B, so a wrong unit in either would otherwise go unseen. `closest` is where pairs begin.
 */
export function chargeRows(
  { charge, referenceEnergy }: Record<string, Estimate>,
  { diameter, bjerrumLength }: Record<string, unknown>,
  closest: number,
  units: Units,
): Row[] {
  if (!charge) {
    const needs = units.lengthUnit === 'px' ? 'needs --diameter and --pixel-size' : 'needs --diameter';
    return labelled('Z', [referenceEnergy && needs]);
  }
  if (typeof diameter !== 'number') return [];
  const assumed = units.lengthUnit === 'file' && bjerrumLength === undefined;
  const shown: Units = assumed ? { lengthUnit: 'um' } : units;
  const medium = typeof bjerrumLength === 'number' ? bjerrumLength : BJERRUM_LENGTH_OF_WATER;
  const basis = `for σ = ${lengthText(diameter, shown)} and λ_B = ${lengthEstimateText({ value: medium, error: 0 }, shown)}`;
  const gap = closest / diameter;
  const remedy = 'Check --diameter and --pixel-size.';
  return labelled('', [
    assumed ? `${basis}, if the file is in µm` : basis,
    gap < TIGHTEST && `Z IS IN DOUBT: pairs come as close as ${numberText(gap, 2)} diameters. ${remedy}`,
    gap > WIDEST && `Z IS IN DOUBT: pairs stay ${numberText(gap, 2)} diameters apart. ${remedy}`,
    units.lengthUnit === 'um' &&
      medium > LONGEST_BJERRUM_LENGTH &&
      'Z IS IN DOUBT: no solvent has so long a λ_B. Give --bjerrum-length its unit, as in 0.714nm.',
  ]);
}
