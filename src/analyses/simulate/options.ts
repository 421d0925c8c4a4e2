import { SPHERE_DIAMETER, type Values } from '../../../models/law.js';
import type { Layer } from '../../../models/layer.js';
import { isLawName, LAWS } from '../../../models/list.js';
import type { Potential } from '../../../models/potential.js';
import { InputError } from '../../base/errors.js';
import {
  axisLengths,
  choice,
  flagOf,
  type Given,
  integer,
  length,
  number,
  type Resolved,
  resolveOptions,
  share,
  withDefault,
} from '../../base/options.js';
import { rate } from '../../base/rates.js';
import { ROOM_TEMPERATURE, type Units } from '../../base/units.js';
import type { Blend } from '../../simulate/mixture.js';
import { PRESETS } from '../../simulate/presets.js';
import {
  describingOption,
  type GivenPotential,
  POTENTIAL_OPTIONS,
  resolvePotential,
} from '../given-potential/resolve.js';
import { resultIn } from '../given-potential/terms.js';
import { partsOf } from '../laws/names.js';
import type { PotentialResult } from '../result.js';
import { LAYER_OPTIONS, layerOf, savedLayer } from '../sample/layer-options.js';
import { SCAN_SPEED } from '../sample/options.js';
import { behindSection, RECORDING_OPTIONS } from './recording.js';
import { blendOf, type Confinement, confinementOf, refuseFurtherTerms } from './saved-terms.js';

export const MOST_PARTICLES = 10_000_000;

export const NO_LAYER_OF_TYPES = 'A mixture is simulated with no spread of heights or sizes. Leave out those options.';

export const INTERACTION_OPTIONS = {
  preset: choice('a monolayer that other options modify (default, without a potential: repulsive)', [
    'repulsive',
    'attractive',
  ]),
  ...POTENTIAL_OPTIONS,
  charge: number('its effective charge Z, in elementary charges; 0 for free particles', { min: 0 }),
  truncation: length('where the potential is switched off (default: where it dies out, or at about 100 neighbours)'),
};

export const SAMPLE_OPTIONS = {
  density: number('particles per unit area or volume'),
  particles: integer('particles in the periodic box (default: 1000, or enough to surround the field of view)', {
    min: 2,
    max: MOST_PARTICLES,
  }),
  dimension: integer('2 or 3 (default: 2, or that of the field of view)', { min: 2, max: 3 }),
  frames: withDefault(integer('frames to record', { max: 1e8 }), 100),
  dimers: withDefault(integer('rigid pairs of touching particles, which start in view', { min: 0 }), 0),
  stuck: withDefault(integer('particles in view that never move', { min: 0 }), 0),
  ...LAYER_OPTIONS,
  seed: withDefault(integer('the same seed repeats the run exactly', { min: 0 }), 1),
};

export const TIME_OPTIONS = {
  frameRate: number('frames a second, for correlated video (default: nearly independent frames)'),
  diffusion: rate('D (default: from the diameter, the viscosity and the temperature)', 2),
  viscosity: withDefault(number('in mPa s'), 0.89),
  temperature: withDefault(number('in kelvin; it sets D alone', { min: 100 }), ROOM_TEMPERATURE),
  timeStep: number('in seconds (default: the largest that is safe)'),
};

export const CAMERA_OPTIONS = {
  fieldOfView: {
    ...axisLengths('crop the picture to this size (default: the whole periodic box)'),
    placeholder: 'w,h[,depth]',
  },
  pixelSize: axisLengths('µm per pixel; a file then holds pixels'),
  noise: axisLengths('localisation error, as a standard deviation on each axis', { min: 0 }),
  exposure: share('how long the shutter is open, as a share of the time between frames (default: 0)', 1),
  stretch: withDefault(number('how much x is stretched relative to y, keeping the area', { min: 0.5, max: 2 }), 1),
  scanSpeed: SCAN_SPEED,
  missed: withDefault(share('the share of detections that are missed', 0.99), 0),
  twins: withDefault(number('the share of detections with a false twin inside the core', { min: 0, max: 1 }), 0),
  ...RECORDING_OPTIONS,
};

export const SIMULATE_OPTIONS = { ...INTERACTION_OPTIONS, ...SAMPLE_OPTIONS, ...TIME_OPTIONS, ...CAMERA_OPTIONS };

export type SimulateOptions = Given<typeof SIMULATE_OPTIONS>;

type Options = Resolved<typeof SIMULATE_OPTIONS>;

/** The options as checked, with what a preset or a saved result says filled in. */
export type SimulateSettings = Omit<Options, 'potential' | 'model' | 'parameters'> &
  Pick<GivenPotential, 'potential' | 'model' | 'parameters' | 'wall' | 'pairs' | 'warnings'> & {
    mixture?: Blend<Potential>;
    confinement?: Confinement;
    layer?: Layer;
    density: number;
    dimension: number;
    units: Units;
  };

/** The values that a preset or a saved result suggests. */
type Conditions = Partial<Options>;

