/** The weights behind `TestParticles`, in AssemblyScript. */
import { add, get, getInteger, greater, lesser, set, whole } from '../../frames/memory.as';
import { dimension, ex, ey, ez, flags, gather, other, owners, r, slotPoints, slots } from '../../frames/neighbours.as';

const SUSPECT: u8 = 2;

/** The current particle's weight w, then the three components of ∇ ln w. */
export const weight = memory.data(8 * 4, 16);
/** The inner and outer end of the ramps for the edges, the regions, the core and the suspects. */
export const ramps = memory.data(8 * 8, 16);
/** For each axis: the unit normal of its faces, the height, 1 if open, and its tiles' start, scale and number. */
export const axes = memory.data(8 * 24, 16);

/** The current particle's slot, tile and number of neighbours. */
export let slot: i32 = -1;
export let tile: i32 = 0;
export let count: i32 = 0;
/** Set once a particle has had too many neighbours. */
export let crowded: bool = false;

let firstTile: i32 = 0;
let endTile: i32 = 0;
let zoomed: bool = false;
let flagged: bool = false;
/** Six bounds for each excluded box. */
let regions: usize = 0;
let regionCount: i32 = 0;

/** Goes back to before the first particle of the frame. */
export function rewind(first: i32, end: i32, zoom: bool, hasFlags: bool, boxes: usize, boxCount: i32): void {
  slot = -1;
  crowded = false;
  firstTile = first;
  endTile = end;
  zoomed = zoom;
  flagged = hasFlags;
  regions = boxes;
  regionCount = boxCount;
}

/** Moves to the next particle with a weight above zero. False at the end of the frame. */
export function next(): bool {
  while (++slot < slots) {
    const owner = getInteger(owners, slot);
    if (owner < 0 || (flagged && load<u8>(flags + usize(owner)) !== 0) || !locate()) continue;
    if (regionCount > 0 && !avoidRegions()) continue;
    count = gather(slot);
    crowded = count < 0;
    if (crowded) return false;
    if (fadeByNeighbours(get(ramps, 4), get(ramps, 5)) && (!flagged || fadeBySuspects())) return true;
  }
  return false;
}

/** Multiplies the current weight by a ramp in each neighbour's distance. False if that makes it zero. */
export function fadeByNeighbours(inner: f64, outer: f64): bool {
  for (let k = 0; k < count; k++) {
    if (get(r, k) < outer && !fade(inner, outer, get(r, k), get(ex, k), get(ey, k), get(ez, k))) return false;
  }
  return true;
}

function fadeBySuspects(): bool {
  const outer = get(ramps, 7);
  for (let k = 0; k < count; k++) {
    const owner = getInteger(owners, getInteger(other, k));
    if (!(load<u8>(flags + usize(owner < 0 ? ~owner : owner)) & SUSPECT) || get(r, k) >= outer) continue;
    if (!fade(get(ramps, 6), outer, get(r, k), get(ex, k), get(ey, k), get(ez, k))) return false;
  }
  return true;
}

/** Applies the ramp t²(3 − 2t) to a distance below its outer end, which grows in the direction (x, y, z). */
function fade(inner: f64, outer: f64, distance: f64, x: f64, y: f64, z: f64): bool {
  if (distance <= inner) return false;
  const t = (distance - inner) / (outer - inner);
  const slope = (6 * (1 - t)) / ((3 - 2 * t) * (distance - inner));
  set(weight, 0, get(weight, 0) * t * t * (3 - 2 * t));
  add(weight, 1, slope * x);
  add(weight, 2, slope * y);
  add(weight, 3, slope * z);
  return true;
}

/** Finds the tile and starts the weight from the edges. False for a particle that is not to be visited. */
function locate(): bool {
  const point = slotPoints + 24 * usize(slot);
  const inner = get(ramps, 0);
  const outer = get(ramps, 1);
  v128.store(weight, f64x2(1, 0));
  v128.store(weight, f64x2(0, 0), 16);
  let index = 0;
  for (let axis = axes + 64 * usize(dimension - 1); axis >= axes; axis -= 64) {
    const x = get(axis, 0);
    const y = get(axis, 1);
    const z = get(axis, 2);
    const depth = x * get(point, 0) + y * get(point, 1) + z * get(point, 2);
    if (get(axis, 4) !== 0) {
      if (depth < outer && !fade(inner, outer, depth, x, y, z)) return false;
      if (get(axis, 3) - depth < outer && !fade(inner, outer, get(axis, 3) - depth, -x, -y, -z)) return false;
    }
    const tiles = get(axis, 7);
    const along = (depth - get(axis, 5)) * get(axis, 6);
    if (zoomed && (along < 0 || along >= tiles)) return false;
    index = index * whole(tiles) + whole(lesser(greater(0, along), tiles - 1));
  }
  tile = index;
  return index >= firstTile && index < endTile;
}

function avoidRegions(): bool {
  const outer = get(ramps, 3);
  for (let k = 0; k < regionCount; k++) {
    const dx = beyond(k, 0);
    const dy = beyond(k, 1);
    const dz = beyond(k, 2);
    const distance = sqrt(dx * dx + dy * dy + dz * dz);
    if (distance === 0) return false;
    if (distance < outer && !fade(get(ramps, 2), outer, distance, dx / distance, dy / distance, dz / distance))
      return false;
  }
  return true;
}

/** How far the current particle lies outside a region along one axis, with its sign. */
function beyond(region: i32, axis: i32): f64 {
  const x = get(slotPoints, 3 * slot + axis);
  return x - max(get(regions, 6 * region + 2 * axis), min(x, get(regions, 6 * region + 2 * axis + 1)));
}
