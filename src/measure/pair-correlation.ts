import { combination } from '../../search/algebra.js';
import { chooseBlocks, errorOfSum } from '../../search/blocks.js';
import { InputError } from '../base/errors.js';
import { sum } from '../base/numbers.js';
import { allocate, type Frames, positionCount, windowOf } from '../frames/frames.js';
import { onlyPairs, typeShares } from '../frames/labels.js';
import { asTwoTypes } from '../frames/of-types.js';
import { positionsInView } from '../frames/window/regions.js';
import type { Region } from '../frames/window/shape.js';
import { ballVolume, heightsOf, isPlain, volumeOf, type Window } from '../frames/window/window.js';
import { cellCount, cellsOf, framesOfSlice, type Layout, layOut, tileCount } from './layout.js';
import type { Runner } from './runner.js';
import { type Visibility, visibilityOf } from './visibility.js';
import { UNWEIGHTED } from './weighting.js';

export interface PairCorrelationRequest {
  bins: number;
  binWidth: number;
  /** Skip frames so as to use about this many positions. */
  positions?: number;
  /** Particles in these are left out. */
  regions?: Region[];
  /** Other particles in the same frames. Only pairs of one of them and one of the first count. */
  partners?: Frames;
}

/** At the centre of each bin. An empty bin has no error. */
export interface PairCorrelation {
  r: number[];
  g: number[];
  error: (number | null)[];
}

/** Each error is its counting error times a factor that is averaged over this many bins on each side. */
const NEARBY_BINS = 6;

/** The scatter of fewer blocks can be small by luck, so the error is then no less than that of counting. */
const FEWEST_BLOCKS = 8;

/** The points over which the share of a shell in view is integrated, for an error of about 0.1%. */
const POINTS = 65_536;

/**
 * g(r) = (pairs seen in a bin) / (pairs that an ideal gas would show). For a frame of N particles in a volume V the
 * latter is N(N − 1)/V ∫ s(r) d^d r over the bin, where s is the share of a shell that is in view.
 * Between N particles and M partners, 2NM takes the place of N(N − 1). In a cloud the ideal gas has the cloud's own mean density at each place.
 */
export async function measurePairCorrelation(
  all: Frames,
  { bins, binWidth, positions, regions = [], partners }: PairCorrelationRequest,
  run: Runner,
): Promise<PairCorrelation> {
  const sets = [all, ...(partners ? [partners] : [])].map((each) => positionsInView(each, regions));
  const frames = partners ? onlyUnlike(sets[0], sets[1]) : sets[0];
  if (positionCount(frames) === 0) throw new InputError('No particle is left. Exclude less with --exclude-region.');
  const radius = bins * binWidth;
  const layout = { ...layOut(frames, { positions, slices: 128, cells: 48, reach: radius }), zoom: 1 };
  const count = async (of: Frames, upTo: number): Promise<Uint32Array> => {
    const work = { bins: upTo, binWidth, counts: allocate(Uint32Array, cellCount(layout) * (upTo + 1)) };
    const pass = { work, frames: of, layout, weighting: UNWEIGHTED, radius: upTo * binWidth };
    await run('Counting pairs', { kernel: 'countPairs', ...pass });
    return work.counts;
  };
  const counts = await count(frames, bins);

  const r = Array.from({ length: bins }, (_, bin) => (bin + 0.5) * binWidth);
  const ideal = idealCounts(sets, regions, layout, bins, binWidth);
  const even = isPlain(frames.window) && regions.length === 0;
  // Unlike pairs go as the product of two densities.
  const crowdingIn = async (set: Frames): Promise<Float64Array> => crowdingOf(await count(set, 1), layout, 1, even);
  const crowding = partners
    ? combination([0.5, 0.5], [await crowdingIn(sets[0]), await crowdingIn(sets[1])])
    : crowdingOf(counts, layout, bins, even);
  const tiles = tileCount(layout);
  const columns = r.map((distance, bin) => {
    let [seen, expected] = [0, 0];
    for (let cell = 0; cell < crowding.length; cell++) seen += counts[cell * (bins + 1) + bin];
    for (const slice of ideal) expected += slice[bin];
    const g = seen / (expected || Infinity);
    const shares = even
      ? tileShares(frames.window, layout, distance)
      : seenShares(counts, layout, bins, bin - NEARBY_BINS, bin + NEARBY_BINS);
    const influence = crowding.map((excess, cell) => {
      const usual = g * ideal[Math.floor(cell / tiles)][bin] * (shares[cell % tiles] + excess);
      return (counts[cell * (bins + 1) + bin] - usual) / (expected || Infinity);
    });
    return { g, pairs: seen / 2, influence };
  });

  // Wide bins decorrelate more slowly than narrow ones, so they set the blocks.
  const indicators = Array.from({ length: 8 }, () => new Float64Array(crowding.length));
  columns.forEach(({ influence }, bin) => {
    const probe = indicators[Math.floor((bin * indicators.length) / bins)];
    for (let cell = 0; cell < probe.length; cell++) probe[cell] += influence[cell] * r[bin];
  });
  const blocks = chooseBlocks(cellsOf(layout), indicators);
  const factors = columns.map(({ g, pairs, influence }) => pairs && pairs * (errorOfSum(influence, blocks) / g) ** 2);
  const error = columns.map(({ g, pairs }, bin) => {
    const nearby = factors.slice(Math.max(0, bin - NEARBY_BINS), bin + NEARBY_BINS + 1).filter(Boolean);
    const factor = sum(nearby) / nearby.length || 0;
    return pairs === 0 ? null : g * Math.sqrt(Math.max(factor, blocks.count < FEWEST_BLOCKS ? 1 : 0) / pairs);
  });
  return { r, g: columns.map(({ g }) => g), error };
}

