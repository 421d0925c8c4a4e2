/** The weight that a particle has for its place: its distance from the window's faces and outline, and from regions. */
import { add, get, greater, lesser, nearest, set, whole } from '../../base/memory.as';
import { dimension } from '../../frames/neighbours/neighbours.as';

/** The current particle's weight w, then the three components of ∇ ln w. */
export const weight = memory.data(8 * 4, 16);
/** Where the current particle stands, or is being tried, from the window's origin. */
export const site = memory.data(8 * 4, 16);
/** For each axis: the unit normal of its faces, the height, 1 if open, and its tiles' start, scale and number. */
export const axes = memory.data(8 * 24, 16);
/** For each axis: the inner and outer end of the ramp at its lower face, and then at its upper face. */
export const faces = memory.data(8 * 12, 16);

/**
 * The number of barriers, and then each: the length of its runs, 1 if it keeps particles in rather than out, the ends
 * of its ramp, its six bounds, and its runs of edges.
 */
let boundaries: usize = 0;
const HEADER = 10;

export function useBarriers(address: usize): void {
  boundaries = address;
}

/** Applies the ramp t²(3 − 2t) to a distance below its outer end, which grows in the direction (x, y, z). */
export function fade(inner: f64, outer: f64, distance: f64, x: f64, y: f64, z: f64): bool {
  if (distance <= inner) return false;
  const t = (distance - inner) / (outer - inner);
  const slope = (6 * (1 - t)) / ((3 - 2 * t) * (distance - inner));
  set(weight, 0, get(weight, 0) * t * t * (3 - 2 * t));
  add(weight, 1, slope * x);
  add(weight, 2, slope * y);
  add(weight, 3, slope * z);
  return true;
}

const depths = memory.data(8 * 4, 16);

export function findDepths(): void {
  for (let axis = 0; axis < dimension; axis++) {
    const normal = axes + 64 * usize(axis);
    set(depths, axis, get(normal, 0) * get(site, 0) + get(normal, 1) * get(site, 1) + get(normal, 2) * get(site, 2));
  }
}

/** How far the site is from the lower face of the window. */
export function depthAlong(axis: i32): f64 {
  return get(depths, axis);
}

/** Starts the weight, after `findDepths`. False if it is zero. */
export function weighPlace(): bool {
  v128.store(weight, f64x2(1, 0));
  v128.store(weight, f64x2(0, 0), 16);
  for (let axis = 0; axis < dimension; axis++) {
    const face = axes + 64 * usize(axis);
    if (get(face, 4) === 0) continue;
    const ramps = faces + 32 * usize(axis);
    const x = get(face, 0);
    const y = get(face, 1);
    const z = get(face, 2);
    const below = depthAlong(axis);
    const above = get(face, 3) - below;
    if (below < get(ramps, 1) && !fade(get(ramps, 0), get(ramps, 1), below, x, y, z)) return false;
    if (above < get(ramps, 3) && !fade(get(ramps, 2), get(ramps, 3), above, -x, -y, -z)) return false;
  }
  let barrier = boundaries + 8;
  for (let left = nearest(get(boundaries, 0)); left > 0; left--) {
    if (!fadeByBarrier(barrier)) return false;
    barrier += 8 * usize(HEADER + whole(get(barrier, 0)));
  }
  return true;
}

/** How far the site lies outside a pair of bounds along one axis, with its sign. */
function beyond(bounds: usize, axis: i32): f64 {
  const x = get(site, axis);
  return x - greater(get(bounds, 2 * axis), lesser(x, get(bounds, 2 * axis + 1)));
}

/** Whether the site is further than `reach` from a rectangle, along x or y. */
function clearOf(bounds: usize, reach: f64): bool {
  return abs(beyond(bounds, 0)) > reach || abs(beyond(bounds, 1)) > reach;
}

/** The vector to the site from the nearest edge so far, and its square. */
let awayX: f64 = 0;
let awayY: f64 = 0;
let awaySquared: f64 = 0;

/**
 * The ramp is in the distance to the nearest point of the boundary. Where two points are equally near, as inside a
 * corner, ∇w jumps but w does not, and that is all that integration by parts needs.
 */
function fadeByBarrier(barrier: usize): bool {
  const keepsIn = get(barrier, 1) !== 0;
  const outer = greater(0, get(barrier, 3));
  if (clearOf(barrier + 32, outer)) return !keepsIn;
  awaySquared = f64.POSITIVE_INFINITY;
  const first = barrier + 8 * HEADER;
  if (encloses(first, first + 8 * usize(whole(get(barrier, 0))), outer) !== keepsIn) {
    awayX = 0;
    awayY = 0;
    awaySquared = 0;
  }
  const dz = beyond(barrier + 32, 2);
  const distance = sqrt(awaySquared + dz * dz);
  if (distance === 0) return false;
  return distance >= outer || fade(get(barrier, 2), outer, distance, awayX / distance, awayY / distance, dz / distance);
}

/** Whether a ray from the site along x crosses an odd number of edges. Also finds the nearest, if it is within `reach`. */
function encloses(first: usize, end: usize, reach: f64): bool {
  const x = get(site, 0);
  const y = get(site, 1);
  let crossings = 0;
  for (let run = first; run < end; ) {
    const corners = run + 40;
    const last = corners + 16 * usize(whole(get(run, 0)));
    if (!clearOf(run + 8, reach)) for (let edge = corners; edge < last; edge += 16) crossings += meet(edge, x, y);
    // A distant run is crossed an odd number of times only if its ends are on either side of the ray.
    else if (x < get(run, 1)) crossings += i32(get(corners, 1) > y) ^ i32(get(last, 1) > y);
    run = last + 16;
  }
  return (crossings & 1) === 1;
}

/** Keeps this edge if it is the nearest so far, and returns 1 if the ray crosses it. */
function meet(edge: usize, x: f64, y: f64): i32 {
  const dx = x - get(edge, 0);
  const dy = y - get(edge, 1);
  const alongX = get(edge, 2) - get(edge, 0);
  const alongY = get(edge, 3) - get(edge, 1);
  const t = greater(0, lesser(1, (dx * alongX + dy * alongY) / (alongX * alongX + alongY * alongY)));
  const offX = dx - t * alongX;
  const offY = dy - t * alongY;
  if (offX * offX + offY * offY < awaySquared) {
    awayX = offX;
    awayY = offY;
    awaySquared = offX * offX + offY * offY;
  }
  return i32((i32(get(edge, 1) > y) ^ i32(get(edge, 3) > y)) === 1 && dx < (dy * alongX) / alongY);
}
