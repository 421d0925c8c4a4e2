import type { Control, StageEvent } from '../base/progress.js';

/** Reports progress, lets other work run now and then, and throws if the caller has asked to stop. */
export type Pace = (stage: string, fraction: number) => Promise<void>;

/** Milliseconds of work between pauses. */
const INTERVAL = 40;

export function paceOf({ onProgress, signal }: Control<StageEvent>): Pace {
  let paused = performance.now();
  return async (stage, fraction) => {
    onProgress?.({ type: 'stage', stage, fraction });
    if (performance.now() - paused > INTERVAL) {
      await new Promise((resolve) => (globalThis.setImmediate ?? setTimeout)(resolve));
      paused = performance.now();
    }
    signal?.throwIfAborted();
  };
}
