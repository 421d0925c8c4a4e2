/** Cubic B-splines in the distance r, on which every radial energy is measured. */
import { evenly, type Potential } from './potential.js';
import { intervalOf } from './table.js';

/** A distance at which u may jump. Its place is known only to within `gap`, so nothing is measured that near it. */
export interface Break {
  distance: number;
  gap: number;
}

export interface Knots {
  /** From the inner limit to the reach, in order. The cutoff and the jumps are among them. */
  knots: number[];
  jumps: Break[];
  /** Where a model's energy and force end. Splines beyond it serve only to test that they do. */
  cutoff: number;
}

/** Plain data, so that it can cross to a thread. */
export interface Basis extends Knots {
  size: number;
  /** The first `inside` splines end by the cutoff. */
  inside: number;
  /** The centre of each spline. A curve is fixed by its values there. */
  nodes: number[];
  /** For each interval, the first of the four splines on it. */
  first: number[];
  /** [interval][power of the distance from its start][spline] */
  cubics: Float64Array;
}

/** The splines are smooth but for the jumps, where they are free, and have no value or slope at the reach. */
export function basisOf({ knots, jumps, cutoff }: Knots): Basis {
  const reach = knots[knots.length - 1];
  const jumpAt = (r: number): Break | undefined => jumps.find(({ distance }) => distance === r);
  const repeats = (r: number): number => (r === knots[0] || r === reach || jumpAt(r) ? 4 : r === cutoff ? 2 : 1);
  const t = knots.flatMap((r) => new Array<number>(repeats(r)).fill(r));
  const size = t.length - 6;
  const first = knots.slice(0, -1).map((r) => t.lastIndexOf(r) - 3);
  const cubics = new Float64Array(16 * first.length);
  first.forEach((low, interval) => {
    piecesFrom(t, low).forEach((cubic, k) => {
      if (low + k < size) for (let power = 0; power < 4; power++) cubics[16 * interval + 4 * power + k] = cubic[power];
    });
  });
  const nodes = Array.from({ length: size }, (_, k) => {
    if (t[k + 1] < t[k + 3]) return (t[k + 1] + t[k + 2] + t[k + 3]) / 3;
    return t[k + 1] + (t[k] < t[k + 1] ? -1 : 1) * (jumpAt(t[k + 1])?.gap ?? 0);
  });
  const inside = nodes.filter((_, k) => t[k + 4] <= cutoff).length;
  return { knots, jumps, cutoff, size, inside, nodes, first, cubics };
}

/** Cox and de Boor's recursion, on polynomials in r − t[low + 3]: the splines from `low` on, in that interval. */
function piecesFrom(t: number[], low: number): number[][] {
  const start = t[low + 3];
  let pieces = [[1, 0, 0, 0]];
  for (let degree = 1; degree <= 3; degree++) {
    const next = Array.from({ length: degree + 1 }, () => [0, 0, 0, 0]);
    pieces.forEach((piece, k) => {
      const [from, to] = [t[low + 4 - degree + k], t[low + 4 + k]];
      for (let power = 0; power <= degree; power++) {
        const rising = ((start - from) * piece[power] + (piece[power - 1] ?? 0)) / (to - from);
        next[k + 1][power] += rising;
        next[k][power] += piece[power] - rising;
      }
    });
    pieces = next;
  }
  return pieces;
}

/** The values at r of the four splines from `first` on. */
export function splinesAt({ knots, first, cubics }: Basis, r: number): { first: number; values: number[] } {
  const interval = intervalOf(knots, r);
  const [t, c] = [r - knots[interval], 16 * interval];
  const value = (at: number): number => cubics[at] + t * (cubics[at + 4] + t * (cubics[at + 8] + t * cubics[at + 12]));
  return { first: first[interval], values: [value(c), value(c + 1), value(c + 2), value(c + 3)] };
}

/** The curve Σ c_k b_k(r), up to the cutoff. Below the inner limit it keeps its values there. */
export function splineOf(basis: Basis, coefficients: ArrayLike<number>): Potential {
  const { knots, first, cubics, cutoff } = basis;
  const summed = new Float64Array(cubics.length / 4);
  for (let at = 0; at < summed.length; at++)
    for (let k = 0; k < 4; k++) summed[at] += cubics[4 * at + k] * (coefficients[first[at >> 2] + k] ?? 0);
  const derivative = (r: number, order: 0 | 1 | 2): number => {
    if (r >= cutoff) return 0;
    const interval = intervalOf(knots, r);
    const [t, c] = [Math.max(0, r - knots[interval]), 4 * interval];
    if (order === 0) return summed[c] + t * (summed[c + 1] + t * (summed[c + 2] + t * summed[c + 3]));
    if (order === 1) return summed[c + 1] + t * (2 * summed[c + 2] + 3 * t * summed[c + 3]);
    return 2 * summed[c + 2] + 6 * t * summed[c + 3];
  };
  return {
    cutoff,
    energy: (r) => derivative(r, 0),
    force: (r) => -derivative(r, 1),
    stiffness: (r) => derivative(r, 2),
  };
}

const interpolations = new WeakMap<Basis, number[][]>();

/** The coefficients of the spline that ends at the cutoff and has these values at the nodes inside it. */
export function coefficientsThrough(basis: Basis, values: ArrayLike<number>): number[] {
  const { inside, nodes, size } = basis;
  let matrix = interpolations.get(basis);
  if (!matrix) {
    const collocation = nodes.slice(0, inside).map((r) => {
      const splines = splinesAt(basis, r);
      return Array.from({ length: inside }, (_, k) => splines.values[k - splines.first] ?? 0);
    });
    matrix = inverted(collocation);
    interpolations.set(basis, matrix);
  }
  const coefficients = new Array<number>(size).fill(0);
  for (let k = 0; k < inside; k++) for (let i = 0; i < inside; i++) coefficients[k] += matrix[k][i] * values[i];
  return coefficients;
}

/** Gauss-Jordan elimination. A matrix of B-splines at their nodes is totally positive, so it needs no pivoting. */
function inverted(matrix: number[][]): number[][] {
  const { length } = matrix;
  for (let k = 0; k < length; k++) {
    const pivot = matrix[k];
    const scale = 1 / pivot[k];
    pivot[k] = 1;
    for (let j = 0; j < length; j++) pivot[j] *= scale;
    for (const row of matrix) {
      const factor = row[k];
      if (row === pivot || factor === 0) continue;
      row[k] = 0;
      for (let j = 0; j < length; j++) row[j] -= factor * pivot[j];
    }
  }
  return matrix;
}

/** The coefficients of the spline through a curve. */
export function coefficientsOf(basis: Basis, energy: (r: number) => number): number[] {
  return coefficientsThrough(basis, basis.nodes.slice(0, basis.inside).map(energy));
}

/** The fewest and the most distances at which a result gives u(r). */
const CURVE_POINTS = [241, 2001];

/** Even distances up to the cutoff: three in the finest interval of the basis, and four in 1% of the distance to a jump. */
export function gridOf({ knots, cutoff, jumps }: Basis, from = knots[0]): number[] {
  const steps = [...knots.slice(1).map((r, k) => (r - knots[k]) / 3), ...jumps.map(({ distance }) => distance / 400)];
  const needed = Math.ceil((cutoff - from) / Math.min(...steps));
  return evenly(from, cutoff, Math.min(Math.max(needed, CURVE_POINTS[0]), CURVE_POINTS[1]));
}