export async function resolveSimulation(given: SimulateOptions): Promise<SimulateSettings> {
  const result = resultIn(given);
  const units = unitsOf(given, result);
  const asGiven = resolveOptions(SIMULATE_OPTIONS, given, units);
  const options = { ...asGiven, ...behindSection(asGiven) };
  if (result) refuseFurtherTerms(result);
  const confinement = result && confinementOf(result, result.data.window);
  if (confinement) checkConfined(options);
  const described = options.potential !== undefined || describingOption(options) !== undefined;
  const preset = options.preset ?? (described ? undefined : 'repulsive');
  const base: Conditions = preset ? PRESETS[preset] : result ? conditionsOf(result) : {};

  const sides = options.fieldOfView?.length ?? 0;
  const dimension = options.dimension ?? (sides === 2 || sides === 3 ? sides : (base.dimension ?? 2));
  const sample = dimension === base.dimension ? base : {};
  const count = result && result.data.positions / result.data.frames;
  const crowding = confinement && count && options.particles ? options.particles / count : 1;
  const density = options.density ?? (sample.density && sample.density * crowding);
  if (!density) {
    throw new InputError(`Give --density, in particles per unit ${dimension === 2 ? 'area' : 'volume'}.`);
  }
  const { fieldOfView, particles } = options.fieldOfView || options.particles ? options : sample;
  const filled = {
    ...options,
    ...interactionOf(options, base),
    diameter: options.diameter ?? (options.parameters?.diameter === undefined ? base.diameter : undefined),
    bjerrumLength: options.bjerrumLength ?? base.bjerrumLength,
  };
  const circumstances = { cutoff: options.truncation, sample: { density, dimension }, dynamics: true };
  const { potential, model, formula, parameters, wall, pairs, warnings } =
    filled.charge === 0 && !filled.potential && !filled.formula && isCoulomb(filled)
      ? noInteraction(density ** (-1 / dimension))
      : await resolvePotential({ ...filled, ...circumstances }, units);
  const diameter = filled.diameter ?? sizeIn(model, parameters, options.parameters);
  const spreads = savedLayer(result, options, dimension);
  const layer = layerOf({ ...spreads, diameter: spreads.diameter ?? diameter }, { ...units, dimension });
  if (layer && pairs) throw new InputError(NO_LAYER_OF_TYPES);
  return {
    ...filled,
    ...spreads,
    layer,
    preset,
    potential,
    model,
    formula,
    parameters,
    wall,
    pairs,
    mixture: pairs && blendOf(pairs, result?.types),
    confinement,
    diameter,
    warnings,
    density,
    dimension,
    fieldOfView,
    particles,
    units,
  };
}

/** Lengths are in µm, or in the unit of a saved result. */
function unitsOf({ pixelSize }: SimulateOptions, result?: PotentialResult): Units {
  if (pixelSize === undefined) return { lengthUnit: result?.data.lengthUnit ?? 'um' };
  const [x, y = x, ...z] = resolveOptions(CAMERA_OPTIONS, { pixelSize }).pixelSize ?? [];
  return { lengthUnit: 'um', pixelSize: [x, y, ...z] };
}

/** A field is known only in the window of its data. */
function checkConfined(options: Options): void {
  const rival = (['density', 'dimension', 'fieldOfView', 'preset'] as const).find(
    (name) => options[name] !== undefined,
  );
  if (!rival) return;
  throw new InputError(
    `This result has an external field, which is simulated in the window where it was fitted. Leave out ${flagOf(rival)}; --particles sets how full that is.`,
  );
}

function conditionsOf({ data, settings, field, aspectZ }: PotentialResult): Conditions {
  const { density, dimension, window, positions, frames } = data;
  const lengthOf = (value: unknown): number | undefined => (typeof value === 'number' ? value : undefined);
  return {
    density,
    dimension,
    diameter: lengthOf(settings.diameter),
    bjerrumLength: lengthOf(settings.bjerrumLength),
    ...(field || !window || window.periodic.every(Boolean)
      ? { particles: Math.round(positions / frames) }
      : { fieldOfView: window.size.map((side, axis) => (axis === 2 ? side / (aspectZ?.value ?? 1) : side)) }),
  };
}

function isCoulomb({ model = 'screened-coulomb' }: Conditions): boolean {
  return model === 'screened-coulomb';
}

/** The diameter of the spheres, where the model has that among its parameters. */
function sizeIn(model: string, parameters: GivenPotential['parameters'], given?: Values): number | undefined {
  const spheres = partsOf(model).some((part) => isLawName(part) && LAWS[part].parameters.diameter === SPHERE_DIAMETER);
  return spheres ? (given?.diameter ?? parameters.diameter?.value) : undefined;
}

/** The preset's potential stands until another is given. A screened-Coulomb one can be changed in part. */
function interactionOf(options: Options, base: Conditions): Conditions {
  if (options.potential || options.formula || options.parameters || !isCoulomb(options)) return {};
  const { screeningLength = base.screeningLength, charge = base.charge } = options;
  return screeningLength === undefined && charge === undefined
    ? { potential: base.potential }
    : { screeningLength, charge };
}

function noInteraction(spacing: number): Omit<GivenPotential, 'range' | 'measured' | 'energyAtCutoff'> {
  const zero = (): number => 0;
  const potential = { energy: zero, force: zero, stiffness: zero, cutoff: spacing / 2 };
  return { potential, model: 'none', parameters: {}, warnings: [] };
}
