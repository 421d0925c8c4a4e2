/**
 * Where the trial moves would carry particles. With the right energy as many arrive at each place as leave it, so for any
 * φ(x) the sum Σ q (φ(from) − φ(to)) has a mean of zero, and for independent particles the variance Σ q² (Δφ)².
 */
import { polynomialTerm } from '../../../models/terms/field.js';
import { dot, factorise } from '../../../search/algebra.js';
import { HOP, type Hops } from '../kernels/conditions.js';

/** The moves as a whole. */
export interface Flow {
  hops: Hops;
  dimension: number;
  /** The frames that have any, and the moves that count. */
  frames: number[];
  count: number;
  /** The box that they start and end in, and the mean and the spread of their starts. */
  low: number[];
  sides: number[];
  centre: number[];
  spread: number[];
  /** Σ q², and the mean square length with that weight. */
  squares: number;
  lengthSquared: number;
}

/** `sides` are those of the window, across which a move may have been wrapped. */
export function flowOf(hops: Hops, sides: number[]): Flow {
  const { entries, starts } = hops;
  const frames = [...starts.subarray(1).keys()].filter((frame) => starts[frame + 1] > starts[frame]);
  const axes = sides.map((side, axis) => momentsAlong(entries, axis, side));
  const [{ count, squares }] = axes;
  return {
    hops,
    dimension: sides.length,
    frames,
    count,
    low: axes.map(({ low }) => low),
    sides: axes.map(({ low, high }) => high - low),
    centre: axes.map(({ sum }) => sum / count),
    spread: axes.map(({ sum, second }) => Math.sqrt(second / count - (sum / count) ** 2)),
    squares,
    lengthSquared: axes.reduce((all, { steps }) => all + steps, 0) / squares,
  };
}

function momentsAlong(
  entries: Float32Array,
  axis: number,
  side: number,
): Record<'count' | 'squares' | 'low' | 'high' | 'sum' | 'second' | 'steps', number> {
  let [count, squares, low, high, sum, second, steps] = [0, 0, Infinity, -Infinity, 0, 0, 0];
  for (let at = 0; at < entries.length; at += HOP.size) {
    const square = entries[at + HOP.chance] ** 2;
    if (square === 0) continue;
    const from = entries[at + HOP.from + axis];
    const step = Math.abs(entries[at + HOP.to + axis] - from);
    count++;
    squares += square;
    if (from < low) low = from;
    if (from > high) high = from;
    sum += from;
    second += from * from;
    steps += square * Math.min(step, side - step) ** 2;
  }
  return { count, squares, low, high, sum, second, steps };
}

/** The χ² that a slope would take up, and a trap, if particles were independent. */
export function polynomialScores({ hops: { entries }, centre, spread }: Flow): [slope: number, trap: number] {
  const { size } = polynomialTerm(2, centre, spread);
  const sums = new Float64Array(size);
  const squares = Array.from({ length: size }, () => new Float64Array(size));
  sumPolynomials(entries, centre, spread, sums, squares);
  const z = factorise(squares)?.whiten(sums) ?? [];
  return [dot(z.slice(0, centre.length), z), dot(z, z)];
}

function sumPolynomials(
  entries: Float32Array,
  centre: number[],
  spread: number[],
  sums: Float64Array,
  squares: Float64Array[],
): void {
  const dimension = centre.length;
  const [from, to, change] = [dimension, dimension, sums.length].map((length) => new Float64Array(length));
  for (let at = 0; at < entries.length; at += HOP.size) {
    const chance = entries[at + HOP.chance];
    if (chance === 0) continue;
    for (let a = 0, k = dimension; a < dimension; a++) {
      from[a] = (entries[at + HOP.from + a] - centre[a]) / spread[a];
      to[a] = (entries[at + HOP.to + a] - centre[a]) / spread[a];
      change[a] = chance * (from[a] - to[a]);
      for (let b = 0; b <= a; b++) change[k++] = chance * (from[a] * from[b] - to[a] * to[b]);
    }
    for (let k = 0; k < sums.length; k++) {
      sums[k] += change[k];
      const row = squares[k];
      for (let l = 0; l <= k; l++) row[l] += change[k] * change[l];
    }
  }
}
