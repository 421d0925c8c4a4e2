/** Plans an experiment from one simulated sample at each of three densities. Its error bars are scaled as 1/√frames. */

import { evenly, type Potential } from '../../../models/potential.js';
import { tablePotential } from '../../../models/table.js';
import { valueAt } from '../../../models/table-interpolation.js';
import { JUDGE } from '../../../search/judge-constants.js';
import { noiseFloor } from '../../../search/uncertainty.js';
import { InputError, type Warning } from '../../base/errors.js';
import { type Given, length, number, pickOptions, resolveOptions, share, withDefault } from '../../base/options.js';
import type { Control } from '../../base/progress.js';
import { SCHEMA_VERSION, VERSION } from '../../base/version.js';
import { type FitOptions, fit } from '../fit/fit.js';
import { resultIn } from '../given-potential/terms.js';
import type { FitResult } from '../result.js';
import { resolveSimulation, SIMULATE_OPTIONS, type SimulateSettings } from '../simulate/options.js';
import { planSimulation } from '../simulate/plan.js';
import { record, type Simulation, simulationOf } from '../simulate/simulate.js';
import { fitsOf, REFIT_OPTIONS, truthOptionsOf, VALIDATE_OPTIONS } from './options.js';

export const GOAL_OPTIONS = {
  precision: withDefault(share('the error that is wanted, as a share of each parameter', 0.5), '2%'),
  wellDepth: number('also find the frames that would detect a well of this depth, in kT', { max: 5 }),
  wellDistance: length('where that well is (default: a quarter beyond where u is 1 kT); its width is a tenth of that'),
  model: REFIT_OPTIONS.model,
};

const EXPERIMENT_OPTIONS = { ...SIMULATE_OPTIONS, ...GOAL_OPTIONS };

export type ExperimentOptions = Given<typeof EXPERIMENT_OPTIONS> & Control;

/** What a sample at one density would give. `wellDepth` stands for the depth of a well that u(r) has. */
export interface Forecast {
  density: number;
  particlesPerFrame: number;
  /** In seconds. Without a frame rate, frames so far apart are nearly independent. */
  frameInterval: number;
  /** For each parameter: its error from `simulation.frames` frames, as a share of it, and the frames for `precision`. */
  errors: Record<string, number>;
  framesNeeded: Record<string, number>;
  /** The frames that detect the given well in nine experiments of ten. */
  framesForWell?: number;
}

export interface ExperimentPlan {
  analysis: 'plan';
  schemaVersion: number;
  version: string;
  model: string;
  precision: number;
  well?: { depth: number; distance: number };
  simulation: Simulation;
  /** The first is at the density of `simulation`. Half and twice that follow, where they can be fitted. */
  forecasts: Forecast[];
  warnings: Warning[];
}

const FORECAST = {
  /** The positions that are simulated at the given density and at the others, and how many times more in video. */
  positions: { own: 110_000, other: 25_000, video: 3 },
  /** With fewer positions a fit can hardly be tested, however small its error bars. */
  fewest: 5000,
  /** A shallower well is simulated at this depth in kT, so that a short run resolves it. */
  visibleWell: 0.3,
  /** In kT. A well cannot be placed where u is higher. */
  wall: 2,
  /** A well is reported from `featureSignificance` errors, and this many more give nine chances in ten. */
  power: 1.28,
} as const;

