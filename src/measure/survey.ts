import { poissonTail } from '../../search/distributions.js';
import { JUDGE } from '../../search/judge-constants.js';
import { moreData } from '../../search/tests.js';
import { InputError } from '../base/errors.js';
import { lengthText } from '../base/units.js';
import { type Frames, longestDistance, positionCount, spacingOf } from '../frames/frames.js';
import type { Region } from '../frames/window/shape.js';
import { heightsOf, type Window, widestMargin } from '../frames/window/window.js';
import { type Core, findCore } from './core.js';
import { countPairs, type PairHistogram } from './pair-histogram.js';
import type { Runner } from './runner.js';
import { SURVEY } from './survey-constants.js';

/** The pair distances, and what they say about the scales of the problem before any potential is known. */
export interface Survey extends Core {
  /** The number of pairs closer than r, in all the data. Exact for close pairs, and from a subset far out. */
  pairsBelow(r: number): number;
  /** The inverse, up to the distance that takes in half a neighbour per particle. */
  distanceOf(pairs: number): number;
  /** The mean of g(r) between two distances, up to 1.5 mean spacings. */
  g(from: number, to: number): number;
  /** Whether far fewer pairs are closer than r than in an ideal gas. */
  keptApart(r: number): boolean;
  /** The distance at which particles meet: the wall, or without one half the mean spacing. */
  contact: number;
  /** The longest range that leaves a fair part of the window, and the widest margin that leaves enough. */
  windowLimit: number;
  widestMargin: number;
  /** The longest range that is chosen, and the longest that the user may give. */
  longestRange: number;
  longestCutoff: number;
}

/** The longest range that leaves a fair part of the window. */
export function windowLimitOf(frames: Frames): number {
  const { window, windows = [window] } = frames;
  const limit = (each: Window): number =>
    Math.min(
      widestMargin(each) / 2,
      ...heightsOf(each).map((height, axis) => (each.periodic[axis] ? 0.49 * height : Infinity)),
    );
  return windows.reduce((shortest, each) => Math.min(shortest, limit(each)), longestDistance(frames));
}

/** The same, if the window were as wide along every open axis as along its longest. */
function lengthwiseLimit({ window, windows = [window] }: Frames): number {
  if (window.outline) return 0;
  const limit = (each: Window): number => {
    const heights = heightsOf(each);
    return Math.min(...heights.map((height, axis) => (each.periodic[axis] ? 0.49 * height : Math.max(...heights) / 4)));
  };
  return windows.reduce((shortest, each) => Math.min(shortest, limit(each)), Infinity);
}

export async function surveyPairs(frames: Frames, run: Runner, regions: Region[] = []): Promise<Survey> {
  const positions = positionCount(frames);
  const spacing = spacingOf(frames);
  const windowLimit = windowLimitOf(frames);
  const look = (reach: number): Promise<PairHistogram> =>
    countPairs(frames, Math.min(reach, 2 * windowLimit), run, regions, {
      positions: SURVEY.firstLook / (frames.only?.rarer ?? 1),
    });
  let wide = await look(1.5 * spacing);
  // In a cloud that is narrower than its spacing, as in a line trap, neighbours are farther away than the density says.
  const isShort = ({ radius }: PairHistogram): boolean =>
    radius < 2 * windowLimit && wide.below(radius) < 0.25 * positions * (frames.only?.share ?? 1);
  while (frames.window.cloud && isShort(wide)) wide = await look(2 * wide.radius);
  const top = Math.min(wide.distanceOf(0.25 * positions * (frames.only?.rarer ?? 1)), wide.radius);
  // In a very dilute sample the core is a small part of that, and needs finer bins.
  const radius = Math.min(top, 8 * (findCore(wide, top).wall ?? top));
  const close = await countPairs(frames, radius, run, regions);
  const core = findCore(close, radius);
  if (wide.below(wide.radius) / core.inefficiency < SURVEY.fewestPairs) {
    throw new InputError(
      `Too few close pairs: ${Math.round(wide.below(wide.radius))} within ${lengthText(wide.radius, frames)}` +
        `${core.inefficiency > 1 ? ', in frames that nearly repeat' : ''}. A fit needs hundreds of independent ones.` +
        `${moreData((JUDGE.fewestForTest.pairs * core.inefficiency) / wide.below(wide.radius))} ` +
        (regions.length > 0
          ? 'Exclude less with --exclude-region, or record more frames.'
          : 'Record more frames, a longer run or a denser sample.'),
      regions.length > 0 ? {} : { code: 'too-little-data' },
    );
  }
  const contact = core.wall ?? spacing / 2;
  const margin = SURVEY.widestMargin * widestMargin(frames.window);
  // The margin need only keep unseen neighbours off the steep part of u(r), so a thin window does not cut its tail.
  const longestRange = Math.max(windowLimit, margin > contact ? Math.min(2 * margin, lengthwiseLimit(frames)) : 0);
  return {
    ...core,
    pairsBelow: (r) => close.below(r) + (r > radius ? farPairs(wide, r, frames.dimension) - wide.below(radius) : 0),
    distanceOf: (pairs) => close.distanceOf(pairs),
    g: (from, to) => (to > radius ? wide : close).g(from, to),
    keptApart: (r) =>
      1 - poissonTail(close.below(r) / core.inefficiency + 1, close.ideal(0, r) / core.inefficiency) < 1e-3,
    contact,
    windowLimit,
    widestMargin: margin,
    longestRange,
    longestCutoff: Math.max(longestRange, Math.min(longestDistance(frames), widestMargin(frames.window))),
  };
}

/** Beyond the histogram, pairs are taken to go on in proportion to the volume. */
function farPairs(wide: PairHistogram, r: number, dimension: number): number {
  return wide.below(r) * Math.max(1, r / wide.radius) ** dimension;
}

/** The distance over which the number of closer pairs falls by e², from where particles meet. For screened Coulomb it is about κ⁻¹. */
export function wallWidth({ wall, contact, distanceOf, pairsBelow }: Survey): number {
  return wall === undefined ? contact : wall - distanceOf(pairsBelow(wall) / Math.E ** 2);
}

/** Where u(r) can start. `exact` says that no correction will move the positions. */
export function innerLimitOf(survey: Survey, exact: boolean): number {
  const { closePairs, hardCore, inefficiency } = survey;
  const falsePairs = closePairs ? survey.pairsBelow(closePairs.distance) : 0;
  const spare = exact && !closePairs ? SURVEY.pairsBelowLimit.exact : SURVEY.pairsBelowLimit.moved;
  return Math.max(
    survey.distanceOf(falsePairs + spare * inefficiency),
    closePairs?.clearFrom ?? 0,
    hardCore?.clearFrom ?? 0,
  );
}
