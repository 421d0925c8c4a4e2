/** The potential that `check`, `simulate` and `validate` are given: by parameters, as a result or as a table. */

import { type Potential, withCutoff } from '../../../models/potential.js';
import { screenedCoulomb } from '../../../models/screened-coulomb.js';
import { steppedPotential } from '../../../models/steps.js';
import { tablePotential } from '../../../models/table.js';
import { InputError } from '../../base/errors.js';
import { flagOf, length, number, type Option, type Resolved } from '../../base/options.js';
import { type LengthUnit, lengthText, type Units } from '../../base/units.js';
import { checkFormulaUsed, modelOption } from '../laws/names.js';
import { formula, savedFormula, valuesByName } from '../laws/options.js';
import type { PotentialResult } from '../result.js';
import type { PairResult } from '../terms/pairs.js';
import { fromLaw, inSample, penetrable, softenedText, valuesOf } from './from-law.js';
import type { Circumstances, GivenPair, GivenPotential } from './given.js';
import { bjerrumLengthIn } from './medium.js';
import { withSoftCore } from './soft-core.js';
import { type GivenTable, prepareTable, TABLE_OPTIONS } from './table.js';
import { curveParameters, resultOfPair, seriesWarnings } from './terms.js';

export type PotentialSource = Potential | PotentialResult | GivenTable;

const potentialSource: Option<PotentialSource, PotentialSource> = {
  description: 'a saved result, or a table of r and u in kT, instead of a model and its parameters',
  placeholder: 'file',
  parse(given, flag) {
    if (isPotential(given) || isTable(given) || isResult(given)) return given;
    throw new InputError(
      `${flag} takes a result of fit or check, a table { r, u }, or a potential { energy, force, stiffness, cutoff }.`,
    );
  },
};

export const POTENTIAL_OPTIONS = {
  model: modelOption('the form of u(r), by default screened Coulomb'),
  formula,
  parameters: valuesByName('the values of the parameters of --model or --formula'),
  screeningLength: length('κ⁻¹ of a screened-Coulomb potential'),
  charge: number('its effective charge Z, in elementary charges'),
  diameter: length('the diameter of a particle'),
  bjerrumLength: length('the Bjerrum length (default: 0.714nm, water at 25 °C)'),
  potential: potentialSource,
  ...TABLE_OPTIONS,
};

type PotentialOptions = Resolved<typeof POTENTIAL_OPTIONS>;

export type { GivenPotential };

