import { valueAt } from '../../../models/table-interpolation.js';
import { InputError } from '../../base/errors.js';
import { definedOptions, type Given, integer, pickOptions, resolveOptions } from '../../base/options.js';
import type { Control } from '../../base/progress.js';
import { VERSION } from '../../base/version.js';
import { dataWarnings } from '../../diagnose/data-warnings.js';
import { stretchFrames } from '../../frames/corrections/stretch.js';
import { densityOf, type Frames, frameCount, longestDistance, positionCount, spacingOf } from '../../frames/frames.js';
import { typeShares } from '../../frames/labels.js';
import { SELECT_OPTIONS } from '../../frames/select.js';
import { type Region, stretchRegion } from '../../frames/window/shape.js';
import type { PairCorrelation } from '../../measure/pair-correlation.js';
import { withRunner } from '../../measure/runner.js';
import { withDensityInView } from '../../measure/visibility.js';
import { recordedFrames } from '../correct/recorded-frames.js';
import { POTENTIAL_OPTIONS, resolvePotential } from '../given-potential/resolve.js';
import { resultIn } from '../given-potential/terms.js';
import { type Analysis, SCHEMA_VERSION, summarise, type Verdict } from '../result.js';
import { regionsOf } from '../sample/checks.js';
import { LAYER_OPTIONS, layerOf, savedLayer } from '../sample/layer-options.js';
import { ASSESS_OPTIONS } from '../sample/options.js';
import {
  CAMERA_OPTIONS,
  INTERACTION_OPTIONS,
  NO_LAYER_OF_TYPES,
  resolveSimulation,
  SAMPLE_OPTIONS,
  type SimulateOptions,
} from '../simulate/options.js';
import { planSimulation, rangeOf } from '../simulate/plan.js';
import { blendOf, confinementOf, refuseFurtherTerms } from '../simulate/saved-terms.js';
import { record, type Simulation, simulationOf } from '../simulate/simulate.js';
import { pairNamed } from '../terms/pairs.js';
import { type Correlation, measureCorrelations } from './correlations.js';
import { savedCamera, savedFaults } from './saved-camera.js';
import { compareCorrelations, jointVerdict } from './verdict.js';

export const VALIDATE_FIT_OPTIONS = {
  ...POTENTIAL_OPTIONS,
  truncation: INTERACTION_OPTIONS.truncation,
  ...SELECT_OPTIONS,
  fixedView: ASSESS_OPTIONS.fixedView,
  keepRepeats: ASSESS_OPTIONS.keepRepeats,
  excludeRegion: ASSESS_OPTIONS.excludeRegion,
  frames: integer('frames to simulate (default: enough for twice the measured positions, if that is quick)'),
  noise: CAMERA_OPTIONS.noise,
  ...LAYER_OPTIONS,
  seed: SAMPLE_OPTIONS.seed,
  threads: ASSESS_OPTIONS.threads,
};

export type ValidateFitOptions = Given<typeof VALIDATE_FIT_OPTIONS> & Control;

export interface FitValidationResult extends Analysis {
  analysis: 'validate-fit';
  simulation: Simulation;
  /** In a mixture, that of the first pair. */
  comparison: Comparison;
  /** In a mixture, g_ab(r) for each pair of types. */
  pairs?: { types: [string, string]; comparison: Comparison; verdict: Verdict }[];
  verdict: Verdict;
}

/** `z` is measured minus simulated g, in standard deviations, or null in a bin that is not compared. */
interface Comparison {
  r: number[];
  measured: Omit<PairCorrelation, 'r'>;
  simulated: Omit<PairCorrelation, 'r'>;
  z: (number | null)[];
}

/** Finer bins would follow the wall of g(r) better, but leave few pairs in each and dilute the χ². */
const BINS = 48;
/** The default run ends at whichever of these it meets first. A hard core takes many steps a frame. */
const [MOST_POSITIONS, MOST_PARTICLE_STEPS] = [5e5, 5e8];
const FEWEST_FRAMES = 40;
/** With more particles than this, g(r) no longer depends on the window, and a periodic box of this many stands in. */
const LARGE_FRAME = 5000;

/**
 * Simulates a potential at the density of the data, in their window, and tests whether it gives their g(r). A saved
 * result brings its selection of frames, its overlap, its noise or blur, its heights and sizes, and its fitted stretch.
 */