function onlyUnlike(first: Frames, second: Frames): Frames {
  const both = asTwoTypes(first, second);
  return onlyPairs(both, typeShares(both), [0, 1]);
}

/** For each slice and bin, the ordered pairs that an ideal gas would show. */
function idealCounts(
  [frames, partners]: Frames[],
  regions: Region[],
  layout: Layout,
  bins: number,
  binWidth: number,
): Float64Array[] {
  const inView = (window: Window) => visibilityOf({ ...frames, window }, regions, bins * binWidth, POINTS);
  const visibility = inView(frames.window);
  const first = visibleShells(visibility, frames.dimension, bins, binWidth);
  const filled = visibility.volume / volumeOf(frames.window);
  const unchanging =
    !frames.windows || frames.window.periodic.every(Boolean) || regions.length > 0 || !isPlain(frames.window);
  return Array.from({ length: layout.slices }, (_, slice) => {
    const counts = new Float64Array(bins);
    for (const frame of framesOfSlice(frames, layout, slice)) {
      const window = windowOf(frames, frame);
      const particles = frames.offsets[frame + 1] - frames.offsets[frame];
      const others = partners ? 2 * (partners.offsets[frame + 1] - partners.offsets[frame]) : particles - 1;
      const pairDensity = (particles * others) / (filled * volumeOf(window));
      const shells = unchanging ? first : visibleShells(inView(window), frames.dimension, bins, binWidth);
      for (let bin = 0; bin < bins; bin++) counts[bin] += pairDensity * shells[bin];
    }
    return counts;
  });
}

/** ∫ s(r) d^d r over each bin. In a box the integrand is a polynomial of degree 5 at most, so three Gauss points are exact. */
function visibleShells({ share }: Visibility, dimension: number, bins: number, binWidth: number): Float64Array {
  const surface = (r: number): number => ((dimension * ballVolume(dimension, r)) / r) * share(r);
  const offset = Math.sqrt(0.15) * binWidth;
  return Float64Array.from({ length: bins }, (_, bin) => {
    const r = (bin + 0.5) * binWidth;
    return (binWidth * (8 * surface(r) + 5 * (surface(r - offset) + surface(r + offset)))) / 18;
  });
}

/**
 * For each cell, the further share of its slice's pairs that it owes to holding more particles than its tile usually does.
 * Pairs go as the square of the density. These shares cancel within a slice, so they are no part of the error.
 */
function crowdingOf(counts: Uint32Array, layout: Layout, bins: number, even: boolean): Float64Array {
  const tiles = tileCount(layout);
  const particles = Float64Array.from({ length: cellCount(layout) }, (_, cell) => counts[cell * (bins + 1) + bins]);
  const totals = new Float64Array(layout.slices);
  for (let cell = 0; cell < particles.length; cell++) totals[Math.floor(cell / tiles)] += particles[cell];
  const usual = even ? Array(tiles).fill(1 / tiles) : seenShares(counts, layout, bins, bins, bins);
  return particles.map((count, cell) => 2 * (count / (totals[Math.floor(cell / tiles)] || 1) - usual[cell % tiles]));
}

/** Each tile's share of the counts from column `first` to `last`. The column after the bins, of particles, stands alone. */
function seenShares(counts: Uint32Array, layout: Layout, bins: number, first: number, last: number): number[] {
  const seen: number[] = Array(tileCount(layout)).fill(0);
  const [from, to] = first === bins ? [bins, bins + 1] : [Math.max(0, first), Math.min(bins, last + 1)];
  for (let cell = 0; cell < cellCount(layout); cell++)
    seen[cell % seen.length] += sum(counts.subarray(cell * (bins + 1) + from, cell * (bins + 1) + to));
  const total = sum(seen) || 1;
  return seen.map((count) => count / total);
}

/** The share of the pairs at distance r that each tile holds: one at an open edge sees fewer. Only errors need it. */
function tileShares(window: Window, { tiles }: Layout, r: number): number[] {
  const heights = heightsOf(window);
  // The mean of max(0, e_a) over directions.
  const outward = tiles.length === 2 ? 1 / Math.PI : 1 / 4;
  const seen = Array.from({ length: tileCount({ tiles }) }, (_, tile) => {
    let [rest, share] = [tile, 1];
    tiles.forEach((count, axis) => {
      const atEdge = !window.periodic[axis] && (rest % count === 0 || rest % count === count - 1);
      if (atEdge) share *= 1 - (outward * r * count) / heights[axis];
      rest = Math.floor(rest / count);
    });
    return share;
  });
  const total = sum(seen);
  return seen.map((share) => share / total);
}
