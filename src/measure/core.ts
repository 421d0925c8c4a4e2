/** Finds the edge of the repulsive core in the pair distances, and the pairs inside it that cannot be real. */

import { poissonTail } from '../../search/distributions.js';
import type { Estimate } from '../base/progress.js';
import type { PairHistogram } from './pair-histogram.js';
import { SURVEY } from './survey-constants.js';

export interface Core {
  /** Where g(r) rises through half its height; undefined if it shows no hole. */
  wall?: number;
  /** How many times each independent close encounter is seen: above 1 in video. */
  inefficiency: number;
  /** The width of the shell that holds the closest pairs, over that of the next as many. It is near 1 at a hard core. */
  onset?: number;
  /** Where pairs begin all at once. */
  hardCore?: {
    diameter: Estimate;
    /** From here outward, rounding of the positions does not blur it. */
    clearFrom: number;
  };
  /** Whether that may be the limit of the locator. The fit treats it alike, but does not report it. */
  locatorLimit?: boolean;
  /** The top of a high barrier that pairs are seen to cross, into a well behind it. */
  barrier?: number;
  /** Dimers, double detections and false features. */
  closePairs?: {
    /** They are the pairs closer than this. */
    distance: number;
    count: number;
    /** From here outward, true pairs far outnumber any that are left. */
    clearFrom: number;
  };
}

/** The diameter of the hard core, if that is the particles' own. */
export function hardDiameterOf({ hardCore, locatorLimit }: Core): Estimate | undefined {
  return locatorLimit ? undefined : hardCore?.diameter;
}

/** A shell of distance, with enough pairs in it to know g to about a sixth. */
interface Shell {
  inner: number;
  outer: number;
  g: number;
  /** d ln N/dr, where N is the number of closer pairs. */
  steepness: number;
}

/** `top` is a distance that takes in the first rise of g(r), and little of any second shell. */
export function findCore(histogram: PairHistogram, top: number): Core {
  const rough = shellsOf(histogram, top, 1 / histogram.share);
  const wall = wallOf(histogram, rough, top);
  const from =
    wall === undefined ? top / 2 : (rough.find(({ outer, g }) => outer < wall && g < SURVEY.deepHole)?.outer ?? 0);
  // Below 2 the measure is within its own noise.
  const dispersion = histogram.overdispersion(from, wall ?? top);
  const inefficiency = dispersion > 2 ? dispersion : 1;
  if (wall === undefined) return { inefficiency };
  const shells = shellsOf(histogram, top, inefficiency / histogram.share);
  const barrier = barrierOf(histogram, shells, inefficiency);
  const inner = barrier ? shells.filter(({ outer }) => outer <= barrier.peak.outer) : shells;
  const closePairs = findBackground(histogram, inner) ?? findStrays(histogram, inner, inefficiency);
  return {
    wall: barrier ? (inner.findLast(({ g }) => g >= Math.min(0.5, barrier.peak.g / 2))?.inner ?? wall) : wall,
    inefficiency,
    closePairs,
    ...hardCoreOf(histogram, closePairs?.count ?? 0, inefficiency),
    barrier: barrier?.top,
  };
}

/**
 * A peak of g(r) inside its hole is a well if pairs are seen all the way over the barrier, and if it has a core of its own.
 * Dimers never part, so their peak stands alone; and false features make a floor rather than a peak.
 */
function barrierOf(
  histogram: PairHistogram,
  shells: Shell[],
  inefficiency: number,
): { top: number; peak: Shell } | undefined {
  const behind = shells.filter((_, k) => shells.slice(0, k + 1).some(({ g }) => g < 0.2));
  if (behind.length === 0) return undefined;
  const peak = behind.reduce((best, shell) => (shell.g > best.g ? shell : best));
  const lowest = behind.slice(0, behind.indexOf(peak) + 1).reduce((best, shell) => (shell.g < best.g ? shell : best));
  if (peak.g < 3 * lowest.g || histogram.g(0, peak.inner / 2) > lowest.g / 3) return undefined;
  if (lowest.g < SURVEY.highestBarrier) return undefined;
  for (let r = peak.outer; r < behind[0].outer; r *= 1 + SURVEY.widestGap / 2)
    if (histogram.below(r * (1 + SURVEY.widestGap)) - histogram.below(r) < inefficiency / histogram.share)
      return undefined;
  return { top: (lowest.inner + lowest.outer) / 2, peak };
}

/**
 * At a hard core the first n pairs take up no more room than the next n. At the foot of any smooth wall they take several
 * times as much, and with no wall at all they are nowhere near each other.
 */
