import { InputError } from '../base/errors.js';
import { sum } from '../base/numbers.js';
import type { Control } from '../base/progress.js';
import { type Pool, startPool } from '../base/threads.js';
import { allocate, expectFrames, type Frames, positionCount } from '../frames/frames.js';
import { divide, doNextTask, type Job, type Pass, taskCount } from './pass.js';

/** Each further thread must have this many positions to work on, to repay its start. */
const POSITIONS_PER_THREAD = 250_000;

/** Smaller data get so many threads once their passes have taken this long, as with a correction. */
const LONG_WORK = { milliseconds: 3000, threads: 4 };

/** How long the calling thread works before it lets events through, in milliseconds. */
const BREATH = 30;

/** Runs a pass to its end, and reports progress under the name of `stage`. Rejects if the signal is aborted. */
export type Runner = (stage: string, pass: Pass) => Promise<void>;

/** Lends `use` a runner, with worker threads if the data are large enough, and stops them afterwards. */
export async function withRunner<T>(
  frames: Frames,
  control: Control & { threads?: number },
  use: (run: Runner) => Promise<T>,
): Promise<T> {
  expectFrames(frames);
  // The calling thread works too, so the pool is one short of the threads.
  const start = (useful: number): Promise<Pool | undefined> =>
    startPool('pass', control.threads, (allowed) => Math.min(useful, allowed) - 1);
  const useful = Math.floor(positionCount(frames) / POSITIONS_PER_THREAD);
  let pool = useful > 1 ? await start(useful) : undefined;
  let [tried, spent] = [useful > 1, 0];
  try {
    return await use(async (stage, pass) => {
      if (!tried && spent > LONG_WORK.milliseconds) [tried, pool] = [true, await start(LONG_WORK.threads)];
      const before = performance.now();
      await runPass(stage, pass, control, pool);
      spent += performance.now() - before;
    });
  } finally {
    await pool?.destroy();
  }
}

async function runPass(stage: string, pass: Pass, { onProgress, signal }: Control, pool?: Pool): Promise<void> {
  signal?.throwIfAborted();
  const workers = pool?.size ?? 0;
  const job: Job = { pass, ...(pass.division ?? divide(pass, workers + 1)), next: allocate(Int32Array, 1) };
  const helping = Promise.allSettled(Array.from({ length: workers }, () => pool?.run<number | string>(job)));
  onProgress?.({ type: 'stage', stage, fraction: 0 });
  let left = taskCount(job);
  try {
    let breathed = performance.now();
    for (let task = doNextTask(job); task >= 0; task = doNextTask(job)) {
      left--;
      if (performance.now() - breathed < BREATH) continue;
      onProgress?.({ type: 'stage', stage, fraction: (task + 1) / taskCount(job) });
      await breathe();
      signal?.throwIfAborted();
      breathed = performance.now();
    }
  } finally {
    Atomics.store(job.next, 0, taskCount(job));
    // A thread that took no task may still be starting.
    if (left > 0) await helping;
  }
  if (left > 0) expectDone(left, await helping);
  onProgress?.({ type: 'stage', stage, fraction: 1 });
  await breathe();
}

/** A thread that failed before it took a task does no harm: the others did its share. */
function expectDone(tasks: number, outcomes: PromiseSettledResult<number | string | undefined>[]): void {
  const replies = outcomes.map((outcome) => (outcome.status === 'fulfilled' ? outcome.value : undefined));
  if (sum(replies.filter((reply) => typeof reply === 'number')) === tasks) return;
  const refusal = replies.find((reply) => typeof reply === 'string');
  throw refusal ? new InputError(refusal) : outcomes.find((outcome) => outcome.status === 'rejected')?.reason;
}

/** Lets timers, signals and messages be handled. */
function breathe(): Promise<void> {
  return new Promise((resolve) => (typeof setImmediate === 'function' ? setImmediate(resolve) : setTimeout(resolve)));
}
