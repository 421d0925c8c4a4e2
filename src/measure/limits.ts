/** The ranges within which a search may choose. */

import { evenly } from '../../models/potential.js';
import { ESTIMATE } from '../../search/estimate-constants.js';
import type { Frames } from '../frames/frames.js';
import { densityOf, positionCount, spacingOf } from '../frames/frames.js';
import { measuresOf } from '../frames/window/outline.js';
import { blindFaces, boxOf, heightsOf, type Window } from '../frames/window/window.js';
import { PLAN } from './plan-constants.js';
import type { Limits, PairSample, Sample } from './sample.js';
import type { Survey } from './survey.js';
import { innerLimitOf } from './survey.js';
import { SURVEY } from './survey-constants.js';

/** `exact` says that no correction will move the positions. */
export function limitsOf(frames: Frames, survey: Survey, exact: boolean, fixedMinDistance?: number): Limits {
  const { contact, inefficiency, closePairs } = survey;
  const spacing = spacingOf(frames);
  const minDistance = fixedMinDistance ?? innerLimitOf(survey, exact);
  // About a hundred neighbours, which a pass can still afford.
  const longestRange = Math.min(
    survey.longestRange,
    Math.max(4 * contact, 2 * minDistance, spacing * (frames.dimension === 2 ? 6 : 3)),
  );
  const interacting = Math.max(1, survey.pairsBelow(1.5 * contact) - (closePairs?.count ?? 0));
  const share = Math.max(
    SURVEY.pilotSize.pairs / interacting,
    SURVEY.pilotSize.positions / positionCount(frames),
    SURVEY.pilotSize.share,
  );
  return {
    pilotShare: share > 0.6 ? 1 : 1 / Math.round(1 / share),
    minDistance,
    lowerable: fixedMinDistance === undefined && exact && !closePairs && !survey.hardCore,
    firstRange: Math.min(longestRange, Math.max(3 * contact, 1.5 * minDistance, Math.min(1.2 * spacing, 6 * contact))),
    shortestRange: Math.min(longestRange, 1.5 * Math.max(contact, minDistance)),
    longestRange,
    negligibleEnergy: SURVEY.negligibleEnergy / Math.sqrt(interacting / inefficiency),
  };
}

/** The limits that suit several samples at once. */
export function commonLimits(
  pairs: PairSample[],
): Pick<Limits, 'minDistance' | 'firstRange' | 'shortestRange' | 'longestRange' | 'negligibleEnergy'> {
  const each = (name: Exclude<keyof Limits, 'lowerable'>): number[] => pairs.map(({ limits }) => limits[name]);
  // That a sample has no pairs where another has some is evidence, unless its closest ones were left out as false.
  const censored = each('minDistance').filter((_, k) => pairs[k].survey.closePairs);
  const longestRange = Math.min(...each('longestRange'));
  return {
    minDistance: Math.max(Math.min(...each('minDistance')), ...censored),
    firstRange: Math.min(longestRange, Math.max(...each('firstRange'))),
    shortestRange: Math.min(longestRange, Math.max(...each('shortestRange'))),
    longestRange,
    // It goes as one over the root of the independent pairs.
    negligibleEnergy: 1 / Math.hypot(...each('negligibleEnergy').map((energy) => 1 / energy)),
  };
}

/**
 * The inner limit for a parametric curve. That no pair comes closer says as much about a steep wall as the closest pairs do. But it says nothing where a hard core
 * cuts the wall short, and then the curve expects many more.
 */
export function innerLimitFor({ frames, survey, limits }: PairSample, energy: (r: number) => number): number {
  const closest = limits.minDistance;
  if (!limits.lowerable) return closest;
  const lowest = evenly(closest, closest / 2, 200).find(
    (r) => energy(r) > energy(closest) + ESTIMATE.belowClosestPair.energy,
  );
  if (lowest === undefined) return closest;
  const weight = (from: number, to: number): number =>
    evenly(from, to, 50).reduce(
      (sum, r) => sum + Math.exp(energy(closest) - energy(r)) * r ** (frames.dimension - 1),
      0,
    ) *
    (to - from);
  const outer = survey.distanceOf(200 * survey.inefficiency);
  const expected =
    ((survey.pairsBelow(outer) - survey.pairsBelow(closest)) * weight(lowest, closest)) / weight(closest, outer);
  // Far too few, and the closest pair is a stray.
  return expected > 0.005 && expected < ESTIMATE.belowClosestPair.pairs * survey.inefficiency ? lowest : closest;
}

/** The area of the boundary beyond which particles are unseen, over the volume. */
function blindSurface(window: Window): number {
  const heights = heightsOf(window);
  const [x, y, z = 0] = blindFaces(window).map((blind, axis) => blind.filter(Boolean).length / heights[axis]);
  if (!window.outline) return x + y + z;
  const { perimeter, area } = measuresOf(window.outline, boxOf(window));
  return perimeter / area + z;
}

/**
 * A particle at a depth d from an open face misses the mean energy E(d) = n ∫ |u| dV over the cap beyond that face.
 * The margin is the least depth, from the wall on, beyond which Σ E² over the particles is harmless.
 */
export function marginFor({ frames, pairs }: Sample, n: number, bound: (r: number) => number, cutoff: number): number {
  const { survey, limits } = pairs[n];
  const least = Math.min(Math.max(survey.contact, limits.minDistance), cutoff);
  const { window, dimension } = frames;
  const faces = blindSurface(window);
  const perDepth = (faces * positionCount(frames)) / survey.inefficiency;
  const depths = evenly(cutoff, least, 60);
  const step = depths[0] - depths[1];
  const [bounds, density] = [depths.map(bound), densityOf(frames)];
  let chiSquared = 0;
  for (const [k, depth] of depths.entries()) {
    let missed = 0;
    for (let i = 0; i < k; i++) {
      const r = depths[i];
      missed += density * bounds[i] * step * 2 * r * (dimension === 2 ? Math.acos(depth / r) : Math.PI * (r - depth));
    }
    chiSquared += perDepth * step * missed ** 2;
    if (chiSquared > PLAN.marginChiSquared) return depths[k - 1];
  }
  return faces > 0 ? least : cutoff;
}
