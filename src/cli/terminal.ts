/** The fewest lines in which the dashboard's last picture still shows its charts. */
export const SMALLEST_PICTURE = 9;

/** Whether a stream may be drawn on: a capable terminal, outside CI. */
export function isLive(stream: NodeJS.WriteStream): boolean {
  const { CI, CONTINUOUS_INTEGRATION, TERM } = process.env;
  const inCi = [CI, CONTINUOUS_INTEGRATION].some((value) => value !== undefined && !['0', 'false'].includes(value));
  return stream.isTTY === true && TERM !== 'dumb' && !inCi;
}

/** The width at which to wrap text for a stream. */
export function widthOf(stream: NodeJS.WriteStream): number {
  return Math.min(Math.max(stream.columns || 100, 40), 120);
}

/**
 * Runs work that Ctrl-C asks to stop, so that it can return what it has or remove what it began. A second Ctrl-C ends
 * the process.
 */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  process.once('SIGINT', stop);
  try {
    return await work(controller.signal);
  } finally {
    process.off('SIGINT', stop);
  }
}
