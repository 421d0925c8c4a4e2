import { InputError, type Warning } from '../../base/errors.js';
import { product, rounded } from '../../base/numbers.js';
import { BOLTZMANN, lengthText, type Units } from '../../base/units.js';
import type { Camera } from '../../simulate/camera.js';
import type { Experiment } from '../../simulate/experiment.js';
import { type Scales, scalesOf } from '../../simulate/scales.js';
import { MOST_PARTICLES, type SimulateSettings } from './options.js';

/** An experiment, and what it means in the laboratory's units. */
export interface Plan extends Experiment {
  units: Units;
  /** D, or 1 where nothing sets it. */
  diffusion: number;
  warnings: Warning[];
}

const DEFAULT_PARTICLES = 1000;
const [FEWEST_STEPS, MOST_STEPS] = [50, 1e9];
/** Multiples of the safe step: from the first the equilibrium is measurably wrong, and from the second unstable. */
const [BIASED_STEP, UNSTABLE_STEP] = [1.5, 4];

const figure = (value: number): number => rounded(value, 3);

/** Turns the settings into a box, a step and a camera, or says why they cannot work. */
export function planSimulation(settings: SimulateSettings): Plan {
  const { potential, density, dimension, frames, dimers, stuck, seed } = settings;
  refuseOverfull(settings);
  const scales = scalesOf(potential, density, dimension);
  const camera = cameraOf(settings, scales);
  const pixelSize = perAxis(settings.pixelSize, dimension, '--pixel-size');
  const bondLength = settings.diameter ?? 0.65 * scales.core;
  if (dimers > 0 && bondLength === 0) throw new InputError('--dimers needs --diameter: this potential has no core.');
  return {
    potential,
    scales,
    ...boxOf(settings, camera),
    ...timesOf(settings, scales),
    frames,
    dimers,
    bondLength,
    stuck,
    camera,
    seed,
    units: { ...settings.units, ...(pixelSize && { pixelSize }) },
  };
}

function refuseOverfull({ diameter = 0, density, dimension }: SimulateSettings): void {
  const packing = (density * Math.PI * diameter ** dimension) / (2 * dimension);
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

function cameraOf(settings: SimulateSettings, { core }: Scales): Camera {
  const { dimension, stretch, missed, twins, diameter } = settings;
  const twinDistance = core || diameter || 0;
  if (twins > 0 && twinDistance === 0) throw new InputError('--twins needs --diameter: this potential has no core.');
  return {
    fieldOfView: perAxis(settings.fieldOfView, dimension, '--field-of-view'),
    noise: perAxis(settings.noise, dimension, '--noise') ?? new Array(dimension).fill(0),
    scale: [Math.sqrt(stretch), 1 / Math.sqrt(stretch), 1].slice(0, dimension),
    missed,
    twins,
    twinDistance,
  };
}

/** A cube, or the field of view with a margin, so that opposite edges of the picture do not feel each other. */
function boxOf(settings: SimulateSettings, { fieldOfView, scale }: Camera): { size: number[]; particles: number } {
  const { potential, density, dimension, units } = settings;
  const margin = Math.max(2 * potential.cutoff, 2 * (settings.diameter ?? 0), density ** (-1 / dimension));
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
function diffusionOf(settings: SimulateSettings): number {
  const { diffusion, diameter, viscosity, temperature, frameRate, timeStep, units } = settings;
  if (diffusion) return diffusion;
  if (diameter && units.lengthUnit !== 'px')
    return (1e21 * BOLTZMANN * temperature) / (3 * Math.PI * viscosity * diameter);
  if (frameRate || timeStep) {
    throw new InputError('--frame-rate and --time-step need a time scale: give --diffusion, or --diameter in µm.');
  }
  return 1;
}

function timesOf(
  settings: SimulateSettings,
  scales: Scales,
): Pick<Plan, 'step' | 'stepsPerFrame' | 'diffusion' | 'warnings'> {
  const { frameRate, timeStep } = settings;
  const diffusion = diffusionOf(settings);
  const interval = frameRate ? diffusion / frameRate : scales.interval;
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
  const warnings = [...settings.warnings, ...(excess > BIASED_STEP ? [{ code: 'large-step', message }] : [])];
  return { step, stepsPerFrame, diffusion, warnings };
}
