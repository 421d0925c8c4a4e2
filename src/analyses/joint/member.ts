import type { Control, ProgressEvent } from '../../../search/progress.js';
import type { Measure, Request } from '../../../search/request.js';
import { InputError, type Warning } from '../../base/errors.js';
import type { Frames } from '../../frames/frames.js';
import type { Runner } from '../../measure/runner.js';
import { fitPrepared, prepareFor, type Ready } from '../fit/fit.js';
import type { FitSettings } from '../fit/options.js';
import type { SampleResult } from '../result.js';

export interface NamedSample {
  name: string;
  frames: Frames;
}

/** One of the samples of a joint fit, fitted alone. */
export interface Member {
  prepared: Ready;
  result: SampleResult;
  /** Its last pass, which has the margin and the cells that it needs. */
  request: Request;
}

export function inSample(name: string, text: string): string {
  return `In "${name}": ${text}`;
}

export function warningIn(name: string, { code, message }: Warning): Warning {
  return { code, message: inSample(name, message) };
}

export async function fitAlone(
  { name, frames }: NamedSample,
  settings: FitSettings,
  run: Runner,
  { onProgress, signal }: Control,
): Promise<Member> {
  const named = (event: ProgressEvent): ProgressEvent =>
    event.type === 'warning' ? { ...event, warning: warningIn(name, event.warning) } : event;
  const control = { signal, onProgress: onProgress && ((event: ProgressEvent) => onProgress(named(event))) };
  const running: Runner = (stage, pass) => run(`${stage}: ${name}`, pass);
  try {
    const prepared = await prepareFor(frames, settings, running, control);
    let { request } = prepared.pilot;
    const measure: Measure = (asked) => {
      request = asked;
      return prepared.measure(asked);
    };
    const result = await fitPrepared({ ...prepared, measure }, settings, running, control);
    // What one sample has reached is no result for all.
    signal?.throwIfAborted();
    return { prepared, result: { name, ...result }, request };
  } catch (error) {
    throw error instanceof InputError ? new InputError(inSample(name, error.message)) : error;
  }
}
