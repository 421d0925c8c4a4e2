/** The positions that have been read. A file is read again only for settings of reading that it has not had. */

import { pickOptions } from '../base/options.js';
import type { Control } from '../base/progress.js';
import { positionCount } from '../frames/frames.js';
import type { LocateResult } from '../read/locate.js';
import { LOCATE_OPTIONS } from '../read/options.js';
import { faultOf } from './fault.js';
import { runAlone } from './helper.js';
import { readOptionsOf, type Settings } from './settings.js';
import type { Source } from './source.js';
import type { Opened } from './tasks/open.js';

/** Beyond the two that the screen needs, earlier readings are kept for Undo while they are this few and small. */
const [MOST_KEPT, MOST_POSITIONS_KEPT] = [16, 5_000_000];

/** Locating takes far longer than reading, so its positions are kept apart, for this many settings of each film. */
const MOST_LOCATED = 3;

export interface Reading extends Opened {
  source: Source;
  settings: Settings;
}

/** Equal for settings under which these files give the same frames. */
export function readingKey({ files }: Source, settings: Settings): string {
  return JSON.stringify([readOptionsOf(settings, files.length), settings.samples]);
}

export class Readings {
  /** The one that was needed last comes first. */
  #all: Reading[] = [];
  readonly #located = new WeakMap<Source, [key: string, LocateResult][]>();

  find(source: Source, settings: Settings): Reading | undefined {
    const key = readingKey(source, settings);
    return this.#all.find((each) => each.source === source && readingKey(source, each.settings) === key);
  }

  /** The last that gave frames. */
  lastGood(source: Source): Reading | undefined {
    return this.#all.find((each) => each.source === source && each.frames);
  }

  async read(source: Source, settings: Settings, control: Control): Promise<Reading> {
    const reading = this.find(source, settings) ?? (await this.#readAnew(source, settings, control));
    this.use(reading);
    return reading;
  }

  async #readAnew(source: Source, settings: Settings, control: Control): Promise<Reading> {
    const options = readOptionsOf(settings, source.files.length);
    const key = JSON.stringify([pickOptions(LOCATE_OPTIONS, settings), settings.samples]);
    const earlier = this.#located.get(source) ?? [];
    const located = new Map(earlier).get(key);
    const opened = await runAlone(
      'open',
      { source, options, located, samples: settings.samples === true },
      control,
    ).catch((error): Opened => ({ offer: {}, refusal: faultOf(error) }));
    if (opened.located) this.#located.set(source, [[key, opened.located], ...earlier.slice(0, MOST_LOCATED - 1)]);
    control.signal?.throwIfAborted();
    return { located, ...opened, source, settings };
  }

  /** Keeps this one longest. */
  use(reading: Reading): void {
    let [good, positions] = [0, 0];
    this.#all = [reading, ...this.#all.filter((each) => each !== reading)].filter(({ frames }, rank) => {
      if (!frames) return rank < MOST_KEPT;
      positions += positionCount(frames);
      return ++good <= 2 || (rank < MOST_KEPT && positions <= MOST_POSITIONS_KEPT);
    });
  }
}
