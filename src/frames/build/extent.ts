import { sum } from '../../base/numbers.js';

/** Enough for a gap of a tenth of the bulk. Where wild values squeeze the bulk, it is trimmed and binned again. */
const BINS = 512;

/** The largest share of the positions, at either end of an axis, that can be taken for wild. */
const WILD_SHARE = 0.02;

interface Extent {
  low: number;
  high: number;
  /** Whether wild values lie outside. */
  trimmed: boolean;
}

function rangeWithin(values: Float64Array, axis: number, step: number, from: number, to: number): Float64Array {
  const range = Float64Array.of(Infinity, -Infinity);
  for (let at = axis; at < values.length; at += step) {
    const value = values[at];
    if (value < range[0] && value >= from) range[0] = value;
    if (value > range[1] && value <= to) range[1] = value;
  }
  return range;
}

function histogram(values: Float64Array, axis: number, step: number, low: number, high: number): Int32Array {
  const counts = new Int32Array(BINS);
  const scale = BINS / (high - low);
  for (let at = axis; at < values.length; at += step) {
    const value = values[at];
    if (value >= low && value <= high) counts[Math.min(((value - low) * scale) | 0, BINS - 1)]++;
  }
  return counts;
}

/** The first bin by which more than `tail` values have been seen. */
function bulkStart(counts: Int32Array, tail: number): number {
  let bin = 0;
  for (let seen = counts[0]; seen <= tail && bin < BINS - 1; seen += counts[bin]) bin++;
  return bin;
}

/** Going down from `start`, the last filled bin before an empty stretch of more than `gap` bins. */
function reach(counts: Int32Array, start: number, gap: number): number {
  let last = start;
  for (let bin = start - 1; bin >= 0 && last - bin - 1 <= gap; bin--) if (counts[bin] > 0) last = bin;
  return last;
}

/**
 * The range of one coordinate, without the few values that an empty stretch parts from the rest. Among N uniform
 * positions a gap of 20/N of the range has a probability of e⁻²⁰; N is that of one frame, since frames may be alike.
 * Only counts decide, so the unit, the origin and the order of the rows do not matter.
 */
export function extentOf(coordinates: Float64Array, dimension: number, axis: number, perFrame: number): Extent {
  const count = coordinates.length / dimension;
  const tail = count < 5 ? 0 : Math.ceil(WILD_SHARE * count);
  let [low, high] = rangeWithin(coordinates, axis, dimension, -Infinity, Infinity);
  let trimmed = false;
  let [tailBelow, tailAbove] = [tail, tail];
  while (high > low) {
    const up = histogram(coordinates, axis, dimension, low, high);
    const down = up.toReversed();
    const [first, last] = [bulkStart(up, tailBelow), bulkStart(down, tailAbove)];
    // Twenty times the mean gap between particles is not empty by chance.
    const gap = Math.max(1, (BINS - first - last) * Math.max(0.1, 20 / perFrame));
    const [below, above] = [reach(up, first, gap), reach(down, last, gap)];
    if (below === 0 && above === 0) break;
    tailBelow -= sum(up.subarray(0, below));
    tailAbove -= sum(down.subarray(0, above));
    const width = (high - low) / BINS;
    const from = below ? low + (below - 0.5) * width : low;
    const to = above ? high - (above - 0.5) * width : high;
    const range = rangeWithin(coordinates, axis, dimension, from, to);
    if (range[0] === low && range[1] === high) break;
    [low, high] = range;
    trimmed = true;
  }
  return { low, high, trimmed };
}