/** The potential that the options describe, for data in the given units. */
export async function resolvePotential(
  options: PotentialOptions & Circumstances,
  units: Units,
): Promise<GivenPotential> {
  const { potential: source, longest = Infinity } = options;
  const stray = (Object.keys(TABLE_OPTIONS) as (keyof typeof TABLE_OPTIONS)[]).find(
    (name) => options[name] !== undefined,
  );
  if (stray && !isTable(source)) {
    throw new InputError(`${flagOf(stray)} applies only to a table of r and u given with --potential. Leave it out.`);
  }
  if (source === undefined) return fromModel(options, units);
  const rival = describingOption(options);
  if (rival) throw new InputError(`--potential and ${flagOf(rival)} each give the potential. Leave out one of them.`);

  if (isResult(source) && source.pairs) return fromMixture(source, source.pairs, options, units);

  const { visibleTo, ...given } = await fromSource(source, options, units);
  const [from, to] = given.range;
  const { cutoff = Math.min(visibleTo ?? to, longest) } = options;
  if (cutoff === to) return given;
  // Switching the force off takes up to 8% of the cutoff.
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

async function fromMixture(
  result: PotentialResult,
  saved: PairResult[],
  options: PotentialOptions & Circumstances,
  units: Units,
): Promise<GivenPotential> {
  const pairs: GivenPair[] = [];
  for (const pair of saved) {
    const given = pair.fitted
      ? await resolvePotential({ ...options, potential: resultOfPair(result, pair) }, units)
      : undefined;
    pairs.push({ types: pair.types, given });
  }
  const fitted = pairs.flatMap(({ given }) => given ?? []);
  const warnings = new Map(fitted.flatMap((each) => each.warnings).map((warning) => [warning.code, warning]));
  return { ...fitted[0], pairs, warnings: [...warnings.values()] };
}

/** The first of the options that describe a potential by its model and parameters, if any is given. */
export function describingOption(options: Partial<PotentialOptions>): string | undefined {
  const names = ['model', 'formula', 'parameters', 'screeningLength', 'charge'] as const;
  return names.find((name) => options[name] !== undefined);
}

function fromModel(options: PotentialOptions & Circumstances, units: Units): GivenPotential {
  const { model = options.formula === undefined ? 'screened-coulomb' : 'formula' } = options;
  checkFormulaUsed([model], options.formula);
  if (model !== 'screened-coulomb') return fromLaw(model, options, units);
  if (options.parameters && !options.model)
    throw new InputError('--parameters needs the --model or the --formula that they belong to.');
  return fromCharge({ ...options, ...(options.parameters && valuesOf(model, options)) }, units);
}

function fromCharge(options: PotentialOptions & Circumstances, units: Units): GivenPotential {
  const { screeningLength, charge, diameter, longest = Infinity } = options;
  if (screeningLength === undefined && charge === undefined) {
    throw new InputError(
      'No potential was given. Give --screening-length, --charge and --diameter; or --model or --formula, with --parameters; or --potential with a saved result or a table of r and u.',
    );
  }
  if (screeningLength === undefined || charge === undefined || diameter === undefined) {
    const missing = (['screeningLength', 'charge', 'diameter'] as const).filter((name) => options[name] === undefined);
    throw new InputError(`A screened-Coulomb potential also needs ${missing.map(flagOf).join(' and ')}.`);
  }
  const { bjerrumLength, warnings } = bjerrumLengthIn(units, options.bjerrumLength);
  const values = { screeningLength, charge, diameter, bjerrumLength };
  const whole = screenedCoulomb(values);
  const { cutoff = Math.min(whole.cutoff, longest) } = options;
  const potential = screenedCoulomb({ ...values, cutoff });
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

/** The share of its range within which a soft core must begin. A result says if it has a hard core; a table may just start at one. */
const SOFT_WITHIN = { result: 1 / 4, table: 1 / 20 };

async function fromSource(
  source: PotentialSource,
  options: PotentialOptions & Circumstances,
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
    const soft = options.dynamics ? withSoftCore(potential, table.r[0], SOFT_WITHIN.table) : undefined;
    return {
      potential: soft ?? potential,
      model: 'table',
      parameters: {},
      range,
      energyAtCutoff: table.u[table.u.length - 1],
      measured,
      thermalEnergy: options.thermalEnergy ?? source.thermalEnergy ?? 1,
      ...prepared,
    };
  }
  checkUnits(source.data.lengthUnit, units.lengthUnit);
  const { model, potential: table, jumps, hardCore, settings } = source;
  const parameters = curveParameters(source);
  const text = savedFormula(settings?.formula, units);
  const whole = options.dynamics && model === 'formula' && text && !hardCore && penetrable(text, parameters, table);
  const potential =
    whole ||
    (options.dynamics ? measuredPotential(table, hardCore !== undefined, jumps) : steppedPotential(table, jumps));
  const measured = table.error.some(Boolean);
  const edges = [hardCore && 'the hard core', jumps?.length && 'each jump'].filter(Boolean).join(' and ');
  return {
    potential,
    model,
    formula: text,
    parameters: options.sample ? inSample(model, parameters, options.sample) : parameters,
    range: [table.r[0], potential.cutoff],
    energyAtCutoff: 0,
    wall: hardCore && table.r[0],
    jumps,
    measured,
    warnings: [
      ...seriesWarnings(source),
      ...(options.dynamics && edges ? [{ code: 'hard-core-softened', message: softenedText(edges) } as const] : []),
    ],
  };
}

/** A measured curve, as it can be simulated: inside its range it goes on as a wall, or as a soft core. */
export function measuredPotential(
  table: PotentialResult['potential'],
  isHard: boolean,
  jumps?: PotentialResult['jumps'],
): Potential {
  const walled = steppedPotential(table, jumps);
  return (!isHard && withSoftCore(walled, table.r[0], SOFT_WITHIN.result)) || walled;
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
