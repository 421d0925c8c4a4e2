import { locatedCsv } from '../formats/located-csv.js';
import { describeComparison } from '../present/comparison-summary.js';
import type { FitEvent } from '../present/dashboard/fit-board.js';
import { describeFit, type Truth } from '../present/fit-summary.js';
import { describeSeries } from '../present/series-rows.js';
import { type FitJob, type FitOutcome, type LocatedEvent, run } from './fit-job.js';
import { commandLine, deliver, type OutputOptions } from './output.js';
import { watch } from './watch.js';

export const FIT_FILES = "each curve as CSV, report.html and its figures, and a film's positions.csv";

/** Runs a job where the user can follow it, then prints and saves its result. */
export async function runFit(title: string, job: FitJob, output: OutputOptions, truth?: Truth): Promise<void> {
  const files = 'files' in job.source ? job.source.files : [];
  const isSeries = job.separate !== undefined && job.separate !== 'none';
  const wanted = output.out === undefined || isSeries ? job : { ...job, options: { ...job.options, structure: true } };
  const readsStdin = files.includes('-') && !process.stdin.isTTY;
  const positions: Record<string, Iterable<Uint8Array>> = {};
  const { result, picture } = await watch<FitEvent, FitOutcome>(
    output,
    async () => new (await import('../present/dashboard/fit-board.js')).FitBoard(title, truth),
    async ({ onProgress, signal }, live) => {
      const control = {
        signal,
        onProgress(event: FitEvent | LocatedEvent) {
          if (event.type !== 'located') return onProgress?.(event);
          const { located, sample } = event;
          positions[`positions${sample ? `-${sample}` : ''}.csv`] = locatedCsv(located.positions, located.locator);
        },
      };
      // A read that waits for more input would otherwise never see the abort.
      if (readsStdin) control.signal?.addEventListener('abort', () => process.stdin.destroy());
      if (!live) return run(wanted, control);
      const { inWorker } = await import('./in-worker.js');
      return inWorker(new URL('./fit-job.js', import.meta.url), wanted, control, { stdin: readsStdin });
    },
  );
  await deliver(result, output, {
    picture,
    describe: (width) =>
      'fits' in result
        ? describeComparison(result, width)
        : result.series
          ? describeSeries(result, width)
          : describeFit(result, { truth, width }),
    files: async () => ({
      ...positions,
      ...(await (await import('../present/fit-files.js')).fitFiles(result, { command: commandLine(), truth })),
    }),
  });
}
