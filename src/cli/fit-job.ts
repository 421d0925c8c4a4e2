/** The work of `fit` and `demo`, as plain data in and out, so that it runs alike in this thread or in a worker. */
import type { Control } from '../../search/progress.js';
import type { Analysis, FitResult } from '../analyses/result.js';
import type { SimulateOptions } from '../analyses/simulate-options.js';
import type { FIT_OPTIONS } from '../analyses/fit.js';
import { summarise } from '../analyses/result.js';
import type { ReadOptions } from '../formats/read-frames.js';
import type { Frames } from '../frames/frames.js';
import type { Given } from '../options.js';
import type { FitEvent } from '../present/dashboard/fit-board.js';

export interface FitJob {
  source: { files: string[]; options: ReadOptions } | { simulation: SimulateOptions };
  options: Given<typeof FIT_OPTIONS> & { structure?: boolean };
  compare?: boolean;
}

export type FitOutcome = FitResult | (Analysis & { analysis: 'comparison'; fits: FitResult[] });

async function framesOf(source: FitJob['source'], control: Control): Promise<Frames> {
  if ('simulation' in source) return (await import('../analyses/simulate.js')).simulate({ ...source.simulation, ...control });
  return (await import('../formats/read-frames.js')).readFrames(source.files, { ...source.options, ...control });
}

export async function run({ source, options, compare }: FitJob, control: Control<FitEvent>): Promise<FitOutcome> {
  const frames = await framesOf(source, control);
  control.onProgress?.({ type: 'data', data: summarise(frames) });
  const analyse = compare ? (await import('../analyses/compare.js')).compare : (await import('../analyses/fit.js')).fit;
  return analyse(frames, { ...options, ...control });
}
