/** The pair term that a sample supports. */

import { type Basis, type Break, basisOf, splinesAt } from '../../models/basis.js';
import { evenly } from '../../models/potential.js';
import type { PairTerm } from '../../models/term.js';
import { positionCount } from '../frames/frames.js';
import { chooseKnots, withJumps } from './knots.js';
import { countPairs, type PairHistogram } from './pair-histogram.js';
import { PLAN } from './plan-constants.js';
import { shellsOf, widening } from './profile.js';
import type { Range } from './request.js';
import type { Runner } from './runner.js';
import type { PairSample, Sample } from './sample.js';
import { pairBlur } from './sample.js';

/** Shells end at the edges of bins, so these must be finer than the narrowest shell, in the wall. */
const BINS = 8192;
/** Many to each knot interval, so that detail between knots can show. Those with too few pairs are merged. */
const SHELLS = 512;

/** Pairs are counted again only for a longer reach. */
const counted = new WeakMap<PairSample, PairHistogram>();

export async function histogramOf(
  { pairs, regions = [] }: Sample,
  n: number,
  reach: number,
  run: Runner,
): Promise<PairHistogram> {
  const { frames } = pairs[n];
  const known = counted.get(pairs[n]);
  if (known && known.radius >= reach) return known;
  const positions = Math.max(
    PLAN.positionsForKnots.positions / (frames.only?.rarer ?? 1),
    PLAN.positionsForKnots.share * positionCount(frames),
  );
  const histogram = await countPairs(frames, reach, run, regions, { positions, bins: BINS });
  counted.set(pairs[n], histogram);
  return histogram;
}

/** Pair term `n`, with knots to suit the data and any `known` jumps, and the potential of mean force as a first guess at it. */
export async function pairTermOf(
  sample: Sample,
  n: number,
  { minDistance, cutoff, reach }: Range,
  run: Runner,
  known: Break[] = [],
): Promise<{ term: PairTerm; meanForce(r: number): number }> {
  const { survey, types } = sample.pairs[n];
  const histogram = await histogramOf(sample, n, reach, run);
  // Detail is finest in the wall, and detail finer than the localisation error cannot be corrected for it.
  const finest = 1.5 * pairBlur(sample);
  const knee = Math.max(2 * (survey.contact - minDistance), 0.1 * survey.contact, 10 * finest);
  const pairs = (histogram.below(reach) - histogram.below(minDistance)) / survey.inefficiency;
  // The error of a cubic spline falls as the fourth power of its intervals, and the noise as the root of the pairs.
  const fine = Math.max(3.6 * pairs ** (1 / 8), 8) * Math.max(1, Math.log1p((reach - minDistance) / knee) / 2) ** 0.5;
  const count = Math.round(Math.max(5, Math.min(fine, (knee * Math.log1p((reach - minDistance) / knee)) / finest)));
  const kept = [minDistance, cutoff, reach];
  const knots = withJumps({ knots: widening(minDistance, reach, knee, count), kept }, []);
  const shells = shellsOf(histogram, widening(minDistance, reach, knee, SHELLS), survey.inefficiency);
  const profile = chooseKnots(
    histogram,
    shells,
    { knots, kept, finest },
    known.filter(
      ({ distance, gap }) =>
        kept.every((r) => Math.abs(r - distance) > 4 * gap) && distance > minDistance && distance < reach,
    ),
  );
  const basis = basisOf({ knots: profile.knots, jumps: profile.jumps, cutoff });
  const g = basis.nodes.map((r) => Math.exp(profile.logG(r)));
  const term: PairTerm = { kind: 'pair', size: basis.size, basis, pairs: pairsUnder(basis, histogram), g, types };
  return { term, meanForce: (r) => profile.logG(reach) - profile.logG(r) };
}

export function pairsUnder(basis: Basis, histogram: PairHistogram): number[] {
  const pairs = new Array<number>(basis.size + 2).fill(0);
  basis.knots.slice(1).forEach((end, k) => {
    const edges = evenly(basis.knots[k], end, 5);
    for (let part = 0; part < 4; part++) {
      const { first, values } = splinesAt(basis, (edges[part] + edges[part + 1]) / 2);
      const count = histogram.below(edges[part + 1]) - histogram.below(edges[part]);
      for (let i = 0; i < 4; i++) pairs[first + i] += count * values[i];
    }
  });
  return pairs.slice(0, basis.size);
}
