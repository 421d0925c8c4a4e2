/** The weights that a pass gives the test particles. */

import type { Basis } from '../../models/basis.js';
import { evenly, type Potential } from '../../models/potential.js';
import type { PairTerm } from '../../models/term.js';
import { positionCount } from '../frames/frames.js';
import { PLAN } from './plan-constants.js';
import type { Sample } from './sample.js';
import { pairBlur, seenBy } from './sample.js';
import type { Ramp, Taper, Weighting } from './weighting.js';

/**
 * The tapers of each pair term. A pair of types that is too rare to be fitted has an unknown energy, so its particles count
 * only while they are out of each other's reach.
 */
export function tapersOf(
  sample: Sample,
  terms: PairTerm[],
  own: (sample: Sample, basis: Basis, index: number) => Taper[],
): Taper[] {
  const reach = Math.max(...terms.map(({ basis }) => basis.cutoff));
  return [
    ...terms.flatMap(({ basis, types }, n) => own(seenBy(sample, n), basis, n).map((taper) => ({ ...taper, types }))),
    ...sample.rarePairs.map((types) => ({ inner: 0.85 * reach, outer: reach, types })),
  ];
}

export function weightingFor({ frames, survey, flags, regions }: Sample, margin: number, cutoff = margin): Weighting {
  const positions = positionCount(frames);
  // Large particles reach farther.
  const [edge, clear] = [margin, cutoff].map((length) => length + 2 * (frames.gaps?.largest ?? 0));
  const shaded = ((2 * (survey.closePairs?.count ?? 0)) / positions) * ((2 * survey.pairsBelow(cutoff)) / positions);
  return {
    edge: { inner: edge, outer: edge + PLAN.edgeRamp * Math.min(survey.contact, cutoff) },
    clearance: { inner: clear, outer: clear + PLAN.edgeRamp * Math.min(survey.contact, cutoff) },
    shadow: shaded > 0 && shaded < PLAN.affordableShadow ? { inner: 0.8 * cutoff, outer: cutoff } : undefined,
    flags,
    regions,
  };
}

/** A move may neither start nor end inside the inner limit, or where a jump may lie. */
export function moveTapers(sample: Sample, { knots: [minDistance], jumps }: Basis): Taper[] {
  const core = blurred({ inner: minDistance, outer: minDistance * (1 + 1e-12) }, sample);
  return [core, ...jumps.map(({ distance, gap }) => ({ centre: distance, inner: gap, outer: gap * (1 + 1e-9) }))];
}

/** A force is not defined at the core or at a jump, so the weight of its conditions falls smoothly to zero there. */
export function forceTapers(sample: Sample, minDistance: number, cutoff: number, jumps: Basis['jumps'] = []): Taper[] {
  const { frames, survey } = sample;
  const width = PLAN.wallRamp * Math.min(cutoff - minDistance, survey.contact);
  const inner = minDistance;
  const below = survey.pairsBelow(inner);
  const sampled = survey.distanceOf(
    below + Math.max(PLAN.pairsInRamp * survey.inefficiency, 2 * (below - (survey.closePairs?.count ?? 0))),
  );
  // At the foot of a smooth wall the density of pairs fades by itself, and a wide ramp would hide the steepest forces.
  const fading = !survey.hardCore && below < PLAN.pairsInRamp * survey.inefficiency;
  const crowded = survey.distanceOf(below + PLAN.crowdedRamp * positionCount(frames));
  const outer = Math.min(Math.max(inner + (fading ? 0 : width), sampled), crowded, inner + 0.4 * (cutoff - inner));
  const core = blurred({ inner, outer: Math.max(outer, inner + (crowded > inner ? width / 8 : width)) }, sample);
  return [
    core,
    ...jumps.map(({ distance, gap }) => {
      const pairs = survey.pairsBelow(distance + width) - survey.pairsBelow(distance - width);
      return {
        centre: distance,
        inner: gap,
        outer: gap + width * Math.min(1, (PLAN.crowdedRamp * positionCount(frames)) / pairs),
      };
    }),
  ];
}

/**
 * The temperatures' further weight rises from 0 where u = 4 to 1 where u = 1. In a dense sample most neighbours are
 * closer than that, so the ramp is moved inward until it spares most particles.
 */
export function temperatureCore(sample: Sample, minDistance: number, potential: Potential): Ramp {
  const { frames, survey } = sample;
  const distances = evenly(minDistance, potential.cutoff, 1000);
  const below = survey.pairsBelow(minDistance);
  const where = (energy: number, pairsPerParticle: number): number =>
    Math.min(
      distances.find((r) => potential.energy(r) <= energy) ?? minDistance,
      Math.max(minDistance, survey.distanceOf(below + pairsPerParticle * positionCount(frames))),
    );
  const [inner, outer] = [where(4, 0.005), where(1, PLAN.crowdedRamp)];
  if (outer <= minDistance) return { inner, outer };
  return blurred(
    { inner, outer: Math.max(outer, inner + 0.02 * Math.min(potential.cutoff - minDistance, survey.contact)) },
    sample,
  );
}

/** The correction for noise needs ramps that are smooth on the scale of that noise. */
function blurred({ inner, outer }: Ramp, sample: Sample): Ramp {
  return { inner, outer: Math.max(outer, inner + 5 * pairBlur(sample)) };
}
