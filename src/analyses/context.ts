import type { Control } from '../base/progress.js';
import type { Runner } from '../measure/runner.js';

/** What every stage needs besides its data: a way to make passes, to report progress and to be stopped. */
export interface Context extends Control {
  run: Runner;
}

/** Undefined if the work is stopped. */
export function unlessStopped<T>(work: Promise<T>, { signal }: Control): Promise<T | undefined> {
  return work.catch((error) => {
    if (signal?.aborted) return undefined;
    throw error;
  });
}