function hardCoreOf(
  histogram: PairHistogram,
  falsePairs: number,
  inefficiency: number,
): Pick<Core, 'hardCore' | 'onset'> {
  const { binWidth } = histogram;
  const first = histogram.quantile(falsePairs + inefficiency / histogram.share);
  const count = Math.max(
    (SURVEY.pairsAtCore * inefficiency) / histogram.share,
    histogram.below(1.004 * first) - falsePairs,
  );
  const [middle, last] = [1, 2].map((times) => histogram.quantile(falsePairs + times * count));
  const width = last - middle;
  if (!(width > 0 && last < histogram.radius)) return {};
  const onset = (middle - first) / width;
  if (onset >= SURVEY.hardOnset || last >= 1.1 * first) return { onset };
  // The wall is where the density of pairs just outside it would have begun, had it no blur.
  const start = histogram.quantile(falsePairs + count / 4);
  const value = Math.max(first - binWidth, start - (middle - start) / 3);
  const error = Math.hypot(width * Math.sqrt(inefficiency / count / 3), binWidth / 2, (value - first) / 2);
  return { onset, hardCore: { diameter: { value, error }, clearFrom: 2 * value - first + binWidth } };
}

/** Shells from `top` inward, for as long as they leave half a shell's worth of pairs inside them. */
function shellsOf(histogram: PairHistogram, top: number, inefficiency: number): Shell[] {
  const least = SURVEY.pairsPerShell * inefficiency;
  const shells: Shell[] = [];
  for (let outer = top, within = histogram.below(top); within >= 1.5 * least; ) {
    // A hundredth of the distance wide, unless that would take more than half of the pairs, as at a hard wall.
    const left = Math.min(within - least, Math.max(histogram.below(0.99 * outer), within / 2));
    const inner = histogram.quantile(left);
    if (inner < outer)
      shells.push({ inner, outer, g: histogram.g(inner, outer), steepness: Math.log(within / left) / (outer - inner) });
    [outer, within] = [Math.min(inner, outer), left];
  }
  return shells;
}

/** Going inward, the last place where g is at half its level before it falls to a fifth. */
function wallOf(histogram: PairHistogram, shells: Shell[], top: number): number | undefined {
  const innermost = shells.at(-1)?.inner ?? top;
  const all = [...shells, { inner: 0, g: histogram.g(0, innermost) }];
  const hole = all.findIndex(({ g }) => g < 0.2);
  if (hole < 0) return undefined;
  return all.slice(0, hole).findLast(({ g }) => g >= 0.5)?.inner ?? top;
}

/**
 * Inside a true core the number of closer pairs falls ever faster. A peak of dimers, or a thin scatter of false
 * features, shows as a sudden levelling of that fall, where g is already small.
 */
function findBackground(histogram: PairHistogram, shells: Shell[]): Core['closePairs'] {
  let steepest = 0;
  const levelled = shells.findIndex(({ g, steepness }) => {
    steepest = Math.max(steepest, steepness);
    return g < SURVEY.deepHole && steepness < steepest / 3.5;
  });
  if (levelled < 0) return undefined;
  const inside = shells.slice(levelled);
  // The floor is where g stops falling.
  const floor =
    inside.find(({ g, inner }, i) => inside.slice(i + 1).every((next) => next.outer < 0.9 * inner || next.g > g / 2)) ??
    inside[0];
  // The floor's shell may take in the foot of the wall, which is left out of the count.
  return closePairsBelow(histogram, shells, Math.max(floor.inner, 0.93 * floor.outer), floor.g);
}

/** Too few to fill a shell, but much closer than the wall's own steepness would ever put them. */
function findStrays(histogram: PairHistogram, shells: Shell[], inefficiency: number): Core['closePairs'] {
  const steepness = Math.max(...shells.map((shell) => shell.steepness)) / 1.5;
  const start = shells.at(-2)?.inner ?? 0;
  if (start === 0 || histogram.g(0, start) > SURVEY.deepHole) return undefined;
  const remaining = histogram.below(start) / inefficiency;
  for (let count = Math.floor(Math.min(remaining, 2 * SURVEY.pairsPerShell)); count >= 1; count--) {
    const distance = histogram.distanceOf(count * inefficiency);
    const expected = remaining * Math.exp(-steepness * (start - distance));
    if (expected > count / SURVEY.trueOverFalsePairs || poissonTail(count, expected) > 1e-4) continue;
    return closePairsBelow(histogram, shells, distance, histogram.g(distance / 2, distance));
  }
  return undefined;
}

/** `level` is the g that false pairs may still have outside `distance`. */
function closePairsBelow(
  histogram: PairHistogram,
  shells: Shell[],
  distance: number,
  level: number,
): Core['closePairs'] {
  const clear = shells.findLast(
    ({ inner, g }) => inner >= distance && g >= Math.min(SURVEY.trueOverFalsePairs * level, 0.5),
  );
  return { distance, count: Math.round(histogram.below(distance)), clearFrom: clear?.inner ?? distance };
}
