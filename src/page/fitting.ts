/** One fit, from frames to what is shown of it. */

import { FIT_OPTIONS, type FitOptions } from '../analyses/fit/options.js';
import { summarise } from '../analyses/result.js';
import { InputError } from '../base/errors.js';
import { pickOptions } from '../base/options.js';
import type { Control, ProgressEvent } from '../base/progress.js';
import type { Frames } from '../frames/frames.js';
import { EXAMPLE } from './example.js';
import { type Helper, runAlone } from './helper.js';
import { fitCommand, readOptionsOf, type Settings } from './settings.js';
import type { Source } from './source.js';
import { LiveView } from './views/live.js';
import type { Outcome } from './work.js';

export interface FitJob {
  source: Source;
  /** Those in force. */
  settings: Settings;
  frames: Frames;
}

export async function runFit(
  { source, settings, frames }: FitJob,
  painter: Helper,
  control: Required<Control>,
): Promise<Outcome> {
  void painter.start();
  const live = new LiveView(painter, summarise(frames));
  const onProgress = (event: ProgressEvent): void => {
    control.onProgress(event);
    live.accept(event);
  };
  try {
    const overlap = settings.overlap && (await runAlone('readOverlap', settings.overlap as File, control));
    const options = { ...pickOptions(FIT_OPTIONS, settings), overlap: overlap || undefined };
    const { result, table } = await analyse({ source, settings, frames }, options, { ...control, onProgress });
    const stopped = control.signal.aborted;
    control.onProgress({ type: 'stage', stage: 'Drawing the report', fraction: 1 });
    const command = [source.madeBy, fitCommand(table ? [table] : source.paths, settings)].filter(Boolean).join('\n');
    const withTruth = Boolean(source.madeBy) && settings.pixelSize === EXAMPLE.settings.pixelSize;
    const presentable = { result, command, withTruth };
    return { ...presentable, ...(await painter.call('present', presentable)), source, settings, stopped };
  } finally {
    live.close();
  }
}

/** `table` is the table that lists the samples, if one does. */
async function analyse(
  { source, settings, frames }: FitJob,
  given: FitOptions,
  control: Control,
): Promise<{ result: Outcome['result']; table?: string }> {
  const chosen = ['compare', 'samples', 'steps'].filter((name) => settings[name]);
  if (chosen.length > 1) throw new InputError(`--${chosen[0]} does not go with --${chosen[1]}. Leave out one of them.`);
  if (settings.steps) return { result: await runAlone('fitSteps', { frames, options: given }, control) };
  const options = { ...given, structure: true };
  if (settings.compare)
    return {
      result: await runAlone('compare', { frames, options: { ...options, models: String(settings.compare) } }, control),
    };
  if (!settings.samples) return { result: await runAlone('fit', { frames, options }, control) };
  const separate = settings.separate as string | undefined;
  return runAlone(
    'fitSeries',
    { source, reading: readOptionsOf(settings, 1), options: { ...options, separate } },
    control,
  );
}
