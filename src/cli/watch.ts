import { InputError } from '../base/errors.js';
import type { Control } from '../base/progress.js';
import type { Board } from '../present/dashboard/board.js';
import type { Watched } from './dashboard.js';
import { withProgressBar } from './progress-bar.js';
import { interruptible } from './stop-requests.js';
import { isLive } from './terminal.js';

/**
 * Runs work that the user can follow and stop: under a dashboard in a terminal, and otherwise with at most a progress
 * bar and none of the dashboard's modules. With `live`, the work must leave this thread free to draw.
 */
export async function watch<Event extends { type: string }, Result extends object>(
  { json }: { json?: boolean },
  loadBoard: () => Promise<Board<Event, Result>>,
  work: (control: Control<Event>, live: boolean) => Promise<Result>,
): Promise<Watched<Result>> {
  // Ctrl-C also ends whatever feeds this command, and input that was cut short is then not at fault.
  const attempt = (control: Control<Event>, live: boolean): Promise<Result> =>
    work(control, live).catch((error) =>
      Promise.reject((error instanceof InputError && control.signal?.reason) || error),
    );
  if (json || !isLive(process.stdout)) {
    const result = await withProgressBar({ json }, (onProgress) =>
      interruptible((signal) => attempt({ onProgress, signal }, false)),
    );
    return { result };
  }
  const [{ withDashboard }, board] = await Promise.all([import('./dashboard.js'), loadBoard()]);
  return withDashboard(board, (control) => attempt(control, true));
}
