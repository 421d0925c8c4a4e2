import type { Layer } from '../../../models/layer.js';
import { InputError } from '../../base/errors.js';
import type { Control, StageEvent } from '../../base/progress.js';
import type { Units } from '../../base/units.js';
import { allocate, type Frames } from '../../frames/frames.js';
import { findCloud } from '../../frames/window/find-cloud.js';
import type { Window } from '../../frames/window/window.js';
import type { Picture } from '../../simulate/camera.js';
import { type Exposure, runExperiment, windowOfFrames } from '../../simulate/experiment.js';
import { resolveSimulation, type SimulateOptions, type SimulateSettings } from './options.js';
import { type Plan, planSimulation, rangeOf } from './plan.js';

/** Their coordinates alone take 3 to 5 GB. */
const MOST_POSITIONS = 2e8;

/** What was simulated. Lengths are in the working unit, before any division into pixels, and times in seconds. */
export interface Simulation extends Units {
  preset?: string;
  model: string;
  formula?: string;
  /** Where the potential is switched off. */
  cutoff: number;
  /** Those of the potential. */
  parameters: Record<string, number>;
  diameter?: number;
  /** In a mixture. `parameters` are then those of the first pair, and `cutoff` is the longest. */
  types?: { name: string; share: number }[];
  /** The kind of a saved result's field. Places are then measured from the corner of its window. */
  field?: string;
  /** The standard deviations of the heights and of the diameters. */
  layer?: Layer;
  dimension: number;
  density: number;
  /** In the periodic box, of which `window` may show only a part. */
  particles: number;
  box: number[];
  window: Window;
  frames: number;
  diffusion: number;
  timeStep: number;
  frameInterval: number;
  /** How long the shutter was open, as a share of that. */
  exposure?: number;
  seed: number;
}

/**
 * Simulates overdamped Brownian dynamics in a periodic box, and returns what a camera sees of it. The frames carry
 * track numbers, and their labels are times in seconds.
 */
export async function simulate(options: SimulateOptions & Control<StageEvent> = {}): Promise<Frames> {
  const { onProgress, signal, ...given } = options;
  return record(planSimulation(await resolveSimulation(given)), { onProgress, signal });
}

export function checkMemory(plan: Plan): void {
  if (plan.particles * plan.frames > MOST_POSITIONS) {
    throw new InputError(
      `${plan.frames} frames of ${plan.particles} particles are too many to keep in memory. Ask for fewer --frames, ` +
        'or stream them to a file with "pairfit simulate --output".',
    );
  }
}

/** Runs a plan and keeps its frames. `observe` sees the true positions behind each. */
export async function record(
  plan: Plan,
  control: Control<StageEvent>,
  observe?: (exposure: Exposure) => void,
): Promise<Frames> {
  checkMemory(plan);
  const pictures: Picture[] = [];
  const offsets = allocate(Uint32Array, plan.frames + 1);
  for await (const exposure of runExperiment(plan, control)) {
    offsets[pictures.length + 1] = offsets[pictures.length] + exposure.tracks.length;
    pictures.push(exposure);
    observe?.(exposure);
  }
  const seen = windowOfFrames(plan);
  const dimension = seen.size.length as 2 | 3;
  const coordinates = allocate(Float64Array, offsets[plan.frames] * dimension);
  const tracks = allocate(Int32Array, offsets[plan.frames]);
  const { mixture, container } = plan;
  const types = mixture && allocate(Uint16Array, offsets[plan.frames]);
  pictures.forEach((picture, frame) => {
    types?.set(picture.types ?? [], offsets[frame]);
    coordinates.set(picture.coordinates, offsets[frame] * dimension);
    tracks.set(picture.tracks, offsets[frame]);
  });
  const labels = Float64Array.from(pictures, (_, frame) => frame * frameInterval(plan));
  // As when a file is read.
  const cloud = container && findCloud({ dimension, coordinates, offsets }, seen);
  const window = cloud ? { ...seen, cloud } : seen;
  return {
    ...plan.units,
    dimension,
    coordinates,
    offsets,
    labels,
    window,
    tracks,
    ...(mixture && { types, typeNames: mixture.names }),
    warnings: [...plan.warnings],
  };
}

/** In seconds. */
function frameInterval({ step, stepsPerFrame, diffusion }: Plan): number {
  return (step * stepsPerFrame) / diffusion;
}

export function simulationOf(settings: SimulateSettings, plan: Plan): Simulation {
  const { preset, model, formula, diameter, dimension, density, mixture, confinement } = settings;
  const { frames, seed } = plan;
  return {
    ...(preset && { preset }),
    model,
    ...(formula && { formula }),
    cutoff: rangeOf(settings),
    parameters: Object.fromEntries(Object.entries(settings.parameters).map(([name, { value }]) => [name, value])),
    ...(diameter && { diameter }),
    ...(mixture && { types: mixture.names.map((name, type) => ({ name, share: mixture.shares[type] })) }),
    ...(confinement && { field: confinement.kind }),
    ...(plan.layer && { layer: plan.layer }),
    ...plan.units,
    dimension,
    density,
    particles: plan.particles,
    box: plan.size,
    window: windowOfFrames(plan),
    frames,
    diffusion: plan.diffusion,
    timeStep: plan.step / plan.diffusion,
    frameInterval: frameInterval(plan),
    ...(plan.camera.exposure > 0 && { exposure: plan.camera.exposure }),
    seed,
  };
}
