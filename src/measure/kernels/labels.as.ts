/** What the file says of each particle besides its place: its type and its radius. */
import { get, getInteger, greater, setInteger } from '../../base/memory.as';
import { keepNeighbour, MAX_NEIGHBOURS, other, owners, r } from '../../frames/neighbours/neighbours.as';

/** An entry for each index in the frame, or 0 where there are none. */
let types: usize = 0;
let radii: usize = 0;
/** Whether the radii are each minus their mean, and are taken off every distance. */
let gaps: bool = false;
/** The one pair of types that counts, or −1, and the distance up to which neighbours do. */
let only: f64 = -1;
let reach: f64 = 0;
let own: i32 = 0;

export function useLabels(typeList: usize, radiusList: usize, shifted: bool, pair: f64, radius: f64): void {
  types = typeList;
  radii = radiusList;
  gaps = shifted;
  only = pair;
  reach = radius;
}

function ownerOf(neighbour: i32): usize {
  const owner = getInteger(owners, getInteger(other, neighbour));
  return usize(owner ^ (owner >> 31));
}

/** The types of the current particle and a neighbour, as `pairCode` numbers them. */
export function pairOf(neighbour: i32): f64 {
  const a = i32(load<u16>(types + 2 * usize(own)));
  const b = i32(load<u16>(types + 2 * ownerOf(neighbour)));
  return f64(min(a, b)) * 65536 + f64(max(a, b));
}

/** What `choose` leaves. */
export const chosen = memory.data(4 * (MAX_NEIGHBOURS + 1), 16);

/**
 * Lists the neighbours within a distance that make this pair of types, and returns their number. It has no branch on the
 * type, which would be mispredicted half of the time.
 */
export function choose(pair: f64, count: i32, within: f64): i32 {
  const code = i64(pair);
  const low = i32(code >> 16);
  const high = i32(code & 65535);
  const type = i32(load<u16>(types + 2 * usize(own)));
  if (type !== low && type !== high) return 0;
  const wanted = low + high - type;
  let found = 0;
  for (let k = 0; k < count; k++) {
    setInteger(chosen, found, k);
    found += i32(i32(load<u16>(types + 2 * ownerOf(k))) === wanted) & i32(get(r, k) < within);
  }
  return found;
}

export function radiiOf(neighbour: i32): f64 {
  return f64(load<f32>(radii + 4 * usize(own))) + f64(load<f32>(radii + 4 * ownerOf(neighbour)));
}

/** The distance between the centres, whatever was taken off r. */
export function apartBy(neighbour: i32): f64 {
  return gaps ? get(r, neighbour) + radiiOf(neighbour) : get(r, neighbour);
}

/** Applies the labels to the neighbours of the particle with this index, and returns how many are left. */
export function label(index: i32, found: i32): i32 {
  own = index;
  return gaps || only >= 0 ? sift(found) : found;
}

function sift(found: i32): i32 {
  let kept = 0;
  for (let k = 0; k < found; k++) {
    const distance = gaps ? greater(0, get(r, k) - radiiOf(k)) : get(r, k);
    if (distance < reach && (only < 0 || pairOf(k) === only)) keepNeighbour(kept++, k, distance);
  }
  return kept;
}