export async function validateFit(all: Frames, options: ValidateFitOptions = {}): Promise<FitValidationResult> {
  const { onProgress, signal, ...given } = options;
  const result = resultIn(given);
  const { noise: blur, excludeRegion, fixedView, keepRepeats } = VALIDATE_FIT_OPTIONS;
  const inherited = pickOptions(
    { ...SELECT_OPTIONS, noise: blur, excludeRegion, fixedView, keepRepeats },
    result?.settings ?? {},
  );
  const resolved = resolveOptions(VALIDATE_FIT_OPTIONS, { ...inherited, ...definedOptions(given) }, all);
  const correction = { overlap: ASSESS_OPTIONS.overlap };
  const { overlap } = resolveOptions(correction, pickOptions(correction, result?.settings ?? {}), all);
  const regions = regionsOf(all, resolved.excludeRegion);
  const selected = withDensityInView(recordedFrames(all, { ...resolved, overlap }), regions);
  // The simulated camera can stretch x against y, but not z.
  const factors = [1, 1, 1 / (result?.aspectZ?.value ?? 1)];
  const data = result?.aspectZ ? stretchFrames(selected, factors) : selected;
  if (positionCount(data) < 2 * frameCount(data)) {
    throw new InputError('The frames hold fewer than two particles each. Check the frame column with --columns.');
  }
  if (result) refuseFurtherTerms(result);
  const confinement = result && confinementOf(result, data.window);
  if (data.window.cloud && !confinement) {
    throw new InputError(
      'These particles form a cloud, but the simulation is of an even sample, so their g(r) would differ for any potential. Test the potential with `pairfit check`, or give a --window in which the density is even.',
    );
  }
  const circumstances = {
    cutoff: resolved.truncation,
    sample: { density: densityOf(data), dimension: data.dimension },
    dynamics: true,
  };
  const whole = await resolvePotential({ ...resolved, ...circumstances }, data);
  const { potential, model, formula, parameters, range, warnings } = whole;
  const mixture = whole.pairs && blendOf(whole.pairs, typesIn(data));
  const cutoff = rangeOf({ potential, mixture });
  // Past the end of u and the second shell of neighbours, but short of where the window has no pairs.
  const reach = Math.min(Math.max(1.25 * cutoff, 2.5 * spacingOf(data)), 0.9 * longestDistance(data));
  const { seed, threads } = resolved;
  const { noise = resolved.noise, distortion } = given.noise === undefined ? savedCamera(result, data, seed) : {};
  const faults = savedFaults(result);
  const described = {
    ...sampleLike(data, 2.01 * Math.max(reach, cutoff)),
    ...(faults.scanSpeed && { particles: undefined, fieldOfView: data.window.size }),
    ...faults,
    density: densityOf(data) / (1 - (faults.missed ?? 0)),
    ...(confinement && { fieldOfView: undefined, particles: Math.round(positionCount(data) / frameCount(data)) }),
    potential,
    noise,
    seed,
    stretch: result?.aspect?.value,
  };
  const units = { lengthUnit: data.lengthUnit };
  const spreads = savedLayer(result, resolved, data.dimension);
  const layer = layerOf(spreads, data, whole.wall);
  if (layer && mixture) throw new InputError(NO_LAYER_OF_TYPES);
  const settings = {
    ...(await resolveSimulation(described)),
    layer,
    model,
    formula,
    parameters,
    units,
    mixture,
    confinement,
  };
  const draft = planSimulation(settings);
  const positions = Math.min(2 * positionCount(data), MOST_POSITIONS, MOST_PARTICLE_STEPS / draft.stepsPerFrame);
  const plan = { ...draft, frames: resolved.frames ?? Math.max(FEWEST_FRAMES, Math.ceil(positions / draft.particles)) };
  const recorded = await record(plan, { onProgress, signal });
  const simulated = confinement ? inWindowOf(data, recorded) : recorded;

  const stretched = regions.map((region) => stretchRegion(region, factors));
  const correlationsOf = (frames: Frames, regions?: Region[]): Promise<Correlation[]> =>
    withRunner(frames, { onProgress, signal, threads }, (run) =>
      measureCorrelations(frames, { bins: BINS, binWidth: reach / BINS, regions }, mixture !== undefined, run),
    );
  const ofData = await correlationsOf(distortion ? { ...data, distortion } : data, stretched);
  const ofSimulation = await correlationsOf(simulated, confinement && stretched);
  const pairs = ofData.map(({ types, share, r, ...measured }) => {
    const { g, error } = pairNamed(ofSimulation, types) ?? { g: r.map(() => 0), error: r.map(() => null) };
    const {
      range: [from, to],
      wall = 0,
    } = pairNamed(whole.pairs ?? [], types)?.given ?? whole;
    const saved = (pairNamed(result?.pairs ?? [], types) ?? result)?.potential;
    const band = r.map((x) => (saved && x < to && valueAt(saved.r, saved.error, x)) || 0);
    const { z, verdict } = compareCorrelations(
      { r, ...measured },
      { r, g, error },
      { range: [Math.max(from, wall), to], band, share },
      data,
    );
    return { types, comparison: { r, measured, simulated: { g, error }, z }, verdict };
  });
  return {
    schemaVersion: SCHEMA_VERSION,
    version: VERSION,
    analysis: 'validate-fit',
    data: summarise(selected),
    simulation: simulationOf(settings, plan),
    comparison: pairs[0].comparison,
    ...(mixture && { pairs }),
    verdict: mixture ? jointVerdict(pairs) : pairs[0].verdict,
    warnings: [
      ...dataWarnings(data, range[0], { noise, regions: stretched }).filter(
        ({ code }) => !mixture || code !== 'several-types',
      ),
      ...warnings,
    ],
  };
}

function typesIn(data: Frames): { name: string; share: number }[] {
  const shares = typeShares(data);
  const types =
    data.typeNames?.flatMap((name, type) => (shares[type] > 0 ? [{ name, share: shares[type] }] : [])) ?? [];
  if (types.length > 1) return types;
  throw new InputError(
    '--potential: this result has a u(r) for each pair of types, but these data have only one type. Name their column with --columns type=NAME, or give a file for each type with --channels; and leave out --type.',
  );
}

/** In a field g(r) depends on how it is normalised, so the simulation is given the very window and density of the data. */
function inWindowOf({ window, density, dimension }: Frames, simulated: Frames): Frames {
  const { coordinates, window: own } = simulated;
  for (let at = 0; at < coordinates.length; at++) {
    const axis = at % dimension;
    coordinates[at] = window.origin[axis] + (coordinates[at] * window.size[axis]) / own.size[axis];
  }
  return { ...simulated, window, density };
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
