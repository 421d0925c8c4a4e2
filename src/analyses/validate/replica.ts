import { type PotentialTable, tablePotential } from '../../../models/table.js';
import { valueAt } from '../../../models/table-interpolation.js';
import { InputError } from '../../base/errors.js';
import { createRandom } from '../../base/random.js';
import { type Frames, frameCount, positionCount } from '../../frames/frames.js';
import { EnergyMoments } from '../../simulate/information.js';
import { type FitOptions, fit } from '../fit/fit.js';
import type { Plan } from '../simulate/plan.js';
import { record } from '../simulate/simulate.js';
import type { ReplicaFit, Truth } from './result.js';

/** One replica's work, as plain data that can cross to a thread. */
export interface ReplicaJob {
  plan: Omit<Plan, 'potential'>;
  table: PotentialTable;
  truth: Truth;
  fits: FitOptions[];
  index: number;
}

export interface Replica {
  fits: ReplicaFit[];
  particlesPerFrame: number;
  /** For the Cramér-Rao bound: see `EnergyMoments`. */
  moments: number[];
}

/** Simulates one replica and fits each model to it. The outcome depends on the job alone. */
export async function runReplica(
  { plan, table, truth, fits, index }: ReplicaJob,
  signal?: AbortSignal,
): Promise<Replica> {
  const potential = tablePotential(table);
  const seed = Math.floor(createRandom(plan.seed, `replica ${index}`).uniform() * 2 ** 32);
  const moments = new EnergyMoments(potential);
  const observe =
    truth.model === 'screened-coulomb' && truth.parameters.screeningLength ? moments.add.bind(moments) : undefined;
  const frames = await record({ ...plan, potential, seed }, { signal }, observe);
  const outcomes: ReplicaFit[] = [];
  for (const options of fits) {
    outcomes.push(await fitReplica(frames, { ...options, seed, signal }, truth));
    signal?.throwIfAborted();
  }
  return { fits: outcomes, particlesPerFrame: positionCount(frames) / frameCount(frames), moments: moments.sums };
}

async function fitReplica(frames: Frames, options: FitOptions, truth: Truth): Promise<ReplicaFit> {
  const grid = truth.potential.r;
  const model = typeof options.model === 'object' ? options.model.name : String(options.model);
  try {
    const { verdict, parameters, aspect, potential, warnings } = await fit(frames, options);
    return {
      model,
      verdict: verdict.status,
      parameters: { ...parameters, ...(aspect && { aspect }) },
      u: grid.map((r) => valueAt(potential.r, potential.u, r)),
      error: grid.map((r) => valueAt(potential.r, potential.error, r)),
      warnings: [...new Set(warnings.map(({ code }) => code))],
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { model, verdict: 'refused', refusal: error.message, parameters: {}, u: [], error: [], warnings: [] };
  }
}
