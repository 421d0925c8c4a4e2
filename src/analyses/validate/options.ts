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
import { FIT_OPTIONS, type FitOptions, MODEL_NAMES, modelOf, weightsOf } from '../fit/options.js';
import { SIMULATE_OPTIONS, type SimulateSettings } from '../simulate/options.js';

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
  diameter,
  bjerrumLength,
  screeningLength,
  charge,
  noise,
  seed,
  threads,
  structure,
  type,
  frameRange,
  excludeFrames,
  ...passed
} = FIT_OPTIONS;

export const REFIT_OPTIONS = {
  model: {
    ...list(model, 'name[,name]'),
    description: `${MODEL_NAMES.join(', ')}, or several (default: the truth's own form, and the spline)`,
  },
  ignoreNoise: toggle("do not correct for the camera's --noise"),
  ...passed,
};

export const VALIDATE_OPTIONS = { ...SIMULATE_OPTIONS, ...REPLICA_OPTIONS, ...REFIT_OPTIONS };

export type ValidateOptions = Given<typeof VALIDATE_OPTIONS>;

/** The options of each fit to a replica. Options that no data could satisfy are refused here, before any work. */
export function fitsOf(options: Resolved<typeof VALIDATE_OPTIONS>, truth: SimulateSettings): FitOptions[] {
  const own = MODEL_NAMES.filter((name) => name === truth.model);
  const models =
    options.model ?? (options.loss === 'paper' ? ['screened-coulomb' as const] : [...own, 'spline' as const]);
  if (models.length === 0) throw new InputError('--model needs at least one model.');
  return [...new Set(models)].map((model) => {
    const fit = {
      ...pickOptions(passed, options),
      model,
      diameter: truth.diameter,
      bjerrumLength: truth.bjerrumLength,
      noise: options.ignoreNoise ? undefined : truth.noise,
      threads: 1,
    };
    const settings = resolveOptions(FIT_OPTIONS, fit, truth.units);
    weightsOf(settings, modelOf(settings, truth.units).model);
    return fit;
  });
}
