/** The work of `fit` and `demo`, as plain data in and out, so that it runs alike in this thread or in a worker. */

import type { ComparisonResult } from '../analyses/fit/compare.js';
import { type FitOptions, fit } from '../analyses/fit/fit.js';
import { type DataSummary, type FitResult, summarise } from '../analyses/result.js';
import type { SimulateOptions } from '../analyses/simulate/options.js';
import type { Control } from '../base/progress.js';
import type { Frames } from '../frames/frames.js';
import { readFrames } from '../node/read-frames.js';
import type { FitEvent } from '../present/dashboard/fit-board.js';
import type { LocateResult } from '../read/locate.js';
import type { ReadOptions } from '../read/read-data.js';
import type { StudyRow } from '../study.js';

export interface FitJob {
  source: { files: string[]; options: ReadOptions } | { simulation: SimulateOptions };
  options: FitOptions;
  /** The models to compare, with commas, or true for the usual ones. */
  compare?: boolean | string;
  /** Where there are several, and the parameters that each has for itself. */
  samples?: StudyRow[];
  separate?: string;
}

export type FitOutcome = FitResult | ComparisonResult;

/** Hands over the positions of a film, for `--out` to keep. */
export interface LocatedEvent {
  type: 'located';
  located: LocateResult;
  /** With `samples`: the place of the film among them, from 1. */
  sample?: number;
}

type JobControl = Control<FitEvent | LocatedEvent>;

function readWith(
  control: JobControl,
  files: string | string[],
  options: ReadOptions,
  sample?: number,
): Promise<Frames> {
  const onLocated = (located: LocateResult) => control.onProgress?.({ type: 'located', located, sample });
  return readFrames(files, { ...options, ...control, onLocated });
}

async function framesOf(source: FitJob['source'], control: JobControl): Promise<Frames> {
  if ('files' in source) return readWith(control, source.files, source.options);
  const film = await (await import('../analyses/simulate/film.js')).simulateFilm(source.simulation, control);
  const located = await (await import('../read/locate.js')).locateIn({ film }, control);
  control.onProgress?.({ type: 'located', located });
  // The notes name options that the demo does not have.
  return (await import('../read/located-frames.js')).framesFromLocated({ ...located, notes: [] });
}

/** Each name is read by itself, so a folder or a pattern is one sample. */
async function runSamples(
  rows: StudyRow[],
  reading: ReadOptions,
  { options, separate }: FitJob,
  control: JobControl,
): Promise<FitResult> {
  const { fitStudy } = await import('../study.js');
  const read = (row: StudyRow, k: number) => readWith(control, row.file, { ...reading, ...row.reading }, k + 1);
  const onRead = (data: DataSummary) => control.onProgress?.({ type: 'data', data });
  return fitStudy(rows, read, { ...options, ...control, separate }, onRead);
}

export async function run(job: FitJob, control: JobControl): Promise<FitOutcome> {
  const { source, options, compare } = job;
  if (job.samples && 'files' in source) return runSamples(job.samples, source.options, job, control);
  const frames = await framesOf(source, control);
  control.onProgress?.({ type: 'data', data: summarise(frames) });
  if (!compare) return fit(frames, { ...options, ...control });
  const models = compare === true ? undefined : compare;
  return (await import('../analyses/fit/compare.js')).compare(frames, { ...options, ...control, models });
}
