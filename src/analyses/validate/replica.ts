import { type PotentialTable, tablePotential } from '../../../models/table.js';
import { valueAt } from '../../../models/table-interpolation.js';
import { InputError } from '../../base/errors.js';
import { createRandom } from '../../base/random.js';
import { type Frames, frameCount, positionCount } from '../../frames/frames.js';
import { EnergyMoments } from '../../simulate/information.js';
import type { Blend } from '../../simulate/mixture.js';
import type { Scales } from '../../simulate/scales.js';
import { type FitOptions, fit } from '../fit/fit.js';
import type { Plan } from '../simulate/plan.js';
import { record } from '../simulate/simulate.js';
import { type PairResult, pairNamed } from '../terms/pairs.js';
import type { ReplicaFit, Truth } from './result.js';

/** One replica's work, as plain data that can cross to a thread. */
export interface ReplicaJob {
  plan: Omit<Plan, 'potential' | 'mixture'>;
  table: PotentialTable;
  mixture?: Blend<{ table: PotentialTable; scales: Scales }>;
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

/** The Cramér-Rao bound is worked out for screened Coulomb of one type, in a flat layer with no field. */
export function hasBound({ model, parameters, pairs }: Truth, { container, layer }: ReplicaJob['plan']): boolean {
  return model === 'screened-coulomb' && parameters.screeningLength > 0 && !pairs && !container && !layer;
}

/** Simulates one replica and fits each model to it. The outcome depends on the job alone. */
export async function runReplica(
  { plan, table, mixture: blend, truth, fits, index }: ReplicaJob,
  signal?: AbortSignal,
): Promise<Replica> {
  const potential = tablePotential(table);
  const mixture = blend && {
    ...blend,
    pairs: blend.pairs.map((pair) => ({ potential: tablePotential(pair.table), scales: pair.scales })),
  };
  const seed = Math.floor(createRandom(plan.seed, `replica ${index}`).uniform() * 2 ** 32);
  const moments = new EnergyMoments(potential);
  const observe = hasBound(truth, plan) ? moments.add.bind(moments) : undefined;
  const frames = await record({ ...plan, potential, mixture, seed }, { signal }, observe);
  const outcomes: ReplicaFit[] = [];
  for (const options of fits) {
    outcomes.push(await fitReplica(frames, { ...options, seed, signal }, truth));
    signal?.throwIfAborted();
  }
  return { fits: outcomes, particlesPerFrame: positionCount(frames) / frameCount(frames), moments: moments.sums };
}

async function fitReplica(frames: Frames, options: FitOptions, truth: Truth): Promise<ReplicaFit> {
  const model = typeof options.model === 'object' ? options.model.name : String(options.model);
  try {
    const { verdict, aspect, warnings, pairs = [], ...whole } = await fit(frames, options);
    const against = (
      { potential: { r: grid } }: Truth,
      { parameters, potential }: Pick<PairResult, 'parameters' | 'potential'>,
      status: ReplicaFit['verdict'],
    ): ReplicaFit => ({
      model,
      verdict: status,
      parameters: { ...parameters, ...(aspect && { aspect }) },
      u: grid.map((r) => valueAt(potential.r, potential.u, r)),
      error: grid.map((r) => valueAt(potential.r, potential.error, r)),
      warnings: [...new Set(warnings.map(({ code }) => code))],
    });
    if (!truth.pairs) return against(truth, whole, verdict.status);
    const ofPairs = truth.pairs.map((own) => {
      const pair = pairNamed(pairs, own.types);
      return against(own, pair ?? whole, pair?.status ?? 'undetermined');
    });
    return { ...ofPairs[0], pairs: ofPairs };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { model, verdict: 'refused', refusal: error.message, parameters: {}, u: [], error: [], warnings: [] };
  }
}
