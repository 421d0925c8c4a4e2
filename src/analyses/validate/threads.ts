import { InputError } from '../../base/errors.js';
import { startPool } from '../../base/threads.js';
import { type Replica, type ReplicaJob, runReplica } from './replica.js';

type Job = Omit<ReplicaJob, 'index'>;

interface Request {
  replicas: number;
  threads?: number;
  signal?: AbortSignal;
}

/** Runs the replicas and hands over each as it ends. Once the signal is aborted, it returns without the rest. */
export async function runReplicas(
  job: Job,
  request: Request,
  accept: (replica: Replica, index: number) => void,
): Promise<void> {
  const { replicas, threads, signal } = request;
  // A user's model holds functions, which cannot cross threads.
  const portable = job.fits.every(({ model }) => typeof model === 'string');
  const pool = portable ? await startPool('replica', threads, (allowed) => Math.min(replicas, allowed)) : undefined;
  let next = 0;
  const lane = async (): Promise<void> => {
    while (next < replicas && !signal?.aborted) {
      const index = next++;
      const outcome = await (pool
        ? pool.run<Replica | string>({ ...job, index })
        : runReplica({ ...job, index }, signal));
      if (typeof outcome === 'string') throw new InputError(outcome);
      if (!signal?.aborted) accept(outcome, index);
    }
  };
  const { promise: aborted, stop } = whenAborted(signal);
  try {
    await Promise.race([Promise.all(Array.from({ length: pool?.size ?? 1 }, lane)), aborted]);
  } finally {
    next = replicas;
    stop();
    await pool?.destroy();
  }
}

function whenAborted(signal?: AbortSignal): { promise: Promise<void>; stop(): void } {
  const listening = new AbortController();
  const promise = new Promise<void>((resolve) => signal?.addEventListener('abort', () => resolve(), listening));
  return { promise, stop: () => listening.abort() };
}
