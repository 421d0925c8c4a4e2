import type { Frames } from '../../frames/frames.js';
import { typePairs, typeShares } from '../../frames/labels.js';
import {
  measurePairCorrelation,
  type PairCorrelation,
  type PairCorrelationRequest,
} from '../../measure/pair-correlation.js';
import type { Runner } from '../../measure/runner.js';
import { measurePartials } from '../structure/partials.js';

export interface Correlation extends PairCorrelation {
  /** Empty names where types are pooled. */
  types: [string, string];
  /** Of all pairs. */
  share: number;
}

/** g(r) of all pairs together, or else of each pair of types. */
export async function measureCorrelations(
  frames: Frames,
  request: PairCorrelationRequest,
  byType: boolean,
  run: Runner,
): Promise<Correlation[]> {
  const pooled = await measurePairCorrelation(frames, request, run);
  if (!byType) return [{ ...pooled, types: ['', ''], share: 1 }];
  const shares = typePairs(typeShares(frames));
  return (await measurePartials(frames, request, run)).map(({ types, g, error }, n) => ({
    types,
    share: shares[n].share,
    r: pooled.r,
    g: g.map((value) => value ?? 0),
    error,
  }));
}
