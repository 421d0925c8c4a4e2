/** The weights behind `TestParticles`, in AssemblyScript. */
import { add, get, getInteger, greater, lesser, set, whole } from '../../frames/memory.as';
import {
  box,
  dimension,
  ex,
  ey,
  ez,
  flags,
  gather,
  gatherAt,
  other,
  owners,
  r,
  slotPoints,
  slots,
} from '../../frames/neighbours.as';

const SUSPECT: u8 = 2;

/** The current particle's weight w, then the three components of ∇ ln w. */
export const weight = memory.data(8 * 4, 16);
/** Where the current particle stands, or is being tried. */
export const site = memory.data(8 * 4, 16);
/** The inner and outer end of the ramps for the edges, the regions and the suspects. */
export const ramps = memory.data(8 * 6, 16);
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
  while (!crowded && ++slot < slots) {
    const owner = getInteger(owners, slot);
    if (owner < 0 || (flagged && load<u8>(flags + usize(owner)) !== 0)) continue;
    v128.store(site, v128.load(slotPoints + 24 * usize(slot)));
    set(site, 2, get(slotPoints, 3 * slot + 2));
    findDepths();
    if (findTile() && weighPlace() && acceptNeighbours(gather(slot))) return true;
  }
  return false;
}

/** Gives the current particle the weight and the neighbours that it would have at `site`. False for a weight of zero. */
export function trySite(): bool {
  findDepths();
  for (let axis = 0; axis < dimension; axis++) {
    if (get(axes, 8 * axis + 4) !== 0) continue;
    // A turn about one axis leaves the depths along the others as they are.
    const turns = floor(depthAlong(axis) / get(axes, 8 * axis + 3));
    if (turns !== 0) for (let a = 0; a < 3; a++) add(site, a, -turns * get(box, 3 + 7 * axis + a));
  }
  return weighPlace() && acceptNeighbours(gatherAt(site, getInteger(owners, slot)));
}

function acceptNeighbours(found: i32): bool {
  count = found;
  if (found < 0) crowded = true;
  return found >= 0 && (!flagged || fadeBySuspects());
}

/**
 * Multiplies the current weight by ramps in how far each neighbour's distance is from a wall. `walls` holds their
 * number, and then the centre, inner end and outer end of each. False if that makes the weight zero.
 */
export function fadeByWalls(walls: usize): bool {
  for (let n = 0; n < whole(get(walls, 0)); n++) {
    const centre = get(walls, 3 * n + 1);
    const inner = get(walls, 3 * n + 2);
    const outer = get(walls, 3 * n + 3);
    for (let k = 0; k < count; k++) {
      const offset = get(r, k) - centre;
      if (abs(offset) >= outer) continue;
      const side = copysign(1.0, offset);
      if (!fade(inner, outer, abs(offset), side * get(ex, k), side * get(ey, k), side * get(ez, k))) return false;
    }
  }
  return true;
}

function fadeBySuspects(): bool {
  const outer = get(ramps, 5);
  for (let k = 0; k < count; k++) {
    const owner = getInteger(owners, getInteger(other, k));
    if (!(load<u8>(flags + usize(owner < 0 ? ~owner : owner)) & SUSPECT) || get(r, k) >= outer) continue;
    if (!fade(get(ramps, 4), outer, get(r, k), get(ex, k), get(ey, k), get(ez, k))) return false;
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

const depths = memory.data(8 * 4, 16);

function findDepths(): void {
  for (let axis = 0; axis < dimension; axis++) {
    const normal = axes + 64 * usize(axis);
    set(depths, axis, get(normal, 0) * get(site, 0) + get(normal, 1) * get(site, 1) + get(normal, 2) * get(site, 2));
  }
}

/** How far the site is from the lower face of the window. */
export function depthAlong(axis: i32): f64 {
  return get(depths, axis);
}

/** False for a particle that is not this task's. */
function findTile(): bool {
  let index = 0;
  for (let axis = dimension - 1; axis >= 0; axis--) {
    const tiles = get(axes, 8 * axis + 7);
    const along = (depthAlong(axis) - get(axes, 8 * axis + 5)) * get(axes, 8 * axis + 6);
    if (zoomed && (along < 0 || along >= tiles)) return false;
    index = index * whole(tiles) + whole(lesser(greater(0, along), tiles - 1));
  }
  tile = index;
  return index >= firstTile && index < endTile;
}

/** Starts the weight from the edges and the regions. */
function weighPlace(): bool {
  const inner = get(ramps, 0);
  const outer = get(ramps, 1);
  v128.store(weight, f64x2(1, 0));
  v128.store(weight, f64x2(0, 0), 16);
  for (let axis = 0; axis < dimension; axis++) {
    const face = axes + 64 * usize(axis);
    if (get(face, 4) === 0) continue;
    const x = get(face, 0);
    const y = get(face, 1);
    const z = get(face, 2);
    const depth = depthAlong(axis);
    if (depth < outer && !fade(inner, outer, depth, x, y, z)) return false;
    if (get(face, 3) - depth < outer && !fade(inner, outer, get(face, 3) - depth, -x, -y, -z)) return false;
  }
  return regionCount === 0 || avoidRegions();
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
  const x = get(site, axis);
  return x - max(get(regions, 6 * region + 2 * axis), min(x, get(regions, 6 * region + 2 * axis + 1)));
}
