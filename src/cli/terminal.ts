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
