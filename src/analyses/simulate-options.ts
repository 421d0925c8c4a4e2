import type { Potential } from '../../models/potential.js';
import { screenedCoulomb } from '../../models/screened-coulomb.js';
import { InputError } from '../errors.js';
import {
  choice,
  type Given,
  integer,
  length,
  list,
  number,
  type Resolved,
  resolveOptions,
  withDefault,
} from '../options.js';
import { PRESETS } from '../simulate/presets.js';
import { MICROMETRES, type Units } from '../units.js';

const MOST_PARTICLES = 20_000_000;

export const SAMPLE_OPTIONS = {
  preset: choice('a monolayer of the paper, whose settings other options override', ['repulsive', 'attractive']),
  density: number('particles per unit area or volume'),
  particles: integer('particles in the periodic box (default: 1000, or enough to surround the field of view)', {
    min: 2,
    max: MOST_PARTICLES,
  }),
  dimension: integer('2 or 3 (default: 2, or that of the field of view)', { min: 2, max: 3 }),
  frames: withDefault(integer('frames to record', { max: 1e8 }), 100),
  dimers: withDefault(integer('rigid pairs of touching particles, which start in view', { min: 0 }), 0),
  stuck: withDefault(integer('particles in view that never move', { min: 0 }), 0),
  seed: withDefault(integer('the same seed repeats the run exactly', { min: 0 }), 1),
};

export const TIME_OPTIONS = {
  frameRate: number('frames a second, for correlated video (default: nearly independent frames)'),
  diffusion: number('D in µm²/s (default: from the diameter, the viscosity and the temperature)'),
  viscosity: withDefault(number('in mPa s'), 0.89),
  temperature: withDefault(number('in kelvin; it sets D alone', { min: 100 }), 298.15),
  timeStep: number('in seconds (default: the largest that is safe)'),
};

export const CAMERA_OPTIONS = {
  fieldOfView: list(length('crop the picture to this size (default: the whole periodic box)'), 'w,h[,depth]'),
  pixelSize: list(length('µm per pixel; a file then holds pixels'), 'S|Sx,Sy[,Sz]'),
  noise: list(length('localisation error, as a standard deviation on each axis', { min: 0 }), 'S|Sx,Sy[,Sz]'),
  stretch: withDefault(number('how much x is stretched relative to y, keeping the area', { min: 0.5, max: 2 }), 1),
  missed: withDefault(number('the share of detections that are missed', { min: 0, max: 0.99 }), 0),
  twins: withDefault(number('the share of detections with a false twin inside the core', { min: 0, max: 1 }), 0),
};

const OPTIONS = {
  diameter: length('σ'),
  screeningLength: length('κ⁻¹'),
  charge: number('Z'),
  ...SAMPLE_OPTIONS,
  ...TIME_OPTIONS,
  ...CAMERA_OPTIONS,
};

export type SimulateOptions = Given<typeof OPTIONS> & { potential?: Potential };

/** The options as checked, with the preset's values filled in. */
export type SimulateSettings = Resolved<typeof OPTIONS> & {
  potential: Potential;
  density: number;
  dimension: number;
  units: Units;
};

export async function resolveSimulation(given: SimulateOptions): Promise<SimulateSettings> {
  const { potential: own, ...rest } = given;
  const options = resolveOptions(OPTIONS, rest);
  const preset = options.preset && PRESETS[options.preset];
  const dimension = options.dimension ?? Math.min(Math.max(options.fieldOfView?.length ?? 2, 2), 3);
  const monolayer = dimension === 2 ? preset : undefined;
  const density = options.density ?? monolayer?.density;
  if (!density) throw new InputError('Give --density, in particles per unit area or volume.');
  const diameter = options.diameter ?? preset?.diameter;
  const { screeningLength = PRESETS.repulsive.screeningLength, charge = PRESETS.repulsive.charge } = options;
  const potential =
    own ??
    (options.preset === 'attractive'
      ? PRESETS.attractive.potential
      : screenedCoulomb({ screeningLength, charge, diameter: diameter ?? PRESETS.repulsive.diameter }));
  const fieldOfView = options.fieldOfView ?? (options.particles ? undefined : monolayer?.fieldOfView);
  return { ...options, potential, density, dimension, diameter, fieldOfView, units: MICROMETRES };
}
