import { type Basis, basisOf } from '../../../models/basis.js';
import { type Model, pairForm } from '../../../models/model.js';
import { examine, residualsAlong } from '../../../search/condition-tests.js';
import { errorFactorsOf } from '../../../search/error-factors.js';
import { parametersOf, reservationsOf, wellOf } from '../../../search/estimates.js';
import { hypothesisOf } from '../../../search/hotelling.js';
import { EVEN_WEIGHTS, lossOn } from '../../../search/loss.js';
import { linearisationError, newton } from '../../../search/newton.js';
import { bestForms, type Solution, solve } from '../../../search/solve.js';
import { bandOf, covarianceOf, covarianceSteps, totalOf } from '../../../search/uncertainty.js';
import { verdictOf } from '../../../search/verdict.js';
import { InputError } from '../../base/errors.js';
import { median } from '../../base/numbers.js';
import { definedOptions, pickOptions } from '../../base/options.js';
import { SCHEMA_VERSION, VERSION } from '../../base/version.js';
import { selectCorrected } from '../../frames/corrections/overlap.js';
import { expectFrames, type Frames } from '../../frames/frames.js';
import { widening } from '../../measure/profile.js';
import { type StepBins, stepConditions } from '../../measure/step-conditions.js';
import { type PairTrack, pairTrackOf } from '../../tracks/pair.js';
import { type FitSettings, modelOf, resolveFit } from '../fit/options.js';
import { splineForms } from '../plan/pilot.js';
import { type CurveResult, summarise } from '../result.js';
import { checkCombinations } from '../sample/checks.js';
import { explained, withUnitNoted } from '../sample/explanations.js';
import { settingsOf } from '../sample/options.js';
import { correctedTable, stepCamera } from './camera.js';
import { type RelativeDiffusion, relativeDiffusion, runsIn, testTrap } from './free-motion.js';
import { refuseOthers, STEPS_OPTIONS, type StepsOptions } from './options.js';

export interface StepsResult extends CurveResult {
  analysis: 'steps';
  steps: {
    /** The free steps, the unbroken runs of them, and the period of the resets where only that showed them. */
    count: number;
    releases: number;
    period?: number;
    /** The residuals of the short steps and of the long ones, in standard deviations against r. */
    residuals: { r: number[]; z: number[] }[];
  };
  diffusion: RelativeDiffusion;
}

const STEPS = {
  fewest: 300,
  /** The range leaves out so many of the closest distances, and this share of the longest. */
  leftOut: { closest: 20, longest: 0.002 },
  /** Bins are at most this share of a typical step, which biases the force by 0.3%, and their number is within these. */
  binWidth: 1 / 8,
  bins: [100, 2000],
  intervals: 18,
  /** A model's force is switched off over the last 8% of its range, which must hold no steps. */
  room: 1.1,
  stop: { tolerance: 0.01, passes: 12 },
} as const;

/**
 * Infers u(r) from the steps of one pair that is released again and again, as in blinking tweezers. It uses detailed
 * balance, and so needs neither an equilibrium of the positions nor a model of the friction.
 */
