import { quantileSorted } from 'simple-statistics';
import type { Warning } from '../../base/errors.js';
import type { Breakdown } from '../../measure/breakdown.js';
import { PART } from '../../measure/kernels/breakdown.js';
import { FRAME } from '../../measure/kernels/temperatures.js';
import { framesOfSlice, tileCount } from '../../measure/layout.js';
import {
  cellSums,
  type ErrorOfSum,
  frameSums,
  gradientFactor,
  type Ratio,
  ratioOf,
} from '../../measure/temperatures.js';
import type { SingleFrames } from './result.js';
import { combined, estimateOf } from './sums.js';

/** The histogram's range comes from the quartiles, which mean nothing with fewer values. */
const FEWEST_FRAMES = 4;
/** Enough to show the shape of a drift. More would each hold fewer frames, and hide it in their noise. */
const MOST_STRETCHES = 16;
/** The bins grow in number as the root of the frames, until finer ones would add nothing to a small figure. */
const MOST_BINS = 40;
/** A drift of this many standard deviations comes by chance about once in a thousand. */
const SIGNIFICANT = 3.3;

/** The histogram of single-frame temperatures ΣF²/ΣK, and the course of T_conF in time. */
export function followFrames({ windows: [whole] }: Breakdown, errorOf: ErrorOfSum): SingleFrames | undefined {
  const { frames, layout } = whole;
  const stiffness = frameSums(whole, FRAME.bareStiffness);
  const factor = gradientFactor(whole).value;
  const temperatures = frameSums(whole, FRAME.squares)
    .map((squares, frame) => squares / (factor * stiffness[frame]))
    .filter(Number.isFinite)
    .sort();
  if (temperatures.length < FEWEST_FRAMES || layout.slices < 2) return undefined;

  const tiles = tileCount(layout);
  const [tops, bottoms] = [cellSums(whole, [PART.squares]), cellSums(whole, [PART.stiffness])];
  const over = (first: number, end: number): Ratio => {
    const within = (term: number, cell: number): number => (cell >= first * tiles && cell < end * tiles ? term : 0);
    return ratioOf(tops.map(within), bottoms.map(within));
  };
  const middle = layout.slices >> 1;
  const drift = estimateOf(combined([over(0, middle), over(middle, layout.slices)], [-1, 1]), errorOf);
  const count = Math.min(MOST_STRETCHES, layout.slices);
  const batches = Array.from({ length: count }, (_, k) => {
    const [first, end] = [k, k + 1].map((bound) => Math.floor((bound * layout.slices) / count));
    const [from, to] = [framesOfSlice(frames, layout, first)[0], framesOfSlice(frames, layout, end - 1).at(-1) ?? 0];
    // A stretch has too few blocks for an error of its own. The difference of the halves has twice that of the whole.
    const error = (drift.error / 2) * Math.sqrt(layout.slices / (end - first));
    return { frame: (frames.labels[from] + frames.labels[to]) / 2, value: over(first, end).value, error };
  });
  return {
    histogram: histogramOf([...temperatures]),
    negative: temperatures.filter((temperature) => temperature < 0).length,
    course: {
      frame: batches.map(({ frame }) => frame),
      value: batches.map(({ value }) => value),
      error: batches.map(({ error }) => error),
    },
    drift,
  };
}

export function driftWarnings(singleFrames: SingleFrames | undefined): Warning[] {
  const { value = 0, error = 0 } = singleFrames?.drift ?? {};
  if (!(error > 0 && Math.abs(value) > SIGNIFICANT * error)) return [];
  const message =
    `T_conF ${value > 0 ? 'rises' : 'falls'} by ${Math.abs(value).toPrecision(2)} ± ${error.toPrecision(2)} from the first half of the frames to the second. ` +
    'The sample may be changing, so no single u(r) holds throughout. Check each part alone with --frame-range.';
  return [{ code: 'temperature-drift', message }];
}

/** The bins stop three interquartile ranges beyond the quartiles, or a few wild frames would squeeze the rest into one. */
function histogramOf(sorted: number[]): SingleFrames['histogram'] {
  const [lower, upper] = [quantileSorted(sorted, 0.25), quantileSorted(sorted, 0.75)];
  const low = Math.max(sorted[0], lower - 3 * (upper - lower));
  const high = Math.min(sorted[sorted.length - 1], upper + 3 * (upper - lower));
  const bins = Math.min(MOST_BINS, Math.ceil(1.5 * Math.sqrt(sorted.length)));
  const width = (high - low) / bins || 0.01 * Math.abs(low) || 0.01;
  const inside = sorted.filter((temperature) => temperature >= low && temperature <= high);
  const count: number[] = Array(bins).fill(0);
  for (const temperature of inside) count[Math.min(bins - 1, Math.floor((temperature - low) / width))]++;
  const below = sorted.filter((temperature) => temperature < low).length;
  const temperature = count.map((_, bin) => low + (bin + 0.5) * width);
  return { temperature, count, below, above: sorted.length - inside.length - below };
}
