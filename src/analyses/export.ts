import { steppedPotential } from '../../models/steps.js';
import { interpolate } from '../../models/table-interpolation.js';
import { InputError, type Warning } from '../base/errors.js';
import { warningsFrom } from '../base/merge-warnings.js';
import { rounded } from '../base/numbers.js';
import {
  choice,
  type Given,
  length,
  number,
  pickOptions,
  type Resolved,
  resolveOptions,
  withDefault,
} from '../base/options.js';
import { BOLTZMANN, type Length, namesPhysicalUnit, ROOM_TEMPERATURE, type Units, unitOf } from '../base/units.js';
import { curveParameters, furtherTermsIn, resultOfPair, seriesWarnings } from './given-potential/terms.js';
import type { FitResult, PotentialResult } from './result.js';
import { type PairResult, pairText, typeNamesOf } from './terms/pairs.js';

const AVOGADRO = 6.02214076e23;
const JOULES_PER = {
  J: 1,
  fJ: 1e-15,
  zJ: 1e-21,
  eV: 1.602176634e-19,
  'kJ/mol': 1000 / AVOGADRO,
  'kcal/mol': 4184 / AVOGADRO,
};

const unitLength = length("the table's unit of length, such as nm, angstrom or 1.58um (default: the result's)");
const keysOf = <T extends object>(record: T) => Object.keys(record) as (keyof T & string)[];

export const UNIT_OPTIONS = {
  energyUnit: withDefault(choice("the table's unit of energy", ['kT', ...keysOf(JOULES_PER)]), 'kT'),
  temperature: number(`in kelvin, with --energy-unit (default: ${ROOM_TEMPERATURE})`),
  thermalEnergy: number("instead of --energy-unit: the value of kT in your simulation's units"),
  lengthUnit: {
    ...unitLength,
    parse: (given: Length, flag: string, units: Units): number => {
      if (units.lengthUnit === 'px' && namesPhysicalUnit(given)) {
        throw new InputError(
          `${flag} ${given} is a physical length, but this result is in pixels. Fit again with --pixel-size.`,
        );
      }
      return unitLength.parse(unitOf(String(given)) ? `1${given}` : given, flag, units);
    },
  },
};

type UnitOptions = Given<typeof UNIT_OPTIONS>;

export type Exportable = PotentialResult & Partial<Pick<FitResult, 'finished' | 'upperLimit'>>;

/** A result's potentials in the units that the options ask for, and what a table should say of them. */
export function exported(result: Exportable, options: UnitOptions) {
  if (!result?.potential) throw new InputError('exportPotential takes the result of fit or check.');
  if (result.upperLimit) {
    throw new InputError('This result found no interaction, so there is no u(r) to export. Simulate free particles.');
  }
  const types = typeNamesOf(result);
  const pairs = result.pairs?.map((pair) => ({
    types: pair.types.map((name) => types.indexOf(name)) as [number, number],
    curve: pair.fitted
      ? exportedCurve({ ...resultOfPair(result, pair), verdict: { ...result.verdict, status: pair.status } }, options)
      : undefined,
  }));
  return {
    curve: exportedCurve(result, options),
    mixture: pairs && { types, pairs },
    omissions: omissionsOf(result).map(({ message }) => message),
  };
}