export async function fitSteps(all: Frames, { onProgress, signal, ...given }: StepsOptions = {}): Promise<StepsResult> {
  expectFrames(all);
  refuseOthers(given);
  const settings = resolveFit(given, all);
  checkCombinations(settings);
  const { model, warnings } = modelOf(settings, all);
  const frames = selectCorrected(withUnitNoted(all, given), settings);
  const track = checkedTrack(frames);
  const rises = track.steps.map((frame) => track.distances[frame + 1] - track.distances[frame]);
  const typical = median(rises.map(Math.abs)) / 0.6745;
  const { bins, basis } = rangeOf(track, typical, settings);
  const camera = stepCamera(track, settings, frames);

  const fitWith = async (own?: Model, pilot?: Solution): Promise<Solution> => {
    const family = own?.kind === 'parametric' && pilot && own.family(bandOf(pilot, covarianceOf(pilot)));
    const families = family ? [family] : own?.kind === 'linear' ? own.families(basis) : undefined;
    const choices = families?.map((each) => pairForm(each, basis)) ?? splineForms([basis]);
    const { smoothing, repulsive } = own ? settings : ({} as Partial<FitSettings>);
    const step = async (before: Solution | undefined) => {
      signal?.throwIfAborted();
      onProgress?.({ type: 'stage', stage: 'Fitting the steps', fraction: own ? 0.5 : 0 });
      const table = correctedTable(track, camera, (steps) => stepConditions(steps, bins, basis, before?.coefficients));
      const loss = lossOn(table, EVEN_WEIGHTS);
      const start = family && before !== pilot ? before?.theta : undefined;
      const next = await solve({
        loss,
        forms: await bestForms([choices], loss),
        start,
        smoothing,
        repulsive,
        rough: !own,
      });
      return { next, error: before ? linearisationError(next) : Infinity };
    };
    return (await newton(pilot, step, STEPS.stop)).next;
  };
  const solution = await explained(frames, async () => fitWith(model, await fitWith()));

  const covariances = covarianceSteps(solution);
  const covariance = totalOf(covariances);
  const named = parametersOf(solution, covariance);
  const potential = bandOf(solution, covariance);
  const well = wellOf(solution, covariance, potential);
  const examined = examine(hypothesisOf(solution), false);
  const { chiSquared, freedom, pValue } = examined.test();
  const reasons = [
    `The steps do not obey detailed balance with this u(r). ${model.name === 'spline' ? 'Some may cross a reset: mark each with a gap in the frame numbers, or with new track numbers.' : 'Fit the spline, to see whether the model is at fault.'}${settings.cutoff === basis.cutoff ? ' The --cutoff may also be too short.' : ''}`,
  ];
  const conditions = {
    findings: [{ name: 'conditions' as const, pValue, reasons }],
    lacking: [],
    failures: [],
    size: { chiSquared, degreesOfFreedom: freedom },
  };
  const [{ family }] = solution.problem.forms;
  return {
    analysis: 'steps',
    schemaVersion: SCHEMA_VERSION,
    version: VERSION,
    finished: true,
    data: summarise(frames),
    model: model.name,
    settings: {
      ...settingsOf(pickOptions(STEPS_OPTIONS, settings)),
      model: model.name,
      minDistance: basis.knots[0],
      cutoff: basis.cutoff,
      blocks: solution.problem.loss.blocks.count,
      ...(family.kind === 'parametric' && family.settings),
    },
    ...named,
    potential,
    ...(well && { well }),
    errorFactors: errorFactorsOf(solution, covariances, named, potential),
    steps: {
      count: track.steps.length,
      releases: runsIn(track),
      ...definedOptions({ period: track.period }),
      residuals: [0, 1].map((term) => residualsAlong(examined, 'sumRule', term)),
    },
    diffusion: relativeDiffusion(track, solution.potential, camera.net),
    verdict: verdictOf(conditions, [testTrap(track)], reservationsOf(solution, named, potential, false)),
    corrections: [...(frames.corrections ?? []), ...camera.corrections],
    warnings: [...frames.warnings, ...camera.warnings, ...warnings],
  };
}

function checkedTrack(frames: Frames): PairTrack {
  const track = pairTrackOf(frames);
  if (!track) {
    throw new InputError(
      '--steps needs one pair: exactly two positions in most frames. Keep one pair with --window, or leave out --steps.',
    );
  }
  if (track.steps.length >= STEPS.fewest) return track;
  throw new InputError(
    `--steps found ${track.steps.length} free steps, and needs ${STEPS.fewest}. Record more releases, each of several frames in a row with the same track numbers.`,
    { code: 'too-little-data' },
  );
}

function rangeOf(
  { steps, distances }: PairTrack,
  typical: number,
  settings: FitSettings,
): { bins: StepBins; basis: Basis } {
  const sorted = Float64Array.from(steps, (frame) => distances[frame]).sort();
  const longest = sorted[Math.floor((1 - STEPS.leftOut.longest) * (sorted.length - 1))];
  // The options can only narrow the range in which there are steps.
  const from = Math.max(sorted[STEPS.leftOut.closest], settings.minDistance ?? 0);
  const cutoff = Math.min(STEPS.room * longest, settings.cutoff ?? Infinity);
  if (!(typical > 0 && 1.05 * from < Math.min(longest, cutoff))) {
    throw new InputError(
      '--steps: the distance of the pair hardly changes within the range. Check --min-distance and --cutoff, and that the tweezers were off.',
    );
  }
  const span = longest - from;
  const count = Math.max(STEPS.bins[0], Math.min(Math.ceil(span / (STEPS.binWidth * typical)), STEPS.bins[1]));
  const knots = widening(from, cutoff, from / 3, STEPS.intervals);
  const beyond = cutoff < longest ? widening(cutoff, STEPS.room * longest, cutoff, 3).slice(1) : [];
  return {
    bins: { from, width: span / count, count, short: (1.2 * typical * count) / span },
    basis: basisOf({ knots: [...knots, ...beyond], jumps: [], cutoff }),
  };
}
