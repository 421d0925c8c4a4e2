/** Where g(r) rises from zero. */
import type { PairCorrelation } from './pair-correlation.js';

/** Whether g is known well enough in a bin for −ln g to be neither biased nor skewed. */
export function isPrecise({ g, error }: PairCorrelation, bin: number): boolean {
  return (error[bin] ?? Infinity) < 0.3 * g[bin];
}

/** The bin at which g rises past ½ and stays there, as it does not after a peak of dimers. */
export function edgeIndex({ r, g }: PairCorrelation): number {
  const stays = (bin: number): boolean => g.every((value, j) => j < bin || r[j] > 1.25 * r[bin] || value >= 0.5);
  return Math.max(
    0,
    g.findIndex((value, bin) => value >= 0.5 && stays(bin)),
  );
}

/** The innermost bin of the wall: going in from the edge, the last in which g is precise and still falling. */
export function wallIndex(correlation: PairCorrelation): number {
  const { g } = correlation;
  let bin = edgeIndex(correlation);
  while (bin > 0 && isPrecise(correlation, bin - 1) && g[bin - 1] < Math.min(0.5, 1.5 * g[bin])) bin--;
  return bin;
}
