import { type Curve, type Potential, withCore, withCutoff } from './potential.js';

/** u, and perhaps f = −u′, at ascending distances r. */
export interface PotentialTable {
  r: readonly number[];
  u: readonly number[];
  force?: readonly number[];
}

/**
 * The potential through a table's points, taken as exact: cubic between them, a steep repulsion below the first, and
 * zero from the last. Without forces, the slopes are those of a cubic spline.
 */
export function tablePotential(table: PotentialTable): Potential {
  const { r, u, force } = table;
  if (r.length < 4 || u.length !== r.length || (force && force.length !== r.length)) {
    throw new RangeError('A table of u(r) needs at least four points, and arrays of one length.');
  }
  if (!r.every((distance, i) => distance > (r[i - 1] ?? 0)) || ![...r, ...u, ...(force ?? [])].every(Number.isFinite)) {
    throw new RangeError('A table of u(r) needs finite values, at distances that are positive and ascending.');
  }
  const last = r.length - 1;
  const curve = hermite(r, u, force ? force.map((f) => -f) : splineSlopes(r, u));
  const endsAtZero = u[last] === 0 && force?.[last] === 0;
  return withCore(endsAtZero ? { ...curve, cutoff: r[last] } : withCutoff(curve, r[last]), r[0]);
}

/** The index i of the interval from `knots[i]` to `knots[i + 1]` that holds r, or the nearest one. */
export function intervalOf(knots: readonly number[], r: number): number {
  let [low, high] = [0, knots.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (knots[middle] > r) high = middle;
    else low = middle;
  }
  return low;
}

function hermite(knots: readonly number[], values: readonly number[], slopes: readonly number[]): Curve {
  const derivative = (r: number, order: 0 | 1 | 2): number => {
    if (r > knots[knots.length - 1]) return 0;
    const i = intervalOf(knots, r);
    const width = knots[i + 1] - knots[i];
    const chord = (values[i + 1] - values[i]) / width;
    const c2 = (3 * chord - 2 * slopes[i] - slopes[i + 1]) / width;
    const c3 = (slopes[i] + slopes[i + 1] - 2 * chord) / width ** 2;
    const t = r - knots[i];
    if (order === 0) return values[i] + t * (slopes[i] + t * (c2 + t * c3));
    return order === 1 ? slopes[i] + t * (2 * c2 + 3 * t * c3) : 2 * c2 + 6 * t * c3;
  };
  return { energy: (r) => derivative(r, 0), force: (r) => -derivative(r, 1), stiffness: (r) => derivative(r, 2) };
}

/** The slopes of the interpolating cubic spline whose end pieces are parabolas: a tridiagonal system. */
function splineSlopes(r: readonly number[], u: readonly number[]): number[] {
  const last = r.length - 1;
  const width = (i: number): number => r[i + 1] - r[i];
  const chord = (i: number): number => (u[i + 1] - u[i]) / width(i);
  const upper = [1];
  const slopes = [2 * chord(0)];
  for (let i = 1; i < last; i++) {
    const pivot = 2 * (width(i - 1) + width(i)) - width(i) * upper[i - 1];
    upper[i] = width(i - 1) / pivot;
    slopes[i] = (3 * (width(i) * chord(i - 1) + width(i - 1) * chord(i)) - width(i) * slopes[i - 1]) / pivot;
  }
  slopes[last] = (2 * chord(last - 1) - slopes[last - 1]) / (1 - upper[last - 1]);
  for (let i = last - 1; i >= 0; i--) slopes[i] -= upper[i] * slopes[i + 1];
  return slopes;
}
