import type { Tinypool } from 'tinypool';

/**
 * Starts worker threads on the module at `file`. `count` is given the threads allowed, by default all cores, and says
 * how many to start. Undefined if that is none, or if there can be none.
 */
export async function startPool(
  file: URL,
  threads: number | undefined,
  count: (allowed: number) => number,
): Promise<Tinypool | undefined> {
  // Run from TypeScript source, as in tests, there is no compiled worker to load.
  if (threads === 1 || typeof process === 'undefined' || !import.meta.url.endsWith('.js')) return undefined;
  const size = count(threads ?? (await import('node:os')).availableParallelism());
  if (size < 1) return undefined;
  const { Tinypool } = await import('tinypool');
  return new Tinypool({ filename: file.href, minThreads: size, maxThreads: size, execArgv: [] });
}
