import { valueAt } from '../../../models/table-interpolation.js';
import type { Control } from '../../../search/progress.js';
import { InputError } from '../../base/errors.js';
import { definedOptions, type Given, integer, pickOptions, resolveOptions } from '../../base/options.js';
import { VERSION } from '../../base/version.js';
import { dataWarnings } from '../../diagnose/data-warnings.js';
import { densityOf, type Frames, frameCount, longestDistance, positionCount, spacingOf } from '../../frames/frames.js';
import { selectCorrected } from '../../frames/overlap.js';
import { SELECT_OPTIONS } from '../../frames/select.js';
import { type Region, stretchRegion } from '../../frames/shape.js';
import { stretchFrames } from '../../frames/stretch.js';
import { measurePairCorrelation, type PairCorrelation } from '../../measure/pair-correlation.js';
import { withRunner } from '../../measure/runner.js';
import { withDensityInView } from '../../measure/visibility.js';
import { POTENTIAL_OPTIONS, resolvePotential } from '../given-potential/resolve.js';
import { type Analysis, SCHEMA_VERSION, summarise, type Verdict } from '../result.js';
import { regionsOf } from '../sample/checks.js';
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
  excludeRegion: ASSESS_OPTIONS.excludeRegion,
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
 * result brings its selection of frames, its overlap, its localisation noise and its fitted stretch.
 */
export async function validateFit(all: Frames, options: ValidateFitOptions = {}): Promise<FitValidationResult> {
  const { onProgress, signal, ...given } = options;
  const result = resultIn(given);
  const { noise: blur, excludeRegion } = VALIDATE_FIT_OPTIONS;
  const inherited = pickOptions({ ...SELECT_OPTIONS, noise: blur, excludeRegion }, result?.settings ?? {});
  const resolved = resolveOptions(VALIDATE_FIT_OPTIONS, { ...inherited, ...definedOptions(given) }, all);
  const correction = { overlap: ASSESS_OPTIONS.overlap };
  const { overlap } = resolveOptions(correction, pickOptions(correction, result?.settings ?? {}), all);
  const regions = regionsOf(all, resolved.excludeRegion);
  const selected = withDensityInView(selectCorrected(all, { ...resolved, overlap }), regions);
  // The simulated camera can stretch x against y, but not z.
  const factors = [1, 1, 1 / (result?.aspectZ?.value ?? 1)];
  const data = result?.aspectZ ? stretchFrames(selected, factors) : selected;
  if (positionCount(data) < 2 * frameCount(data)) {
    throw new InputError('The frames hold fewer than two particles each. Check the frame column with --columns.');
  }
  if (data.window.cloud) {
    throw new InputError(
      'These particles form a cloud, but the simulation is of an even sample, so their g(r) would differ for any potential. Test the potential with `pairfit check`, or give a --window in which the density is even.',
    );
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

  const correlationOf = (frames: Frames, regions?: Region[]): Promise<PairCorrelation> =>
    withRunner(frames, { onProgress, signal, threads }, (run) =>
      measurePairCorrelation(frames, { bins: BINS, binWidth: reach / BINS, regions }, run),
    );
  const { r, ...measured } = await correlationOf(
    data,
    regions.map((region) => stretchRegion(region, factors)),
  );
  const { g, error } = await correlationOf(simulated);
  const band = r.map((x) => (result && x < range[1] && valueAt(result.potential.r, result.potential.error, x)) || 0);
  const { z, verdict } = compareCorrelations(
    { r, ...measured },
    { r, g, error },
    { range: [Math.max(range[0], wall ?? 0), range[1]], band },
    data,
  );
  return {
    schemaVersion: SCHEMA_VERSION,
    version: VERSION,
    analysis: 'validate-fit',
    data: summarise(selected),
    simulation: simulationOf(settings, plan),
    comparison: { r, measured, simulated: { g, error }, z },
    verdict,
    warnings: [...dataWarnings(data, range[0], resolved.noise !== undefined), ...warnings],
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
