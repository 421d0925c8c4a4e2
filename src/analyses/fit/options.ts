import type { CustomModel } from '../../../models/custom.js';
import type { Model } from '../../../models/model.js';
import type { PartWeights } from '../../../search/loss.js';
import { InputError } from '../../base/errors.js';
import {
  choice,
  type Given,
  integer,
  length,
  number,
  type Option,
  type Resolved,
  resolveOptions,
  toggle,
  uncertain,
  uncertaintiesOf,
  withDefault,
} from '../../base/options.js';
import type { Control } from '../../base/progress.js';
import type { Units } from '../../base/units.js';
import type { Stated } from '../../budget/sources.js';
import type { Sample } from '../../measure/sample.js';
import { POTENTIAL_OPTIONS } from '../given-potential/resolve.js';
import { modelOption } from '../laws/names.js';
import { boundsByName, formula, valuesByName } from '../laws/options.js';
import type { PlanOptions } from '../plan/plan.js';
import { checkCombinations } from '../sample/checks.js';
import { ASSESS_OPTIONS } from '../sample/options.js';
import type { ChosenModel } from './model-settings.js';
import { chooseModel, DEFAULT_DEGREE, isConstrained, type ModelName, modelFor, SHAPELESS_NAMES } from './models.js';

const modelName = modelOption('the form of u(r), by default a spline', SHAPELESS_NAMES);

const model: Option<ModelName | CustomModel, ModelName | CustomModel> = {
  ...modelName,
  parse: (given, flag, units) => (typeof given === 'object' ? checkCustom(given) : modelName.parse(given, flag, units)),
};

const partWeight = (part: string): Option<number, number> & { default: number } =>
  withDefault(number(`the weight of ${part} in the loss; 0 switches it off`, { min: 0, max: 1e6 }), 1);

export const FIT_OPTIONS = {
  model,
  formula,
  start: valuesByName('starting values of parameters; none is needed'),
  bounds: boundsByName('keep parameters within these, such as A=0:,w=0.5:2'),
  fix: valuesByName('hold parameters at these values'),
  diameter: uncertain(
    length('the diameter of a particle, for the charge Z, depletion, van der Waals and --size-spread'),
  ),
  diameters: valuesByName(
    "with --by-type, the diameter of each type, such as A=1um,B=1.5um (default: --diameter, or the file's radii)",
  ),
  bjerrumLength: uncertain(POTENTIAL_OPTIONS.bjerrumLength),
  screeningLength: length('a starting κ⁻¹; none is needed'),
  charge: number('a starting Z; none is needed'),
  degree: withDefault(integer("the polynomial's degree", { min: 0, max: 15 }), DEFAULT_DEGREE),
  smoothing: number("penalise the spline's roughness this many times as much as the data suggest", {
    min: 1e-9,
    max: 1e9,
  }),
  repulsive: toggle('allow no attraction at any distance'),
  ...ASSESS_OPTIONS,
  loss: withDefault(choice("the full loss, or the paper's T^(1) = T^(3) = 1", ['full', 'paper']), 'full'),
  temperatureWeight: partWeight('the temperatures'),
  sumRuleWeight: partWeight('the sum rule'),
  isotropyWeight: partWeight('isotropy'),
  moveWeight: partWeight('the trial moves'),
  structure: toggle('also give g(r) and its HNC and PY inversions'),
};

export type FitOptions = Given<typeof FIT_OPTIONS> & Control;
export type FitSettings = Resolved<typeof FIT_OPTIONS> & Calibration;

/** How the values were written, which only the budget of systematic errors needs. */
interface Calibration {
  /** The standard deviations that were given with them. */
  uncertainties?: Stated;
  /** Such a diameter follows the pixel size. */
  diameterInPixels?: boolean;
}

/** What a result's `settings` record besides options. They are let through, so that those settings repeat the fit. */
const RECORDED = ['reach', 'tiles', 'blocks', 'referenceDistance', 'uncertainties', 'diameterInPixels'];

