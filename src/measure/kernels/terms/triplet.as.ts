/** The features of `TripletTerm`, summed over the triangles that have the current site as a corner. */
import { add, get, getInteger, set, setInteger } from '../../../base/memory.as';
import { dimension, ex, ey, ez } from '../../../frames/neighbours/neighbours.as';
import { apartBy } from '../labels.as';
import { count } from '../test-particles.as';
import { markAll } from '../vectors.as';

/** Far more than fit within the reach, which is chosen to hold about ten. */
const MOST_NEAR = 512;

const near = memory.data(4 * MOST_NEAR, 16);
/** For each near neighbour, triples over φ: its value, and then ∂_a and ∂_a² for each axis. */
const triples = memory.data(24 * 7 * MOST_NEAR, 16);
/** φ of the far side, and twice that. */
const far = memory.data(48, 16);

export function addTriplets(first: i32, data: usize, values: usize, slopes: usize, step: usize): void {
  const reach = get(data, 0);
  const scale = get(data, 1);
  const at = 8 * usize(first);
  let found = 0;
  for (let j = 0; j < count && found < MOST_NEAR; j++) {
    if (apartBy(j) >= reach) continue;
    const own = triples + 168 * usize(found);
    setInteger(near, found++, j);
    setShapes(own, (reach - apartBy(j)) * scale, 1);
    if (slopes !== 0) setDerivatives(own, j, (reach - apartBy(j)) * scale, scale);
  }
  if (found > 1) markAll(first, 10);
  for (let n = 1; n < found; n++) {
    const j = getInteger(near, n);
    const a = triples + 168 * usize(n);
    for (let m = 0; m < n; m++) {
      const k = getInteger(near, m);
      const cosine = get(ex, j) * get(ex, k) + get(ey, j) * get(ey, k) + get(ez, j) * get(ez, k);
      const squared = apartBy(j) * apartBy(j) + apartBy(k) * (apartBy(k) - 2 * apartBy(j) * cosine);
      if (squared >= reach * reach) continue;
      const b = triples + 168 * usize(m);
      const t = (reach - sqrt(abs(squared))) * scale;
      setShapes(far, t, 1);
      addProducts(values + at, a, b, far);
      if (slopes === 0) continue;
      setShapes(far + 24, t, 2);
      for (let axis: usize = 0; axis < usize(dimension); axis++) {
        const sums = slopes + at + 2 * step * axis;
        const slope = 24 + 48 * axis;
        addProducts(sums, a + slope, b, far);
        addProducts(sums, a, b + slope, far);
        addProducts(sums + step, a + slope + 24, b, far);
        addProducts(sums + step, a, b + slope + 24, far);
        addProducts(sums + step, a + slope, b + slope, far + 24);
      }
    }
  }
}

/** t³(1 − t) peaks at 27/256, so this gives it a height of 1, like the other two. */
const PEAK: f64 = 256.0 / 27.0;

/** φ from t², t³ and t⁴, or from any derivative of them. */
function setTriple(triple: usize, second: f64, third: f64, fourth: f64): void {
  set(triple, 0, fourth);
  set(triple, 1, PEAK * (third - fourth));
  set(triple, 2, 16 * (second - 2 * third + fourth));
}

function setShapes(triple: usize, t: f64, factor: f64): void {
  const square = factor * t * t;
  setTriple(triple, square, square * t, square * t * t);
}

function setDerivatives(own: usize, j: i32, t: f64, scale: f64): void {
  for (let axis = 0; axis < dimension; axis++) {
    const e = get(axis === 0 ? ex : axis === 1 ? ey : ez, j);
    // ∂_a t, squared, and ∂_a² t.
    const rise = -scale * e;
    const square = rise * rise;
    const bend = (-scale * (1 - e * e)) / apartBy(j);
    const slope = own + 24 + 48 * usize(axis);
    setTriple(slope, 2 * t * rise, 3 * t * t * rise, 4 * t * t * t * rise);
    setTriple(
      slope + 24,
      2 * (square + t * bend),
      3 * t * (2 * square + t * bend),
      4 * t * t * (3 * square + t * bend),
    );
  }
}

function addProducts(sums: usize, a: usize, b: usize, c: usize): void {
  const ab00 = get(a, 0) * get(b, 0);
  const ab11 = get(a, 1) * get(b, 1);
  const ab22 = get(a, 2) * get(b, 2);
  const ab01 = get(a, 0) * get(b, 1) + get(a, 1) * get(b, 0);
  const ab02 = get(a, 0) * get(b, 2) + get(a, 2) * get(b, 0);
  const ab12 = get(a, 1) * get(b, 2) + get(a, 2) * get(b, 1);
  const c0 = get(c, 0);
  const c1 = get(c, 1);
  const c2 = get(c, 2);
  add(sums, 0, ab00 * c0);
  add(sums, 1, ab00 * c1 + ab01 * c0);
  add(sums, 2, ab00 * c2 + ab02 * c0);
  add(sums, 3, ab11 * c0 + ab01 * c1);
  add(sums, 4, ab01 * c2 + ab02 * c1 + ab12 * c0);
  add(sums, 5, ab22 * c0 + ab02 * c2);
  add(sums, 6, ab11 * c1);
  add(sums, 7, ab11 * c2 + ab12 * c1);
  add(sums, 8, ab22 * c1 + ab12 * c2);
  add(sums, 9, ab22 * c2);
}
