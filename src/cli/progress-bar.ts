import type { StageEvent } from '../base/progress.js';
import { plain } from '../present/plain.js';
import { beforeEnding } from './ending.js';
import { isLive } from './terminal.js';

/** Milliseconds between redrawn bars, and between plain lines in a log. */
const REDRAW_INTERVAL = 100;
/** Milliseconds between lines in a log, where none can be overwritten. */
const LOG_INTERVAL = 10_000;
const BAR_WIDTH = 24;

const percentOf = (fraction: number): number => Math.floor(100 * Math.min(Math.max(fraction || 0, 0), 1));

export function barOf(fraction: number): string {
  const percent = percentOf(fraction);
  return `${'█'.repeat(Math.round((BAR_WIDTH * percent) / 100)).padEnd(BAR_WIDTH, '░')} ${String(percent).padStart(3)}%`;
}

/**
 * Runs work while showing its stage events on stderr; other events are ignored. A terminal gets a bar, which is gone
 * when the work ends. A pipe, CI and `--json` get a plain line every ten seconds.
 */
export async function withProgressBar<T>(
  { json }: { json?: boolean },
  work: (onProgress: (event: { type: string }) => void) => T | Promise<T>,
): Promise<T> {
  const live = !json && isLive(process.stderr);
  let shownAt = performance.now();
  let drawn = false;
  const erase = (): void => {
    if (drawn) process.stderr.write('\r\x1b[K');
  };
  const forget = beforeEnding(erase);
  try {
    return await work((event) => {
      if (event.type !== 'stage' || performance.now() - shownAt < (live ? REDRAW_INTERVAL : LOG_INTERVAL)) return;
      shownAt = performance.now();
      const { stage, fraction } = event as StageEvent;
      if (live) {
        const line = `${barOf(fraction)} ${plain(stage)}`;
        process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
        drawn = true;
      } else {
        process.stderr.write(`${plain(stage)}: ${percentOf(fraction)}%\n`);
      }
    });
  } finally {
    forget();
    erase();
  }
}