/** How many frames give a wanted error, or detect a well; how far apart; and what another density would change. */
export async function planExperiment(options: ExperimentOptions = {}): Promise<ExperimentPlan> {
  const { onProgress, signal, ...given } = options;
  const { wellDepth: _, wellDistance: __, precision: ___, ...common } = given;
  const settings = await resolveSimulation(truthOptionsOf(common));
  const { precision, wellDepth, wellDistance } = resolveOptions(
    GOAL_OPTIONS,
    pickOptions(GOAL_OPTIONS, given),
    settings.units,
  );
  if (precision === 0) throw new InputError('--precision must be above 0.');
  if (settings.mixture)
    throw new InputError('A plan is for one type of particle. For a mixture, use `pairfit validate`.');
  if (wellDistance && !wellDepth) throw new InputError('--well-distance needs the --well-depth to be detected.');
  const [fitting] = fitsOf(resolveOptions(VALIDATE_OPTIONS, common, settings.units), settings, resultIn(given));
  const well = wellDepth && { depth: wellDepth, distance: wellDistance ?? 1.25 * contactOf(settings) };

  const { energy, cutoff } = settings.potential;
  if (well && (well.distance > 2 * cutoff || (well.distance < cutoff && energy(well.distance) > FORECAST.wall)))
    throw new InputError(
      '--well-distance must lie beyond the wall of u(r), and within twice its range. Check its unit.',
    );

  const trial = async (own: SimulateSettings, positions: number, how: FitOptions): Promise<FitResult> => {
    const draft = planSimulation(own);
    const frames = Math.max(
      4,
      Math.ceil((positions * (own.frameRate ? FORECAST.positions.video : 1)) / draft.particles),
    );
    return fit(await record({ ...draft, frames }, { onProgress, signal }), { ...how, onProgress, signal });
  };
  const doubts: Warning[] = [];
  const forecastAt = async (factor: number): Promise<Forecast> => {
    const own = {
      ...settings,
      density: factor * settings.density,
      particles: settings.particles && Math.round(factor * settings.particles),
    };
    const positions = FORECAST.positions[factor === 1 ? 'own' : 'other'];
    const result = await trial(own, positions, fitting);
    const errors = relativeErrors(result);
    const { status, reasons } = result.verdict;
    if (factor === 1 && status !== 'consistent')
      doubts.push({
        code: status,
        message: `The fit of a simulated sample was ${status}, so do not rely on this plan. ${reasons.join(' ')}`,
      });
    if (factor === 1 && !well && Object.keys(errors).length === 0)
      throw new InputError(
        'This u(r) has no parameter and no clear well to plan for. Give a --model, or a --well-depth.',
      );
    const { frames, particlesPerFrame } = result.data;
    const fewest = Math.ceil(FORECAST.fewest / particlesPerFrame.mean);
    const mapped = (of: (error: number) => number) =>
      Object.fromEntries(Object.entries(errors).map(([name, error]) => [name, of(error)]));
    const welled =
      well &&
      (await trial({ ...own, potential: withWell(own, well) }, positions, {
        ...fitting,
        model: 'spline',
        formula: undefined,
      }));
    return {
      density: own.density,
      particlesPerFrame: particlesPerFrame.mean,
      frameInterval: simulationOf(own, planSimulation(own)).frameInterval,
      errors: mapped((error) => error * Math.sqrt(frames / settings.frames)),
      framesNeeded: mapped((error) => Math.max(fewest, Math.ceil(frames * (error / precision) ** 2))),
      ...(well && welled && { framesForWell: Math.max(fewest, framesToDetect(welled, well)) }),
    };
  };

  const forecasts = [await forecastAt(1)];
  for (const factor of settings.confinement ? [] : [0.5, 2]) {
    try {
      forecasts.push(await forecastAt(factor));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  const plan = planSimulation(settings);
  return {
    analysis: 'plan',
    schemaVersion: SCHEMA_VERSION,
    version: VERSION,
    model: String(fitting.model),
    precision,
    ...(well && { well }),
    simulation: simulationOf(settings, plan),
    forecasts,
    warnings: [...plan.warnings, ...doubts],
  };
}

function relativeErrors({ parameters, well }: FitResult): Record<string, number> {
  const all = Object.entries({ ...parameters, ...(well && !well.assumed && { wellDepth: well.depth }) });
  return Object.fromEntries(
    all.flatMap(([name, { value, error }]) => (error > 0 && value ? [[name, error / Math.abs(value)]] : [])),
  );
}

function contactOf({ potential: { energy, cutoff } }: SimulateSettings): number {
  return evenly(cutoff, cutoff / 50, 400).find((r) => energy(r) > 1) ?? cutoff / 2;
}

/** The potential, with a Gaussian dip that takes it to the well's depth below zero. */
function withWell(settings: SimulateSettings, { depth, distance }: { depth: number; distance: number }): Potential {
  const { energy, cutoff } = settings.potential;
  const own = (r: number): number => (r < cutoff ? energy(r) : 0);
  const [width, dip] = [distance / 10, Math.max(depth, FORECAST.visibleWell) + own(distance)];
  const r = evenly(planSimulation(settings).scales.wall, Math.max(cutoff, distance + 5 * width), 2000);
  return tablePotential({ r, u: r.map((at) => own(at) - dip * Math.exp(-(((at - distance) / width) ** 2) / 2)) });
}

function framesToDetect(
  { potential, data }: FitResult,
  { depth, distance }: { depth: number; distance: number },
): number {
  const own = distance < potential.r[potential.r.length - 1] && valueAt(potential.r, potential.error, distance);
  if (!own) throw new InputError('A fit does not reach the --well-distance. Give a shorter one.');
  const error = Math.max(own, noiseFloor(potential));
  return Math.ceil(data.frames * (((JUDGE.featureSignificance + FORECAST.power) * error) / depth) ** 2);
}
