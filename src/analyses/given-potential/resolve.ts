/** The potential that `check`, `simulate` and `validate` are given: by parameters, as a result or as a table. */

import { type Potential, withCutoff } from '../../../models/potential.js';
import { BJERRUM_LENGTH_OF_WATER, screenedCoulomb } from '../../../models/screened-coulomb.js';
import { steppedPotential } from '../../../models/steps.js';
import { tablePotential } from '../../../models/table.js';
import type { Estimate } from '../../../search/progress.js';
import { InputError, type Warning } from '../../base/errors.js';
import { flagOf, length, number, type Option, type Resolved } from '../../base/options.js';
import { type LengthUnit, lengthText, type Units } from '../../base/units.js';
import type { PotentialResult } from '../result.js';
import { type GivenTable, prepareTable, SMOOTHING_OPTIONS, type Smoothing } from './table.js';

export type PotentialSource = Potential | PotentialResult | GivenTable;

const potentialSource: Option<PotentialSource, PotentialSource> = {
  description: 'a saved result, or a table of r and u in kT, instead of --screening-length and --charge',
  placeholder: 'file',
  parse(given, flag) {
    if (isPotential(given) || isTable(given) || isResult(given)) return given;
    throw new InputError(
      `${flag} takes a result of fit or check, a table { r, u }, or a potential { energy, force, stiffness, cutoff }.`,
    );
  },
};

export const POTENTIAL_OPTIONS = {
  screeningLength: length('κ⁻¹ of a screened-Coulomb potential'),
  charge: number('its effective charge Z, in elementary charges'),
  diameter: length('the diameter of a particle'),
  bjerrumLength: length('the Bjerrum length (default: 0.714nm, water at 25 °C)'),
  potential: potentialSource,
  ...SMOOTHING_OPTIONS,
};

export type PotentialOptions = Resolved<typeof POTENTIAL_OPTIONS>;

interface Ending {
  /** Where u is switched off. By default, where it ends, falls below 10⁻⁵ kT or is lost in a table's noise... */
  cutoff?: number;
  /** ...but no farther than this. */
  longest?: number;
}

export interface GivenPotential {
  /** Defined at every r above 0: below `range` it goes on as a steep repulsion. */
  potential: Potential;
  /** `screened-coulomb`, `table`, `custom`, or the model of a result. */
  model: string;
  /** Parameters given as options have no error. */
  parameters: Record<string, Estimate>;
  /** Where u is known. It starts at 0 for a formula. */
  range: [from: number, to: number];
  /** What u was at the cutoff, before it was switched off there. */
  energyAtCutoff: number;
  /** Whether u was itself measured, and so has an uncertainty of its own. */
  measured: boolean;
  /** Those of a result. In `potential` each is a steep ramp. */
  jumps?: PotentialResult['jumps'];
  /** For a table. */
  smoothing?: Smoothing;
  warnings: Warning[];
}

/** The potential that the options describe, for data in the given units. */
export async function resolvePotential(options: PotentialOptions & Ending, units: Units): Promise<GivenPotential> {
  const { potential: source, longest = Infinity } = options;
  const stray = (['smooth', 'smoothRange', 'smoothDegree'] as const).find((name) => options[name] !== undefined);
  if (stray && !isTable(source)) {
    throw new InputError(`${flagOf(stray)} applies only to a table of r and u given with --potential. Leave it out.`);
  }
  if (source === undefined) return fromParameters(options, units);
  const rival = (['screeningLength', 'charge'] as const).find((name) => options[name] !== undefined);
  if (rival) throw new InputError(`--potential and ${flagOf(rival)} each give the potential. Leave out one of them.`);

  const { visibleTo, ...given } = await fromSource(source, options, units);
  const [from, to] = given.range;
  const { cutoff = Math.min(visibleTo ?? to, longest) } = options;
  if (cutoff === to) return given;
  if (cutoff <= 1.1 * from) {
    const remedy = options.cutoff
      ? 'Lengthen --cutoff.'
      : 'The window allows no more: check that both are in one unit.';
    throw new InputError(
      `A cutoff of ${lengthText(cutoff, units)} leaves nothing of a potential that starts at ${lengthText(from, units)}. ${remedy}`,
    );
  }
  const energyAtCutoff = given.energyAtCutoff + (cutoff < to ? given.potential.energy(cutoff) : 0);
  return { ...given, potential: cutAt(given.potential, cutoff), range: [from, Math.min(to, cutoff)], energyAtCutoff };
}

