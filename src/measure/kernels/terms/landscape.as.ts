/** The features of `LandscapeTerm`. The data are the low corner, the sides and the intervals, three of each. */
import { add, get, getInteger, greater, lesser, set, setInteger, whole } from '../../../base/memory.as';
import { dimension } from '../../../frames/neighbours/neighbours.as';
import { site } from '../test-particles.as';
import { mark } from '../vectors.as';

/** For each axis, the four splines at the site, then their slopes, then their bends. */
const splines = memory.data(8 * 36, 16);
/** For each axis: the first of them, how many there are at the site, and how many in all. */
const ranges = memory.data(4 * 9, 16);

export function addLandscape(first: i32, data: usize, values: usize, slopes: usize, step: usize): void {
  for (let axis = 0; axis < 3; axis++) setAxis(data, axis);
  const across = getInteger(ranges, 1);
  for (let z = 0; z < getInteger(ranges, 7); z++) {
    for (let y = 0; y < getInteger(ranges, 4); y++) {
      const line = (getInteger(ranges, 6) + z) * getInteger(ranges, 5) + getInteger(ranges, 3) + y;
      const k = first + line * getInteger(ranges, 2) + getInteger(ranges, 0);
      mark(k, k + across - 1);
      for (let x = 0; x < across; x++) {
        add(values, k + x, product(x, y, z));
        for (let order = 1; slopes !== 0 && order <= 2; order++) {
          const sums = slopes + step * usize(order - 1);
          add(sums, k + x, product(x + 4 * order, y, z));
          add(sums + 2 * step, k + x, product(x, y + 4 * order, z));
          if (dimension === 3) add(sums + 4 * step, k + x, product(x, y, z + 4 * order));
        }
      }
    }
  }
}

function product(x: i32, y: i32, z: i32): f64 {
  return get(splines, x) * get(splines, 12 + y) * get(splines, 24 + z);
}

function setAxis(data: usize, axis: i32): void {
  const own = splines + 96 * usize(axis);
  const intervals = get(data, 6 + axis);
  const share = (get(site, axis) - get(data, axis)) / get(data, 3 + axis);
  const along = intervals * greater(0, lesser(share, 1 - 1e-12));
  setInteger(ranges, 3 * axis, whole(along));
  setInteger(ranges, 3 * axis + 1, intervals > 0 ? 4 : 1);
  setInteger(ranges, 3 * axis + 2, intervals > 0 ? whole(intervals) + 3 : 1);
  const rate = share > 0 && share < 1 ? intervals / get(data, 3 + axis) : 0;
  // The last two splines are the first two, seen from the other end.
  setHalf(own, 0, 1, along - floor(along), rate);
  setHalf(own, 3, 2, 1 - along + floor(along), -rate);
  if (intervals === 0) set(own, 0, 1);
}

function setHalf(own: usize, outer: i32, inner: i32, t: f64, rate: f64): void {
  const left = 1 - t;
  set(own, outer, (left * left * left) / 6);
  set(own, outer + 4, -0.5 * rate * left * left);
  set(own, outer + 8, rate * rate * left);
  set(own, inner, 2.0 / 3.0 + t * t * (0.5 * t - 1));
  set(own, inner + 4, rate * t * (1.5 * t - 2));
  set(own, inner + 8, rate * rate * (3 * t - 2));
}