export function resolveFit(given: Given<typeof FIT_OPTIONS> & Calibration, frames: Units): FitSettings {
  const values = resolveOptions(
    FIT_OPTIONS,
    Object.fromEntries(Object.entries(given).filter(([name]) => !RECORDED.includes(name))),
    frames,
  );
  const uncertainties = { ...given.uncertainties, ...uncertaintiesOf(FIT_OPTIONS, given, frames) };
  const inPixels = given.diameterInPixels || (frames.pixelSize && /pix|px/i.test(String(given.diameter)));
  const settings = {
    ...values,
    ...(Object.keys(uncertainties).length > 0 && { uncertainties }),
    ...(inPixels && { diameterInPixels: true }),
  };
  return settings.moveWeight === 0 ? { ...settings, moves: 0 } : settings;
}

/** Without a `sample` the model serves only to check the settings. */
export function modelOf(settings: FitSettings, units: Units, sample?: Sample): ChosenModel {
  const usual = settings.loss === 'paper' ? 'screened-coulomb' : 'spline';
  const { model: given = settings.formula === undefined ? usual : 'formula' } = settings;
  if (settings.loss === 'paper' && isConstrained(settings)) {
    throw new InputError('--loss paper solves for both κ⁻¹ and Z. Leave out --start, --bounds and --fix.');
  }
  if (settings.loss === 'paper' && given !== 'screened-coulomb') {
    throw new InputError('--loss paper has two equations, for κ⁻¹ and Z. Use it with --model screened-coulomb.');
  }
  if (settings.loss === 'paper' && settings.noise) {
    throw new InputError(
      "--loss paper is the paper's estimator, which has no correction for noise. Leave out either --loss paper or --noise.",
    );
  }
  if (settings.diameters && !settings.byType) {
    throw new InputError('--diameters gives each type its own. Add --by-type, or give one --diameter.');
  }
  return sample ? modelFor(given, settings, units, sample) : chooseModel(given, settings, units);
}

/** Only the ratios matter. They are scaled so that the part that leads keeps its χ², against which smoothing is judged. */
export function weightsOf(settings: FitSettings, { kind }: Model): PartWeights {
  const { sumRuleWeight, temperatureWeight, isotropyWeight, orders } = settings;
  const moveWeight = settings.moves === 0 ? 0 : settings.moveWeight;
  const resolved = Math.max(sumRuleWeight, moveWeight);
  if (resolved === 0 && (kind === 'linear' || temperatureWeight === 0 || new Set(orders).size < 2)) {
    throw new InputError(
      'With --sum-rule-weight 0 and no trial moves, too few conditions are left to fix u(r). Keep the sum rule or the moves, or fit --model screened-coulomb to at least two --orders.',
    );
  }
  const lead = resolved || temperatureWeight;
  return {
    sumRule: sumRuleWeight / lead,
    moves: moveWeight / lead,
    temperatures: temperatureWeight / lead,
    isotropy: isotropyWeight / lead,
  };
}

function checkCustom(custom: CustomModel): CustomModel {
  const parameters = Object.entries(custom?.parameters ?? {});
  if (typeof custom?.name !== 'string' || typeof custom.energy !== 'function' || parameters.length === 0) {
    throw new InputError('A model of your own is { name, parameters: { a: { min, max } }, energy: (r, { a }) => u }.');
  }
  for (const [name, bounds] of parameters) {
    if (!(Number.isFinite(bounds?.max - bounds?.min) && bounds.min < bounds.max)) {
      throw new InputError(
        `The parameter "${name}" of the model "${custom.name}" needs finite bounds, with min below max.`,
      );
    }
    if (bounds.start !== undefined && !(bounds.start >= bounds.min && bounds.start <= bounds.max)) {
      throw new InputError(
        `The start of the parameter "${name}" of the model "${custom.name}" must lie between its bounds.`,
      );
    }
  }
  return custom;
}

/** What the first two stages need, for one `model` or for any. Options that contradict each other are refused here. */
export function planOptionsOf(settings: FitSettings, model?: Model): PlanOptions {
  if (model) weightsOf(settings, model);
  checkCombinations(settings);
  // The paper's estimator knows of no field.
  const field = settings.loss === 'paper' ? 'none' : settings.field;
  return { ...settings, field, showSteps: model?.kind !== 'parametric' };
}