/** The Bjerrum length in the working unit, with a warning where that unit has to be assumed. */
export function bjerrumLengthIn(
  { lengthUnit }: Units,
  given: number | undefined,
): { bjerrumLength: number; warnings: Warning[] } {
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

function fromParameters(options: PotentialOptions & Ending, units: Units): GivenPotential {
  const { screeningLength, charge, diameter, longest = Infinity } = options;
  if (screeningLength === undefined && charge === undefined) {
    throw new InputError(
      'No potential was given. Give --screening-length, --charge and --diameter, or --potential with a saved result or a table of r and u.',
    );
  }
  if (screeningLength === undefined || charge === undefined || diameter === undefined) {
    const missing = (['screeningLength', 'charge', 'diameter'] as const).filter((name) => options[name] === undefined);
    throw new InputError(`A screened-Coulomb potential also needs ${missing.map(flagOf).join(' and ')}.`);
  }
  const { bjerrumLength, warnings } = bjerrumLengthIn(units, options.bjerrumLength);
  const formula = { screeningLength, charge, diameter, bjerrumLength };
  const whole = screenedCoulomb(formula);
  const { cutoff = Math.min(whole.cutoff, longest) } = options;
  const potential = screenedCoulomb({ ...formula, cutoff });
  const parameters = { screeningLength: { value: screeningLength, error: 0 }, charge: { value: charge, error: 0 } };
  return {
    potential,
    model: 'screened-coulomb',
    parameters,
    range: [0, cutoff],
    energyAtCutoff: whole.energy(cutoff),
    measured: false,
    warnings,
  };
}

async function fromSource(
  source: PotentialSource,
  options: PotentialOptions,
  units: Units,
): Promise<GivenPotential & { visibleTo?: number }> {
  if (isPotential(source)) {
    const range: GivenPotential['range'] = [0, source.cutoff];
    return {
      potential: source,
      model: 'custom',
      parameters: {},
      range,
      energyAtCutoff: 0,
      measured: false,
      warnings: [],
    };
  }
  if (isTable(source)) {
    const { table, ...prepared } = await prepareTable(source, options, units);
    const potential = tablePotential(table);
    const measured = prepared.smoothing.method !== 'none' || Array.from(source.error ?? []).some(Boolean);
    const range: GivenPotential['range'] = [table.r[0], potential.cutoff];
    return {
      potential,
      model: 'table',
      parameters: {},
      range,
      energyAtCutoff: table.u[table.u.length - 1],
      measured,
      ...prepared,
    };
  }
  checkUnits(source.data.lengthUnit, units.lengthUnit);
  const { model, parameters, potential: table, jumps } = source;
  const potential = steppedPotential(table, jumps);
  const measured = table.error.some(Boolean);
  return {
    potential,
    model,
    parameters,
    range: [table.r[0], potential.cutoff],
    energyAtCutoff: 0,
    jumps,
    measured,
    warnings: [],
  };
}

/** An unknown unit is taken to be the micrometre, as it is everywhere else. */
function checkUnits(ofResult: LengthUnit, ofData: LengthUnit): void {
  if ((ofResult === 'px') === (ofData === 'px')) return;
  const name = { um: 'in µm', px: 'in pixels', file: 'in an unnamed unit' };
  throw new InputError(
    `--potential: the result's lengths are ${name[ofResult]}, but here they are ${name[ofData]}. ` +
      (ofResult === 'px' ? 'Repeat that fit with --pixel-size.' : 'Add --pixel-size.'),
  );
}

function cutAt(potential: Potential, cutoff: number): Potential {
  if (cutoff < potential.cutoff * (1 - 1e-9)) return withCutoff(potential, cutoff);
  const padded = (part: 'energy' | 'force' | 'stiffness') => (r: number) =>
    r < potential.cutoff ? potential[part](r) : 0;
  return { cutoff, energy: padded('energy'), force: padded('force'), stiffness: padded('stiffness') };
}

function isPotential(source: unknown): source is Potential {
  const { energy, force, stiffness, cutoff } = Object(source);
  return (
    [energy, force, stiffness].every((part) => typeof part === 'function') && Number.isFinite(cutoff) && cutoff > 0
  );
}

function isTable(source: unknown): source is GivenTable {
  const { r, u } = Object(source);
  return [r, u].every((column) => Array.isArray(column) || ArrayBuffer.isView(column));
}

function isResult(source: unknown): source is PotentialResult {
  const { potential, data } = Object(source);
  return isTable(potential) && Array.isArray(potential.error) && typeof data?.lengthUnit === 'string';
}
