import { InputError, type Warning } from '../../base/errors.js';
import { product, rounded } from '../../base/numbers.js';
import { BOLTZMANN, lengthText, type Units } from '../../base/units.js';
import type { Camera } from '../../simulate/camera.js';
import type { Experiment } from '../../simulate/experiment.js';
import { stiffnessOf } from '../../simulate/field.js';
import { jointScales, withScales } from '../../simulate/mixture.js';
import { type Scales, scalesOf, stiffened } from '../../simulate/scales.js';
import { delayFor, scanTime } from '../../simulate/scanner.js';
import { MOST_PARTICLES, type SimulateSettings } from './options.js';
import { checkRecording, driftOf, recordingOf } from './recording.js';
import type { Confinement } from './saved-terms.js';

/** An experiment, and what it means in the laboratory's units. */
export interface Plan extends Experiment {
  units: Units;
  /** D, or 1 where nothing sets it. */
  diffusion: number;
  warnings: Warning[];
}

/** A box much wider than the range of u, which still runs in seconds. */
const DEFAULT_PARTICLES = 1000;
const [FEWEST_STEPS, MOST_STEPS] = [50, 1e9];
/** Multiples of the safe step: from the first the equilibrium is measurably wrong, and from the second unstable. */
const [BIASED_STEP, UNSTABLE_STEP] = [1.5, 4];

const figure = (value: number): number => rounded(value, 3);

/** Turns the settings into a box, a step and a camera, or says why they cannot work. */
export function planSimulation(settings: SimulateSettings): Plan {
  const { confinement, density, dimension, frames, dimers, stuck, seed } = settings;
  refuseOverfull(settings);
  const mixture = settings.mixture && withScales(settings.mixture, density, dimension);
  const { potential } = mixture?.pairs[0] ?? settings;
  const ofPairs = mixture ? jointScales(mixture) : scalesOf(potential, density, dimension);
  const scales = confinement ? stiffened(ofPairs, WALL_OVER_FIELD * stiffnessOf(confinement.field)) : ofPairs;
  const recording = recordingOf(settings);
  // Such a recording is a picture, with edges, even of the whole box.
  const camera = { ...cameraOf(settings, scales), ...(recording && { periodic: Array(dimension).fill(false) }) };
  const box = confinement ? containerOf(settings, confinement, scales) : boxOf(settings, camera);
  if (recording) checkRecording(recording, camera.fieldOfView ?? box.size, settings.units);
  const pixelSize = perAxis(settings.pixelSize, recording?.section ? 2 : dimension, '--pixel-size');
  const bondLength = settings.diameter ?? 0.65 * scales.core;
  if (dimers > 0 && bondLength === 0) throw new InputError('--dimers needs --diameter: this potential has no core.');
  return {
    potential,
    scales,
    mixture,
    layer: settings.layer,
    ...box,
    ...timesOf(settings, scales, scanTime(camera)),
    frames,
    dimers,
    bondLength,
    stuck,
    camera,
    recording,
    seed,
    units: { ...settings.units, ...(pixelSize && { pixelSize }) },
  };
}

function refuseOverfull({ diameter = 0, density, dimension }: SimulateSettings): void {
  const packing = (density * Math.PI * diameter ** dimension) / (2 * dimension);
  // Close packing: 0.907 in 2D and 0.740 in 3D.
  if (packing > Math.PI / Math.sqrt(6 * dimension)) {
    throw new InputError(
      `At a density of ${figure(density)}, particles of this --diameter would fill ${figure(100 * packing)}% of the ` +
        'space, which is more than close packing. Lower --density, which counts particles per unit area or volume.',
    );
  }
}

function perAxis(values: number[] | undefined, dimension: number, flag: string): number[] | undefined {
  if (values?.length === 1) return new Array(dimension).fill(values[0]);
  if (!values || values.length === dimension) return values;
  throw new InputError(`${flag} takes one value or ${dimension} in ${dimension}D, not ${values.length}.`);
}

function cameraOf(settings: SimulateSettings, { core, step }: Scales): Camera {
  const { dimension, stretch, missed, twins, diameter, confinement, exposure = 0 } = settings;
  if (exposure > 0 && !settings.frameRate)
    throw new InputError('--exposure is a share of the time between frames, so give --frame-rate too.');
  const { scanSpeed } = settings;
  if (scanSpeed && (dimension === 2 || !settings.fieldOfView || exposure > 0))
    throw new InputError('--scan-speed records a stack. Give a --field-of-view w,h,depth, and no --exposure.');
  const scale = [Math.sqrt(stretch), 1 / Math.sqrt(stretch), 1].slice(0, dimension);
  const twinDistance = core || diameter || 0;
  if (twins > 0 && twinDistance === 0) throw new InputError('--twins needs --diameter: this potential has no core.');
  return {
    fieldOfView:
      confinement?.size.map((side, axis) => side * scale[axis]) ??
      perAxis(settings.fieldOfView, dimension, '--field-of-view'),
    periodic: confinement?.periodic,
    noise: perAxis(settings.noise, dimension, '--noise') ?? new Array(dimension).fill(0),
    exposure,
    ...(scanSpeed && {
      scanDelay: delayFor(diffusionOf(settings), scanSpeed, {
        core,
        step: settings.timeStep ? settings.timeStep * diffusionOf(settings) : step,
      }),
    }),
    scale,
    drift: driftOf(settings, dimension),
    missed,
    twins,
    twinDistance,
  };
}

