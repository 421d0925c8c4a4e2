import type { FitResult } from '../result.js';

export interface Rank {
  model: string;
  status: FitResult['verdict']['status'];
  pValue: number | null;
  /** How many were fitted; null for the spline, where the data decide. */
  freeParameters: number | null;
}

const ORDER: Rank['status'][] = ['consistent', 'undetermined', 'inconsistent'];

/**
 * The best model first. Each is tested on conditions of its own range, so their χ² cannot be subtracted. Of those that
 * pass, the one with the fewest parameters says the most; those that fail are ordered by χ² for each degree of freedom.
 */
export function rank(fits: readonly FitResult[], sizes: readonly (number | undefined)[]): Rank[] {
  const keyed = fits.map(({ model, verdict: { status, pValue, chiSquared = 0, degreesOfFreedom = 1 } }, k) => ({
    entry: { model, status, pValue, freeParameters: sizes[k] ?? null },
    key: [
      ORDER.indexOf(status),
      status === 'inconsistent' ? chiSquared / degreesOfFreedom : (sizes[k] ?? Infinity),
      -(pValue ?? 0),
    ],
  }));
  return keyed.sort((a, b) => a.key.map((each, k) => each - b.key[k]).find(Boolean) ?? 0).map(({ entry }) => entry);
}
