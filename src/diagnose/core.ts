/** Finds the edge of the repulsive core in the pair distances, and the pairs inside it that cannot be real. */
import { poissonTail } from '../../search/distributions.js';
import type { PairHistogram } from '../measure/pair-histogram.js';

export interface Core {
  /** Where g(r) rises through half its height; undefined if it shows no hole. */
  wall?: number;
  /** How many times each independent close encounter is seen: above 1 in video. */
  repeats: number;
  /** Dimers, double detections and false features. */
  closePairs?: {
    /** They are the pairs closer than this. */
    distance: number;
    count: number;
    /** From here outward, true pairs far outnumber any that are left. */
    clearFrom: number;
  };
}

/** A shell of distance, with enough pairs in it to know g to about a sixth. */
interface Shell {
  inner: number;
  outer: number;
  g: number;
  /** d ln N/dr, where N is the number of closer pairs. */
  steepness: number;
}

const PAIRS_PER_SHELL = 40;

/** False pairs are looked for only behind a barrier with g below this: 2.3 kT. */
const DEEP = 0.1;

/** True pairs must outnumber false ones by this much. */
const CLEAR = 15;

/** `top` is a distance that takes in the first rise of g(r), and little of any second shell. */
export function findCore(histogram: PairHistogram, top: number): Core {
  const rough = shellsOf(histogram, top, 1 / histogram.share);
  const wall = wallOf(rough);
  const from = wall === undefined ? top / 2 : (rough.find(({ outer, g }) => outer < wall && g < DEEP)?.outer ?? 0);
  // Below 2 the measure is within its own noise.
  const dispersion = histogram.overdispersion(from, wall ?? top);
  const repeats = dispersion > 2 ? dispersion : 1;
  if (wall === undefined) return { repeats };
  const shells = shellsOf(histogram, top, repeats / histogram.share);
  return { wall, repeats, closePairs: findBackground(histogram, shells) ?? findStrays(histogram, shells, repeats) };
}

/** Shells from `top` inward, until too few pairs are left to fill one. */
function shellsOf(histogram: PairHistogram, top: number, repeats: number): Shell[] {
  const { binWidth } = histogram;
  const least = PAIRS_PER_SHELL * repeats;
  const shells: Shell[] = [];
  for (let outer = top; outer > 0 && histogram.below(outer) >= least; ) {
    const enough = histogram.distanceOf(histogram.below(outer) - least + 1e-6) - binWidth;
    const inner = Math.max(0, Math.min(enough, Math.floor((0.99 * outer) / binWidth) * binWidth));
    const steepness = Math.log(histogram.below(outer) / Math.max(histogram.below(inner), least / 2)) / (outer - inner);
    shells.push({ inner, outer, g: histogram.g(inner, outer), steepness });
    outer = inner;
  }
  const last = shells.at(-1)?.inner ?? 0;
  // What is left of the hole, if it is wide enough to show as one.
  if (last > 0 && histogram.g(0, last) < DEEP)
    shells.push({ inner: 0, outer: last, g: histogram.g(0, last), steepness: 0 });
  return shells;
}

/** Going inward, the last place where g is at half its level before it falls to a fifth. */
function wallOf(shells: Shell[]): number | undefined {
  const hole = shells.findIndex(({ g }) => g < 0.2);
  if (hole < 0) return undefined;
  return (shells.slice(0, hole).findLast(({ g }) => g >= 0.5) ?? shells[0]).inner || undefined;
}

/**
 * Inside a true core the number of closer pairs falls ever faster. A peak of dimers, or a thin scatter of false
 * features, shows as a sudden levelling of that fall, where g is already small.
 */
function findBackground(histogram: PairHistogram, shells: Shell[]): Core['closePairs'] {
  let steepest = 0;
  const levelled = shells.findIndex(({ g, steepness, inner }) => {
    steepest = Math.max(steepest, steepness);
    return g < DEEP && steepness < steepest / 3.5 && (inner > 0 || steepness > 0);
  });
  if (levelled < 0) return undefined;
  // The floor is where g stops falling.
  const floor =
    shells.slice(levelled).find(({ g, inner }, i) => {
      const next = shells
        .slice(levelled + i + 1)
        .filter(({ outer, steepness }) => outer > 0.9 * inner && steepness > 0);
      return next.every((shell) => shell.g > g / 2);
    }) ?? shells[levelled];
  const clear = shells.findLast(({ inner, g }) => inner >= floor.outer && g >= Math.min(CLEAR * floor.g, 0.5));
  // The floor's shell may take in the foot of the wall, which is left out of the count.
  const distance = Math.max(floor.inner, 0.95 * floor.outer);
  return { distance, count: Math.round(histogram.below(distance)), clearFrom: clear?.inner ?? floor.outer };
}

/** A few pairs much closer than the wall's own steepness would ever put them. */
function findStrays(histogram: PairHistogram, shells: Shell[], repeats: number): Core['closePairs'] {
  const full = shells.filter(({ steepness }) => steepness > 0);
  const steepness = Math.max(...full.map((shell) => shell.steepness)) / 1.5;
  const last = full.at(-2);
  if (!last || histogram.g(0, last.inner) > DEEP) return undefined;
  const remaining = histogram.below(last.inner) / repeats;
  for (let count = Math.floor(remaining / 2); count >= 1; count--) {
    const distance = histogram.distanceOf(count * repeats);
    const expected = remaining * Math.exp(-steepness * (last.inner - distance));
    if (expected > count / CLEAR || poissonTail(count, expected) > 1e-4) continue;
    return { distance, count: Math.round(histogram.below(distance)), clearFrom: distance };
  }
  return undefined;
}
