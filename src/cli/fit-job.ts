/** The work of `fit` and `demo`, as plain data in and out, so that it runs alike in this thread or in a worker. */
import type { Control } from '../../search/progress.js';
import type { ComparisonResult } from '../analyses/fit/compare.js';
import { type FitOptions, fit } from '../analyses/fit/fit.js';
import { type FitResult, summarise } from '../analyses/result.js';
import type { SimulateOptions } from '../analyses/simulate/options.js';
import type { ReadOptions } from '../formats/read-sources.js';
import type { Frames } from '../frames/frames.js';
import { readFrames } from '../node/read-frames.js';
import type { FitEvent } from '../present/dashboard/fit-board.js';

export interface FitJob {
  source: { files: string[]; options: ReadOptions } | { simulation: SimulateOptions };
  options: FitOptions;
  /** The models to compare, with commas, or true for the usual ones. */
  compare?: boolean | string;
}

export type FitOutcome = FitResult | ComparisonResult;

async function framesOf(source: FitJob['source'], control: Control): Promise<Frames> {
  if ('simulation' in source)
    return (await import('../analyses/simulate/simulate.js')).simulate({ ...source.simulation, ...control });
  return readFrames(source.files, { ...source.options, ...control });
}

export async function run({ source, options, compare }: FitJob, control: Control<FitEvent>): Promise<FitOutcome> {
  const frames = await framesOf(source, control);
  control.onProgress?.({ type: 'data', data: summarise(frames) });
  if (!compare) return fit(frames, { ...options, ...control });
  const models = compare === true ? undefined : compare;
  return (await import('../analyses/fit/compare.js')).compare(frames, { ...options, ...control, models });
}
