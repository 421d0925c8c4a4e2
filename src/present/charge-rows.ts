import { BJERRUM_LENGTH_OF_WATER } from '../../models/screened-coulomb.js';
import type { Estimate } from '../base/progress.js';
import { lengthText, type Units } from '../base/units.js';
import { doubtsAboutCharge } from '../diagnose/charge.js';
import { lengthEstimateText } from './numbers.js';
import { labelled, type Row } from './rows.js';

/** The rows that follow a screened-Coulomb fit's parameters: what Z rests on, or what it lacks. `closest` is where pairs begin. */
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
  const doubts = doubtsAboutCharge(diameter, medium, closest, units).map((doubt) => `Z IS IN DOUBT: ${doubt}`);
  return labelled('', [assumed ? `${basis}, if the file is in µm` : basis, ...doubts]);
}
