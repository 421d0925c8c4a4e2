import { valueAt } from '../../../models/table-interpolation.js';
import type { Control } from '../../../search/progress.js';
import { InputError } from '../../base/errors.js';
import { definedOptions, type Given, integer, pickOptions, resolveOptions } from '../../base/options.js';
import { VERSION } from '../../base/version.js';
import { dataWarnings } from '../../diagnose/data-warnings.js';
import { densityOf, type Frames, frameCount, longestDistance, positionCount, spacingOf } from '../../frames/frames.js';
import { SELECT_OPTIONS, selectFrames } from '../../frames/select.js';
import { stretchFrames } from '../../frames/stretch.js';
import { measurePairCorrelation, type PairCorrelation } from '../../measure/pair-correlation.js';
import { withRunner } from '../../measure/runner.js';
import { POTENTIAL_OPTIONS, resolvePotential } from '../given-potential/resolve.js';
import { type Analysis, SCHEMA_VERSION, summarise, type Verdict } from '../result.js';
import { ASSESS_OPTIONS } from '../sample/options.js';
import {
  CAMERA_OPTIONS,
  INTERACTION_OPTIONS,
  resolveSimulation,
  resultIn,
  SAMPLE_OPTIONS,
  type SimulateOptions,
} from '../simulate/options.js';
import { planSimulation } from '../simulate/plan.js';
import { record, type Simulation, simulationOf } from '../simulate/simulate.js';
import { compareCorrelations } from './verdict.js';

export const VALIDATE_FIT_OPTIONS = {
  ...POTENTIAL_OPTIONS,
  truncation: INTERACTION_OPTIONS.truncation,
  ...SELECT_OPTIONS,
  frames: integer('frames to simulate (default: enough for twice the measured positions, if that is quick)'),
  noise: CAMERA_OPTIONS.noise,
  seed: SAMPLE_OPTIONS.seed,
  threads: ASSESS_OPTIONS.threads,
};

export type ValidateFitOptions = Given<typeof VALIDATE_FIT_OPTIONS> & Control;

export interface FitValidationResult extends Analysis {
  analysis: 'validate-fit';
  simulation: Simulation;
  /** `z` is measured minus simulated g, in standard deviations, or null in a bin that is not compared. */
  comparison: {
    r: number[];
    measured: Omit<PairCorrelation, 'r'>;
    simulated: Omit<PairCorrelation, 'r'>;
    z: (number | null)[];
  };
  verdict: Verdict;
}

const BINS = 48;
/** The default run ends at whichever of these it meets first. A hard core takes many steps a frame. */
const [MOST_POSITIONS, MOST_PARTICLE_STEPS] = [5e5, 5e8];
const FEWEST_FRAMES = 40;
/** With more particles than this, g(r) no longer depends on the window, and a periodic box of this many stands in. */
const LARGE_FRAME = 5000;

/**
 * Simulates a potential at the density of the data, in their window, and tests whether it gives their g(r). A saved
 * result brings its selection of frames, its localisation noise and its fitted stretch.
 */
export async function validateFit(all: Frames, options: ValidateFitOptions = {}): Promise<FitValidationResult> {
  const { onProgress, signal, ...given } = options;
  const result = resultIn(given);
  const inherited = pickOptions({ ...SELECT_OPTIONS, noise: CAMERA_OPTIONS.noise }, result?.settings ?? {});
  const resolved = resolveOptions(VALIDATE_FIT_OPTIONS, { ...inherited, ...definedOptions(given) }, all);
  const selected = selectFrames(all, resolved);
  // The simulated camera can stretch x against y, but not z.
  const data = result?.aspectZ ? stretchFrames(selected, [1, 1, 1 / result.aspectZ.value]) : selected;
  if (positionCount(data) < 2 * frameCount(data)) {
    throw new InputError('The frames hold fewer than two particles each. Check the frame column with --columns.');
  }
  const circumstances = {
    cutoff: resolved.truncation,
    sample: { density: densityOf(data), dimension: data.dimension },
    dynamics: true,
  };
  const { potential, model, formula, parameters, range, wall, warnings } = await resolvePotential(
    { ...resolved, ...circumstances },
    data,
  );
  const reach = Math.min(Math.max(1.25 * potential.cutoff, 2.5 * spacingOf(data)), 0.9 * longestDistance(data));
  const { noise, seed, threads } = resolved;
  const described = {
    ...sampleLike(data, 2.01 * Math.max(reach, potential.cutoff)),
    potential,
    noise,
    seed,
    stretch: result?.aspect?.value,
  };
  const units = { lengthUnit: data.lengthUnit };
  const settings = { ...(await resolveSimulation(described)), model, formula, parameters, units };
  const draft = planSimulation(settings);
  const positions = Math.min(2 * positionCount(data), MOST_POSITIONS, MOST_PARTICLE_STEPS / draft.stepsPerFrame);
  const plan = { ...draft, frames: resolved.frames ?? Math.max(FEWEST_FRAMES, Math.ceil(positions / draft.particles)) };
  const simulated = await record(plan, { onProgress, signal });

  const correlationOf = (frames: Frames): Promise<PairCorrelation> =>
    withRunner(frames, { onProgress, signal, threads }, (run) =>
      measurePairCorrelation(frames, { bins: BINS, binWidth: reach / BINS }, run),
    );
  const { r, ...measured } = await correlationOf(data);
  const { g, error } = await correlationOf(simulated);
  const band = r.map((x) => (result && x < range[1] && valueAt(result.potential.r, result.potential.error, x)) || 0);
  const { z, verdict } = compareCorrelations(
    { r, ...measured },
    { r, g, error },
    { range: [Math.max(range[0], wall ?? 0), range[1]], band },
    data,
  );
  const excluded = {
    code: 'regions-included',
    message: 'The fit left out some regions, but this g(r) is of the whole window. Crop them away with --window.',
  };
  return {
    schemaVersion: SCHEMA_VERSION,
    version: VERSION,
    analysis: 'validate-fit',
    data: summarise(selected),
    simulation: simulationOf(settings, plan),
    comparison: { r, measured, simulated: { g, error }, z },
    verdict,
    warnings: [
      ...dataWarnings(data, range[0], resolved.noise !== undefined),
      ...warnings,
      ...(result?.exclusions?.regions.length ? [excluded] : []),
    ],
  };
}

/** `width` is the least side of a periodic box. */
function sampleLike(data: Frames, width: number): SimulateOptions {
  const { dimension, window } = data;
  const density = densityOf(data);
  const count = positionCount(data) / frameCount(data);
  const particles = Math.max(Math.round(Math.min(count, LARGE_FRAME)), Math.ceil(density * width ** dimension));
  return {
    density,
    dimension,
    ...(window.periodic.every(Boolean) || count > LARGE_FRAME ? { particles } : { fieldOfView: window.size }),
  };
}
