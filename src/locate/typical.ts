/** An amplitude counts for no more than so many medians. */
const BRIGHTEST = 2;

/**
 * The amplitude above which lies half of the sum of their squares. Unlike the median, it hardly depends on how many faint
 * ones were included. Sorts the values.
 */
export function typicalOf(amplitudes: Float32Array): number {
  const most = BRIGHTEST * amplitudes.sort()[amplitudes.length >> 1];
  let rest = 0;
  for (let k = 0; k < amplitudes.length; k++) rest += Math.min(amplitudes[k], most) ** 2 / 2;
  let at = 0;
  for (; at < amplitudes.length - 1 && rest > Math.min(amplitudes[at], most) ** 2; at++)
    rest -= Math.min(amplitudes[at], most) ** 2;
  return amplitudes[at];
}