function exportedCurve(result: Exportable, options: UnitOptions) {
  const settings = resolveOptions(UNIT_OPTIONS, pickOptions(UNIT_OPTIONS, options), result.data);
  const { lengthUnit: scale = 1 } = settings;
  const { kT, energyUnit } = energyScale(settings);
  const { r: measured, error } = result.potential;
  const potential = steppedPotential(result.potential, result.jumps);
  const workingUnit = result.data.lengthUnit === 'file' ? 'file units' : result.data.lengthUnit;
  return {
    energy: (r: number) => kT * potential.energy(scale * r),
    force: (r: number) => kT * scale * potential.force(scale * r),
    error: (r: number) => (scale * r < measured[0] ? null : kT * interpolate(measured, error, scale * r)),
    minDistance: measured[0] / scale,
    cutoff: potential.cutoff / scale,
    kT,
    energyUnit,
    lengthUnit: scale === 1 ? workingUnit : `${rounded(scale, 12)} ${workingUnit}`,
    converted: kT !== 1 || scale !== 1,
    notes: [
      `Model: ${result.model}. Verdict: ${result.verdict.status}.`,
      ...parameterNotes(result, workingUnit),
      ...(result.jumps || result.hardCore
        ? ['Any hard core or jump is a steep ramp here, about 1% of r wide: use a short time step.']
        : []),
    ],
  };
}

/** The formula and the parameters behind a table, in the result's units whatever the table's are. */
function parameterNotes(result: Exportable, unit: string): string[] {
  const { formula } = result.settings;
  const values = Object.entries(curveParameters(result)).map(
    ([name, { value, error }]) => `${name} = ${rounded(value, 6)}${error > 0 ? ` +- ${rounded(error, 2)}` : ''}`,
  );
  const notes = [
    typeof formula === 'string' && `Formula: ${formula}`,
    values.length > 0 && `Parameters, in kT and ${unit}: ${values.join(', ')}.`,
  ];
  return notes.filter((note) => typeof note === 'string');
}

/** What the user should know before simulating with a table. */
export function doubtsAbout(result: Exportable, { lengthUnit }: UnitOptions): Warning[] {
  const {
    finished,
    verdict: { status },
    data,
    pairs = [],
  } = result;
  const named = (kept: (pair: PairResult) => boolean): string => pairs.filter(kept).map(pairText).join(', ');
  const [unfitted, vague] = [
    named(({ fitted }) => !fitted),
    named((pair) => pair.fitted && pair.status === 'undetermined'),
  ];
  const reservations = warningsFrom({
    'unit-assumed':
      data.lengthUnit === 'file' &&
      namesPhysicalUnit(lengthUnit) &&
      'The result names no unit of length, so --length-unit takes it to be in µm.',
    unfinished: finished === false && 'The fit was stopped before it finished. Run it to the end first.',
    inconsistent:
      status === 'inconsistent' &&
      ('series' in result
        ? 'The series failed a test. Its warnings say why.'
        : `This u(r) does not describe its data. ${result.model === 'spline' ? 'Its warnings say why.' : 'Try the spline model.'}`),
    undetermined: status === 'undetermined' && 'The data did not determine this u(r). Fit more frames.',
    'pair-undetermined':
      status !== 'undetermined' && vague && `The data did not determine u(r) for ${vague}. Fit more frames.`,
    'pair-not-fitted':
      unfitted &&
      `There is no table for ${unfitted}: too few such pairs were seen to fit. Supply your own, or fit more frames.`,
  });
  return [...seriesWarnings(result), ...omissionsOf(result), ...reservations];
}

function omissionsOf(result: Exportable): Warning[] {
  return furtherTermsIn(result).map(({ name }) => ({
    code: 'term-left-out',
    message: `The table leaves out the result's ${name}, so alone it will not reproduce the data. Add that in the simulator.`,
  }));
}

function energyScale({ energyUnit, temperature, thermalEnergy }: Resolved<typeof UNIT_OPTIONS>) {
  if (energyUnit !== 'kT') {
    if (thermalEnergy !== undefined) throw new InputError('Give either --energy-unit or --thermal-energy, not both.');
    return { kT: (BOLTZMANN * (temperature ?? ROOM_TEMPERATURE)) / JOULES_PER[energyUnit], energyUnit };
  }
  if (temperature !== undefined) {
    throw new InputError('--temperature needs --energy-unit. For reduced units, give --thermal-energy instead.');
  }
  return { kT: thermalEnergy ?? 1, energyUnit: thermalEnergy === undefined ? 'kT' : 'reduced units' };
}
