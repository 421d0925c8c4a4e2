import { Tinypool } from 'tinypool';
import { type Pool, threadFailed } from '../base/threads.js';

/** The longest delay of a timer, in milliseconds. */
const FOR_EVER = 2 ** 31 - 1;

/**
 * Threads that each run the default export of the module at `url`. Once one has died, every job that is waiting or is
 * given later rejects. Nothing that happens to a thread ends the process.
 */
export function openPool(url: URL, size: number): Pool {
  // With a minimum, tinypool would replace a thread that cannot start, again and again, and throw where nobody can catch.
  const pool = new Tinypool({
    filename: url.href,
    minThreads: 0,
    maxThreads: size,
    idleTimeout: FOR_EVER,
    execArgv: [],
  });
  const waiting = new Set<(error: Error) => void>();
  const watched = new WeakSet<object>();
  let failure: Error | undefined;
  const fail = (cause: unknown): void => {
    failure ??= threadFailed(cause);
    for (const reject of waiting) reject(failure);
  };
  pool.on('error', fail);

  function submit(job: object): Promise<unknown> {
    try {
      return pool.run(job);
    } catch (error) {
      throw threadFailed(error);
    } finally {
      for (const thread of pool.threads.filter((each) => !watched.has(each))) {
        watched.add(thread);
        thread.on('error', fail);
        thread.on('exit', (status) => fail({ code: `exit status ${status}` }));
      }
    }
  }

  return {
    size,
    run: <Result>(job: object) =>
      new Promise<Result>((resolve, reject) => {
        if (failure) throw failure;
        (submit(job) as Promise<Result>).then(resolve, reject).finally(() => waiting.delete(reject));
        waiting.add(reject);
      }),
    async destroy() {
      // The threads end first, since tinypool throws where nobody can catch if one fails while it is being destroyed.
      await Promise.allSettled(pool.threads.map((thread) => thread.terminate()));
      // Its promise waits for ever for a thread that has already exited.
      pool.destroy().catch(() => undefined);
    },
  };
}
