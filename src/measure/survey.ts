import { type Curve, evenly } from '../../models/potential.js';
import type { Scope } from '../../search/request.js';
import { InputError } from '../base/errors.js';
import { lengthText } from '../base/units.js';
import { type Core, findCore } from '../diagnose/core.js';
import { type Frames, longestDistance, positionCount, spacingOf } from '../frames/frames.js';
import { heightsOf, type Window } from '../frames/window.js';
import { countPairs, type PairHistogram } from './pair-histogram.js';
import type { Runner } from './runner.js';

/** The pair distances, and what they say about the scales of the problem before any potential is known. */
export interface Survey extends Core {
  /** The number of pairs closer than r, in all the data. Exact for close pairs, and from a subset far out. */
  pairsBelow(r: number): number;
  /** The inverse, up to the distance that takes in half a neighbour per particle. */
  distanceOf(pairs: number): number;
  /** The width of a bin: distances from `distanceOf` are upper bounds, by up to this. */
  resolution: number;
  /** The distance at which particles meet: the wall, or without one half the mean spacing. */
  contact: number;
  /** The longest range that leaves a fair part of the window, and the longest that leaves any. */
  windowLimit: number;
  longestCutoff: number;
}

/** The positions that a first look at g(r) needs. */
const FIRST_LOOK = 20_000;

/** The pairs that must be closer than the inner limit, so that the force is sampled from there on. */
const PAIRS_BELOW_LIMIT = 20;

/** With fewer pairs than this within the first rise of g(r), nothing can be said. */
const FEWEST_PAIRS = 60;

/** The longest range that leaves a fair part of the window. */
export function windowLimitOf({ window, windows = [window] }: Frames): number {
  const limit = (each: Window): number =>
    Math.min(...heightsOf(each).map((height, axis) => height * (each.periodic[axis] ? 0.49 : 0.25)));
  return windows.reduce((shortest, each) => Math.min(shortest, limit(each)), Infinity);
}

export async function surveyPairs(frames: Frames, run: Runner, regions: number[][] = []): Promise<Survey> {
  const positions = positionCount(frames);
  const spacing = spacingOf(frames);
  const windowLimit = windowLimitOf(frames);
  const wide = await countPairs(frames, Math.min(1.5 * spacing, 2 * windowLimit), run, regions, FIRST_LOOK);
  const top = Math.min(wide.distanceOf(0.25 * positions), wide.radius);
  // In a very dilute sample the core is a small part of that, and needs finer bins.
  const radius = Math.min(top, 8 * (findCore(wide, top).wall ?? top));
  const close = await countPairs(frames, radius, run, regions);
  const core = findCore(close, radius);
  if (wide.below(wide.radius) / core.repeats < FEWEST_PAIRS) {
    throw new InputError(
      `Too few close pairs: ${Math.round(wide.below(wide.radius))} within ${lengthText(wide.radius, frames)}` +
        `${core.repeats > 1 ? ', in frames that nearly repeat' : ''}. A fit needs hundreds of independent ones. ` +
        (regions.length > 0
          ? 'Exclude less with --exclude-region, or record more frames.'
          : 'Record more frames, a longer run or a denser sample.'),
    );
  }
  return {
    ...core,
    pairsBelow: (r) => close.below(r) + (r > radius ? farPairs(wide, r, frames.dimension) - wide.below(radius) : 0),
    distanceOf: (pairs) => close.distanceOf(pairs),
    resolution: close.binWidth,
    contact: core.wall ?? spacing / 2,
    windowLimit,
    longestCutoff: longestDistance(frames),
  };
}

/** Beyond the histogram, pairs are taken to go on in proportion to the volume. */
function farPairs(wide: PairHistogram, r: number, dimension: number): number {
  return wide.below(r) * Math.max(1, r / wide.radius) ** dimension;
}

/** The ranges within which the search may choose. `exact` says that no correction will move the positions. */
export function scopeOf(frames: Frames, survey: Survey, exact: boolean, fixedMinDistance?: number): Scope {
  const { contact, repeats, closePairs, windowLimit } = survey;
  const spacing = spacingOf(frames);
  const falsePairs = closePairs ? survey.pairsBelow(closePairs.distance) : 0;
  const minDistance = (share: number): number => {
    const sampled = survey.distanceOf(falsePairs + PAIRS_BELOW_LIMIT * Math.max(repeats, 1 / share));
    return fixedMinDistance === undefined || share < 1
      ? Math.max(sampled, closePairs?.clearFrom ?? 0, fixedMinDistance ?? 0)
      : fixedMinDistance;
  };
  const inner = minDistance(1);
  // About a hundred neighbours, which a pass can still afford.
  const longestRange = Math.min(
    windowLimit,
    Math.max(4 * contact, 2 * inner, spacing * (frames.dimension === 2 ? 6 : 3)),
  );
  const interacting = Math.max(1, survey.pairsBelow(1.5 * contact) - falsePairs);
  const positions = positionCount(frames);
  const share = Math.max(12_000 / interacting, 20_000 / positions, 1 / 16);
  return {
    pilotShare: share > 0.6 ? 1 : 1 / Math.round(1 / share),
    minDistance,
    innermost: (curve) =>
      fixedMinDistance ?? (closePairs || !exact ? inner : belowClosestPair(curve, survey, inner, frames.dimension)),
    firstRange: Math.min(longestRange, Math.max(3 * contact, 1.5 * inner, Math.min(1.2 * spacing, 6 * contact))),
    longestRange,
    diluteRange: Math.min(spacing, longestRange),
    negligibleEnergy: 0.15 / Math.sqrt(interacting / repeats),
  };
}

/**
 * The closest pairs say the most about a steep wall, so a parametric fit keeps them all if the curve predicts the very
 * closest about right. It does not where a hard core cuts the wall short, or where a false pair lies inside it.
 */
function belowClosestPair(curve: Curve, survey: Survey, inner: number, dimension: number): number {
  const closest = survey.distanceOf(0.5) - survey.resolution;
  if (closest < inner / 2) return inner;
  const weight = (from: number, to: number): number =>
    evenly(from, to, 50).reduce(
      (sum, r) => sum + Math.exp(curve.energy(inner) - curve.energy(r)) * r ** (dimension - 1),
      0,
    ) *
    (to - from);
  const outer = survey.distanceOf(10 * survey.pairsBelow(inner));
  const perWeight = (survey.pairsBelow(outer) - survey.pairsBelow(inner)) / weight(inner, outer);
  const expected = perWeight * weight(Math.max(closest / 2, closest - 5 * (outer - closest)), closest);
  return expected > 0.005 && expected < 5 * survey.repeats ? closest - survey.resolution : inner;
}
