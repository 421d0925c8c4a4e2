/** Looks for defects as `pairfit inspect` does. That takes as long as a fit, so nothing waits for it. */
import { INSPECT_OPTIONS, type InspectResult } from '../analyses/inspect.js';
import { pickOptions } from '../base/options.js';
import type { Frames } from '../frames/frames.js';
import { type Fault, faultOf } from './fault.js';
import { runAlone } from './helper.js';
import type { Settings } from './settings.js';

/** It has neither field while it is under way. */
export interface Inspection {
  result?: InspectResult;
  fault?: Fault;
}

const keyOf = (settings: Settings): string => JSON.stringify(pickOptions(INSPECT_OPTIONS, settings));

export class Inspector {
  #last: (Inspection & { frames: Frames; key: string; stop: AbortController }) | undefined;

  constructor(private readonly onEnd: () => void) {}

  of(frames: Frames | undefined, settings: Settings): Inspection | undefined {
    const last = this.#last;
    return last && last.frames === frames && last.key === keyOf(settings) ? last : undefined;
  }

  async start(frames: Frames, settings: Settings): Promise<void> {
    if (this.of(frames, settings)) return;
    this.cancel();
    const stop = new AbortController();
    const mine = { frames, key: keyOf(settings), stop };
    this.#last = mine;
    const options = pickOptions(INSPECT_OPTIONS, settings);
    const found = await runAlone('inspect', { frames, options }, { signal: stop.signal }).then(
      (result) => ({ result }),
      (error) => ({ fault: faultOf(error) }),
    );
    if (stop.signal.aborted) return;
    Object.assign(mine, found);
    this.onEnd();
  }

  /** Ends one that is under way. */
  cancel(): void {
    if (this.#last?.result || this.#last?.fault) return;
    this.#last?.stop.abort();
    this.#last = undefined;
  }
}
