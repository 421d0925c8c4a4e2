/** The weights behind `TestParticles`, in AssemblyScript. */
import { add, get, getInteger, greater, lesser, nearest, set, whole } from '../../base/memory.as';
import {
  BLOCKED,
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
} from '../../frames/neighbours/neighbours.as';
import { label, pairOf } from './labels.as';
import { axes, depthAlong, fade, findDepths, site, weighPlace } from './place.as';

export { axes, depthAlong, faces, site, useBarriers, weight } from './place.as';

const SUSPECT: u8 = 2;

/** The inner and outer end of the ramp for the suspects. */
export const shadow = memory.data(8 * 2, 16);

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

/** Goes back to before the first particle of the frame. */
export function rewind(first: i32, end: i32, zoom: bool, hasFlags: bool): void {
  slot = -1;
  crowded = false;
  firstTile = first;
  endTile = end;
  zoomed = zoom;
  flagged = hasFlags;
}

/** Moves to the next particle with a weight above zero. False at the end of the frame. */
export function next(): bool {
  while (!crowded && ++slot < slots) {
    const owner = getInteger(owners, slot);
    if (owner < 0 || (flagged && load<u8>(flags + usize(owner)) !== 0)) continue;
    v128.store(site, v128.load(slotPoints + 24 * usize(slot)));
    set(site, 2, get(slotPoints, 3 * slot + 2));
    findDepths();
    if ((!zoomed || inZoom()) && findTile() && weighPlace() && acceptNeighbours(gather(slot))) return true;
  }
  return false;
}

/**
 * Gives the current particle the weight and the neighbours that it would have at `site`. False for a weight of zero, and
 * perhaps with a neighbour closer than `core`.
 */
export function trySite(core: f64): bool {
  findDepths();
  for (let axis = 0; axis < dimension; axis++) {
    if (get(axes, 8 * axis + 4) !== 0) continue;
    // A turn about one axis leaves the depths along the others as they are.
    const turns = floor(depthAlong(axis) / get(axes, 8 * axis + 3));
    if (turns !== 0) for (let a = 0; a < 3; a++) add(site, a, -turns * get(box, 3 + 7 * axis + a));
  }
  if ((zoomed && !inZoom()) || !weighPlace()) return false;
  const found = gatherAt(site, getInteger(owners, slot), core);
  return found !== BLOCKED && acceptNeighbours(found);
}

function acceptNeighbours(found: i32): bool {
  count = label(getInteger(owners, slot), found);
  if (found < 0) crowded = true;
  return found >= 0 && (!flagged || fadeBySuspects());
}

/**
 * Multiplies the current weight by ramps in how far each neighbour's distance is from a wall. `tapers` holds their
 * number, and then the centre, inner end, outer end and pair of types of each. False if that makes the weight zero.
 */
export function fadeByTapers(tapers: usize): bool {
  for (let n = 0; n < nearest(get(tapers, 0)); n++) {
    const centre = get(tapers, 4 * n + 1);
    const inner = get(tapers, 4 * n + 2);
    const outer = get(tapers, 4 * n + 3);
    const pair = get(tapers, 4 * n + 4);
    for (let k = 0; k < count; k++) {
      const offset = get(r, k) - centre;
      if (abs(offset) >= outer || (pair >= 0 && pairOf(k) !== pair)) continue;
      const side = copysign(1.0, offset);
      if (!fade(inner, outer, abs(offset), side * get(ex, k), side * get(ey, k), side * get(ez, k))) return false;
    }
  }
  return true;
}

function fadeBySuspects(): bool {
  const outer = get(shadow, 1);
  for (let k = 0; k < count; k++) {
    const owner = getInteger(owners, getInteger(other, k));
    if (!(load<u8>(flags + usize(owner < 0 ? ~owner : owner)) & SUSPECT) || get(r, k) >= outer) continue;
    if (!fade(get(shadow, 0), outer, get(r, k), get(ex, k), get(ey, k), get(ez, k))) return false;
  }
  return true;
}

/** Whether the site is in the part of the window that a subset takes. */
function inZoom(): bool {
  for (let axis = 0; axis < dimension; axis++) {
    const along = (depthAlong(axis) - get(axes, 8 * axis + 5)) * get(axes, 8 * axis + 6);
    if (along < 0 || along >= get(axes, 8 * axis + 7)) return false;
  }
  return true;
}

/** False for a particle that is not this task's. */
function findTile(): bool {
  let index = 0;
  for (let axis = dimension - 1; axis >= 0; axis--) {
    const tiles = get(axes, 8 * axis + 7);
    const along = (depthAlong(axis) - get(axes, 8 * axis + 5)) * get(axes, 8 * axis + 6);
    index = index * whole(tiles) + whole(lesser(greater(0, along), tiles - 1));
  }
  tile = index;
  return index >= firstTile && index < endTile;
}
