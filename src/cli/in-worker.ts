import { Worker } from 'node:worker_threads';
import { InputError } from '../base/errors.js';
import type { Control } from '../base/progress.js';
import { threadFailed } from '../base/threads.js';

/** Milliseconds that an aborted worker has to hand back its best result. */
const GRACE = 750;

export type WorkerMessage =
  | { kind: 'event'; event: unknown }
  | { kind: 'result'; result: unknown }
  | { kind: 'error'; name: string; message: string; stack?: string };

/**
 * Calls `run(input, control)`, exported by the module at `url`, in a thread of its own. A worker too busy to answer an
 * abort is ended, and the call rejects with an AbortError.
 */
export function inWorker<Event, Result>(
  url: URL,
  input: unknown,
  { onProgress, signal }: Control<Event>,
  { stdin = false } = {},
): Promise<Result> {
  const worker = new Worker(new URL('./job-worker.js', import.meta.url), {
    workerData: { url: url.href, input },
    stdin,
  });
  if (worker.stdin) process.stdin.pipe(worker.stdin);
  let timer: NodeJS.Timeout | undefined;
  return new Promise<Result>((resolve, reject) => {
    signal?.addEventListener('abort', () => {
      worker.postMessage('abort');
      timer = setTimeout(() => reject(signal.reason), GRACE).unref();
    });
    worker.on('error', (error: NodeJS.ErrnoException) =>
      reject(error.code?.startsWith('ERR_WORKER') ? threadFailed(error) : error),
    );
    worker.on('exit', (status) => reject(threadFailed({ code: `exit status ${status}` })));
    worker.on('message', (message: WorkerMessage) => {
      if (message.kind === 'event') onProgress?.(message.event as Event);
      else if (message.kind === 'result') resolve(message.result as Result);
      else if (message.name === 'InputError') reject(new InputError(message.message));
      else reject(Object.assign(new Error(message.message), { name: message.name, stack: message.stack }));
    });
  }).finally(() => {
    clearTimeout(timer);
    if (stdin) process.stdin.destroy();
    void worker.terminate();
  });
}