/** The longest range of any pair. */
export function rangeOf({ potential, mixture }: Pick<SimulateSettings, 'potential' | 'mixture'>): number {
  return Math.max(...(mixture?.pairs ?? [potential]).map(({ cutoff }) => cutoff));
}

/** A wall is at least this many times as stiff as the field, so that the field hardly presses particles into it. */
const WALL_OVER_FIELD = 16;
/** In units of 1/√K. A wall holds 50 kT at this depth. */
const WALL_DEPTH = 10;

/** The window of a field, with a wall behind each open face. A gap keeps the particles at opposite walls out of range. */
function containerOf(
  settings: SimulateSettings,
  { field, size, periodic }: Confinement,
  { stiffness }: Scales,
): Pick<Plan, 'size' | 'particles' | 'container'> {
  const range = rangeOf(settings);
  if (size.some((side, axis) => periodic[axis] && side < 2 * range)) {
    throw new InputError(
      'The periodic window of this field is not twice as wide as the range of the potential. Shorten that with --truncation.',
    );
  }
  const gap = 2 * range + (2 * WALL_DEPTH) / Math.sqrt(stiffness);
  return {
    size: size.map((side, axis) => (periodic[axis] ? side : side + gap)),
    particles: settings.particles ?? DEFAULT_PARTICLES,
    container: {
      field,
      walls: size.map((side, axis) => (periodic[axis] ? Infinity : side / 2)),
      wallStiffness: stiffness,
    },
  };
}

/** A cube, or the field of view with a margin, so that opposite edges of the picture do not feel each other. */
function boxOf(settings: SimulateSettings, { fieldOfView, scale }: Camera): { size: number[]; particles: number } {
  const { density, dimension, units } = settings;
  const margin = Math.max(2 * rangeOf(settings), 2 * (settings.diameter ?? 0), density ** (-1 / dimension));
  const least = scale.map((stretch, axis) => (fieldOfView?.[axis] ?? 0) / stretch + margin);
  const needed = Math.max(2, Math.ceil(density * product(least)));
  const particles = settings.particles ?? Math.max(needed, fieldOfView ? 0 : DEFAULT_PARTICLES);
  if (needed > MOST_PARTICLES) {
    throw new InputError(
      `The box would hold ${figure(needed)} particles, and the limit is ${MOST_PARTICLES}. Check --density` +
        `${fieldOfView ? ' and --field-of-view' : ''}, and their units.`,
    );
  }
  if (particles < needed) {
    const reason = fieldOfView ? 'surround the field of view' : 'be twice as wide as the range of the potential';
    throw new InputError(
      `The box must ${reason}: ${least.map((side) => lengthText(side, units)).join(' × ')}. At this density that ` +
        `takes --particles ${needed} or more.`,
    );
  }
  const growth = (particles / density / product(least)) ** (1 / dimension);
  return { size: least.map((side) => side * growth), particles };
}

/** Stokes-Einstein, D = kT/(3πησ), in µm²/s from mPa s and µm. */
export function diffusionOf(settings: SimulateSettings): number {
  const { diffusion, diameter, viscosity, temperature, frameRate, timeStep, units } = settings;
  if (diffusion) return diffusion;
  if (diameter && units.lengthUnit !== 'px')
    // Stokes and Einstein, from mPa s and µm to µm²/s.
    return (1e21 * BOLTZMANN * temperature) / (3 * Math.PI * viscosity * diameter);
  if (frameRate || timeStep || settings.scanSpeed) {
    throw new InputError(
      '--frame-rate, --time-step and --scan-speed need a time scale: give --diffusion, or --diameter in µm.',
    );
  }
  return 1;
}

function timesOf(
  settings: SimulateSettings,
  scales: Scales,
  scan: number,
): Pick<Plan, 'step' | 'stepsPerFrame' | 'diffusion' | 'warnings'> {
  const { frameRate, timeStep } = settings;
  const diffusion = diffusionOf(settings);
  const interval = frameRate ? diffusion / frameRate : Math.max(scales.interval, scan);
  if (interval < scan)
    throw new InputError(
      `A scan takes ${figure(scan / diffusion)} s, which is longer than a frame. Lower --frame-rate.`,
    );
  // Averaging two kicks leaves ⟨Δr²⟩ short by half a step's worth, which many steps a frame make small.
  const ownStep = Math.min(scales.step, interval / FEWEST_STEPS);
  // A frame is a whole number of steps. The allowance keeps rounding from adding one where the given step divides it.
  const stepsPerFrame = Math.ceil((interval / (timeStep ? timeStep * diffusion : ownStep)) * (1 - 1e-9));
  const step = timeStep && !frameRate ? timeStep * diffusion : interval / stepsPerFrame;
  if (stepsPerFrame > MOST_STEPS) {
    const remedy = frameRate || timeStep ? 'Check --frame-rate and --time-step' : 'Soften the core of the potential';
    throw new InputError(`Each frame would take ${figure(stepsPerFrame)} steps. ${remedy}.`);
  }
  const excess = (step / scales.step) * +(scales.stiffness > 0);
  const advice = `Leave --time-step out, or give at most ${figure(scales.step / diffusion)} s.`;
  if (excess > UNSTABLE_STEP) {
    throw new InputError(`--time-step ${timeStep} is unstable: close pairs would be thrown apart. ${advice}`);
  }
  const message = `The time step is ${figure(excess)} times the safe one, which distorts close encounters. ${advice}`;
  const warnings = [...settings.warnings, ...(excess > BIASED_STEP ? [{ code: 'large-step', message } as const] : [])];
  return { step, stepsPerFrame, diffusion, warnings };
}
