import { InputError } from '../../base/errors.js';
import {
  type Given,
  integer,
  list,
  number,
  pickOptions,
  type Resolved,
  resolveOptions,
  toggle,
  withDefault,
} from '../../base/options.js';
import { checkSettingsUsed, type ModelName, ownSettings } from '../fit/models.js';
import { FIT_OPTIONS, type FitOptions, modelOf, weightsOf } from '../fit/options.js';
import { isLawSum, lawOf, partsOf } from '../laws/names.js';
import type { PotentialResult } from '../result.js';
import { SIMULATE_OPTIONS, type SimulateOptions, type SimulateSettings } from '../simulate/options.js';
import { diffusionOf } from '../simulate/plan.js';

export const REPLICA_OPTIONS = {
  replicas: withDefault(integer('how many samples to simulate and fit', { min: 2, max: 1e5 }), 100),
  precision: withDefault(
    number('find the frames needed for this scatter in κ⁻¹, as a share of it', { max: 0.5 }),
    0.02,
  ),
  threads: FIT_OPTIONS.threads,
};

/** The simulation decides these for the fit, or they make no sense for it. */
const {
  model,
  formula: _formula,
  diameter,
  bjerrumLength,
  screeningLength,
  charge,
  noise,
  exposure,
  scanSpeed,
  diffusion,
  missed,
  seed,
  threads,
  structure,
  type,
  frameRange,
  excludeFrames,
  heightSpread,
  densityContrast,
  slit,
  sizeSpread,
  ...passed
} = FIT_OPTIONS;

export const REFIT_OPTIONS = {
  model: {
    ...list(model, 'name[,name]'),
    description:
      "one model of fit, or several; with --parameters the first is also the truth (default: the truth's own form, and the spline)",
  },
  ignoreLayer: toggle('do not correct for --height-spread and --size-spread'),
  correctFaults: toggle('tell each fit the --scan-speed and the share that is --missed, so that it corrects for them'),
  ...passed,
};

export const VALIDATE_OPTIONS = { ...SIMULATE_OPTIONS, ...REPLICA_OPTIONS, ...REFIT_OPTIONS };

const FORMS = { model: REFIT_OPTIONS.model, formula: SIMULATE_OPTIONS.formula };

export type ValidateOptions = Given<typeof VALIDATE_OPTIONS>;

/**
 * The options of the simulation. --model lists the fits, and with --parameters the first of them in closed form is also the
 * truth. A formula is the truth unless it has parameters with no values, and is then only fitted.
 */
export function truthOptionsOf(given: ValidateOptions): SimulateOptions {
  const { model: _, formula: __, ...rest } = pickOptions(SIMULATE_OPTIONS, given);
  const { model: models = [], formula } = resolveOptions(FORMS, pickOptions(FORMS, given));
  const valued = given.parameters !== undefined;
  const complete = formula !== undefined && Object.keys(lawOf('formula', { formula }).parameters).length === 0;
  const listed = models.some((each) => partsOf(each).includes('formula'));
  if (formula !== undefined && !listed && (valued || complete)) return { ...rest, formula };
  const model = valued ? models.find(isLawSum) : undefined;
  return { ...rest, model, formula: partsOf(model).includes('formula') ? formula : undefined };
}

/** The options of each fit to a replica. Options that no data could satisfy are refused here, before any work. */
export function fitsOf(
  options: Resolved<typeof VALIDATE_OPTIONS>,
  truth: SimulateSettings,
  saved?: PotentialResult,
): FitOptions[] {
  if (truth.mixture && options.byType === false)
    throw new InputError('This result is a mixture, whose replicas are fitted by type. Leave out byType.');
  const sizes = saved?.types?.flatMap(({ name, diameter }) => (diameter ? [[name, diameter] as const] : [])) ?? [];
  const byType = truth.mixture && {
    byType: true,
    diameters:
      options.diameters ?? (sizes.length > 0 && options.diameter === undefined ? Object.fromEntries(sizes) : undefined),
  };
  const { formula = truth.formula } = options;
  const { diameter, bjerrumLength } = truth;
  const fittable = truth.model === 'polynomial' || (isLawSum(truth.model) && Object.keys(truth.parameters).length > 0);
  const usual: ModelName[] = [
    ...(fittable ? [truth.model as ModelName] : []),
    ...(formula === truth.formula ? [] : ['formula' as const]),
    'spline',
  ];
  const models = options.model ?? (options.loss === 'paper' ? ['screened-coulomb' as const] : usual);
  if (models.length === 0) throw new InputError('--model needs at least one model.');
  const shared = { ...options, formula, diameter };
  const used = formula !== truth.formula || models.some((each) => partsOf(each).includes('formula'));
  checkSettingsUsed(models, { ...shared, formula: used ? formula : undefined });
  return [...new Set(models)].map((model) => {
    const fit = {
      ...pickOptions(passed, options),
      ...ownSettings(model, shared),
      ...byType,
      model,
      diameter,
      bjerrumLength,
      // The ramp that stands for a hard core is no part of a law.
      minDistance: options.minDistance ?? (isLawSum(model) && hasHardCore(truth) && !byType ? truth.wall : undefined),
      // With an exposure, the fit must measure the camera from the tracks, as it would in an experiment.
      noise: options.ignoreNoise || truth.exposure !== undefined ? undefined : truth.noise,
      ...(!options.ignoreLayer && spreadsOf(truth)),
      ...(options.correctFaults && faultsOf(truth)),
      threads: 1,
    };
    const settings = resolveOptions(FIT_OPTIONS, fit, truth.units);
    weightsOf(settings, modelOf(settings, truth.units).model);
    return fit;
  });
}

function faultsOf(truth: SimulateSettings): FitOptions {
  const { missed, scanSpeed } = truth;
  return { missed: missed || undefined, ...(scanSpeed && { scanSpeed, diffusion: diffusionOf(truth) }) };
}

function spreadsOf({ layer, sizeSpread }: SimulateSettings): FitOptions {
  return layer ? { heightSpread: layer.heights, slit: layer.slit, sizeSpread } : {};
}

function hasHardCore({ warnings }: SimulateSettings): boolean {
  return warnings.some(({ code }) => code === 'hard-core-softened');
}
