/** Threads, where the platform offers them. Without, everything runs on the calling thread, with the same result. */
import { InputError } from './errors.js';

export interface Pool {
  size: number;
  run<Result>(job: object): Promise<Result>;
  destroy(): Promise<void>;
}

export interface Threads {
  cores: number;
  /** The pool may be smaller than `size`, or undefined, where there is no room for more. */
  start(worker: 'locate' | 'pass' | 'replica', size: number): Promise<Pool | undefined>;
}

let threads: Threads | undefined;

export function provideThreads(offered: Threads): void {
  threads = offered;
}

/** `count` is given the threads allowed, by default all cores, and says how many to start. Undefined if there are none. */
export async function startPool(
  worker: Parameters<Threads['start']>[0],
  allowed: number | undefined,
  count: (allowed: number) => number,
): Promise<Pool | undefined> {
  const size = threads && allowed !== 1 ? count(allowed ?? threads.cores) : 0;
  return size < 1 ? undefined : threads?.start(worker, size);
}

export function threadFailed(cause: unknown): InputError {
  const { code, message } = Object(cause) as { code?: string; message?: string };
  return new InputError(
    `A worker thread could not start or was ended (${code ?? message}), as happens under a limit on memory or on ` +
      'processes. Raise the limit, or give --threads 1.',
    { cause },
  );
}
