/** The cell-list search behind `Neighbours`, in AssemblyScript. The build compiles it to WebAssembly. */
import { get, getInteger, greater, lesser, set, setInteger, whole } from '../../base/memory.as';

/** The lists below are static, and take 720 kB at this size. So many neighbours mean a wrong range or piled frames. */
export const MAX_NEIGHBOURS: i32 = 20000;

/** What `gather` leaves for each neighbour: the distance, the unit vector from it, and its slot. */
export const r = memory.data(8 * MAX_NEIGHBOURS, 16);
export const ex = memory.data(8 * MAX_NEIGHBOURS, 16);
export const ey = memory.data(8 * MAX_NEIGHBOURS, 16);
export const ez = memory.data(8 * MAX_NEIGHBOURS, 16);
export const other = memory.data(4 * MAX_NEIGHBOURS, 16);

/** The origin; then for each axis its edge vector, its reciprocal vector, and the share of it to fill with images. */
export const box = memory.data(8 * 24, 16);

/** Each slot's x, y and z in turn, from the origin. The frame's own coordinates are put here before `sortFrame`. */
export let slotPoints: usize = 0;
/** Each slot's index i in the frame, or ~i for a periodic image. */
export let owners: usize = 0;
/** One byte for each index in the frame. */
export let flags: usize = 0;
export let slots: i32 = 0;
export let dimension: i32 = 2;

let capacity: i32 = 0;
let points: usize = 0;
let pointOwners: usize = 0;
let pointCells: usize = 0;
let slotCells: usize = 0;
/** The slots' coordinates in units of the radius and in single precision, four of which are compared at once. */
let roughX: usize = 0;
let roughY: usize = 0;
let roughZ: usize = 0;
let candidates: usize = 0;
let cellStarts: usize = 0;
let radiusSquared: f64 = 0;
/** The most by which such a distance can be off. */
let roughness: f32 = 0;
/** The grid's lowest corner and its extent, on each axis. */
const grid = memory.data(8 * 6, 16);
let cellsPerLength: f64 = 0;
let inverseRadius: f64 = 0;
let across: i32 = 0;
let layer: i32 = 0;

/** From a cell to the middle of each row of three cells around it, its own row first. */
const rows = memory.data(4 * 9, 4);
let rowCount: i32 = 0;

/** For each set of four lanes, the numbers of those in it, packed to the front. */
const lanesOf = memory.data(16 * 16, 16);
for (let mask = 0; mask < 16; mask++) {
  for (let lane = 0, kept = 0; lane < 4; lane++) if ((mask >> lane) & 1) setInteger(lanesOf, 4 * mask + kept++, lane);
}

/** Where the free memory starts. */
export function heapBase(): usize {
  return (__heap_base + 15) & ~15;
}

/** Lays out the arrays for this many slots, a multiple of 16, in 105 bytes each and 4096 more from `base`. */
export function place(base: usize, room: i32): void {
  const size = usize(room) + 16;
  capacity = room;
  slotPoints = base;
  points = slotPoints + 24 * size;
  owners = points + 24 * size;
  pointOwners = owners + 4 * size;
  pointCells = pointOwners + 4 * size;
  slotCells = pointCells + 4 * size;
  roughX = slotCells + 4 * size;
  roughY = roughX + 4 * size;
  roughZ = roughY + 4 * size;
  candidates = roughZ + 4 * size;
  flags = candidates + 4 * size;
  cellStarts = flags + size;
}

/** Sorts a frame and its images into cells. False if the images need more room. */
export function sortFrame(count: i32, dimensions: i32, radius: f64): bool {
  dimension = dimensions;
  radiusSquared = radius * radius;
  for (let i = 0; i < count; i++) {
    set(points, 3 * i, get(slotPoints, dimensions * i) - get(box, 0));
    set(points, 3 * i + 1, get(slotPoints, dimensions * i + 1) - get(box, 1));
    set(points, 3 * i + 2, dimensions === 3 ? get(slotPoints, 3 * i + 2) - get(box, 2) : 0);
    setInteger(pointOwners, i, i);
  }
  slots = count;
  for (let axis = 0; axis < dimensions; axis++) if (!addImages(box + 8 * (3 + 7 * axis))) return false;
  if (slots > 0) sort(radius);
  return true;
}

/** Appends the images along one axis of the points so far, so that corners get theirs too. */
function addImages(axis: usize): bool {
  const margin = get(axis, 6);
  for (let i = 0, count = margin > 0 ? slots : 0; i < count; i++) {
    const point = points + 24 * usize(i);
    const fraction = get(axis, 3) * get(point, 0) + get(axis, 4) * get(point, 1) + get(axis, 5) * get(point, 2);
    for (let shift: f64 = -1; shift <= 1; shift += 2) {
      if (fraction + shift < -margin || fraction + shift > 1 + margin) continue;
      if (slots === capacity) return false;
      for (let a = 0; a < 3; a++) set(points, 3 * slots + a, get(point, a) + shift * get(axis, a));
      const owner = getInteger(pointOwners, i);
      setInteger(pointOwners, slots++, owner < 0 ? owner : ~owner);
    }
  }
  return true;
}

/** Lays a grid over the points, with an empty border so that every cell has all its neighbours, and sorts them. */
function sort(radius: f64): void {
  const count = slots;
  let low = v128.load(points);
  let high = low;
  let z0 = get(points, 2);
  let z1 = z0;
  for (let i = 1; i < count; i++) {
    const point = v128.load(points + 24 * usize(i));
    low = f64x2.pmin(low, point);
    high = f64x2.pmax(high, point);
    z0 = lesser(z0, get(points, 3 * i + 2));
    z1 = greater(z1, get(points, 3 * i + 2));
  }
  const x0 = f64x2.extract_lane(low, 0);
  const y0 = f64x2.extract_lane(low, 1);
  const width = f64x2.extract_lane(high, 0) - x0;
  const height = f64x2.extract_lane(high, 1) - y0;
  const depth = z1 - z0;
  // Wider cells in a sparse frame keep the grid in proportion to the particles.
  let scale = 1 / radius;
  while (
    (width * scale + 3) * (height * scale + 3) * (dimension === 3 ? depth * scale + 3 : 1) >
    4 * f64(count) + 256
  ) {
    scale *= 0.8;
  }
  across = whole(width * scale) + 3;
  layer = dimension === 3 ? across * (whole(height * scale) + 3) : 0;
  const cells = dimension === 3 ? layer * (whole(depth * scale) + 3) : across * (whole(height * scale) + 3);
  rowCount = dimension === 3 ? 9 : 3;
  for (let row = 0; row < rowCount; row++)
    setInteger(rows, row, (((row + 1) % 3) - 1) * across + (((row / 3 + 1) % 3) - 1) * layer);
  roughness = f32(1e-5 + (4e-7 * greater(width, greater(height, depth))) / radius);
  cellsPerLength = scale;
  inverseRadius = 1 / radius;
  v128.store(grid, low);
  v128.store(grid, f64x2(z0, width), 16);
  v128.store(grid, f64x2(height, depth), 32);

  memory.fill(cellStarts, 0, 4 * usize(cells + 2));
  for (let i = 0; i < count; i++) {
    const point = points + 24 * usize(i);
    const line = (whole((get(point, 1) - y0) * scale) + 1) * across + (whole((get(point, 2) - z0) * scale) + 1) * layer;
    const cell = line + whole((get(point, 0) - x0) * scale) + 1;
    setInteger(pointCells, i, cell);
    setInteger(cellStarts, cell + 2, getInteger(cellStarts, cell + 2) + 1);
  }
  for (let cell = 2, total = 0; cell < cells + 2; cell++) {
    total += getInteger(cellStarts, cell);
    setInteger(cellStarts, cell, total);
  }
  const inverse = inverseRadius;
  for (let i = 0; i < count; i++) {
    const point = points + 24 * usize(i);
    const cell = getInteger(pointCells, i);
    const slot = getInteger(cellStarts, cell + 1);
    setInteger(cellStarts, cell + 1, slot + 1);
    v128.store(slotPoints + 24 * usize(slot), v128.load(point));
    set(slotPoints, 3 * slot + 2, get(point, 2));
    store<f32>(roughX + 4 * usize(slot), f32((get(point, 0) - x0) * inverse));
    store<f32>(roughY + 4 * usize(slot), f32((get(point, 1) - y0) * inverse));
    store<f32>(roughZ + 4 * usize(slot), f32((get(point, 2) - z0) * inverse));
    setInteger(owners, slot, getInteger(pointOwners, i));
    setInteger(slotCells, slot, cell);
  }
}

/** Lists the neighbours of a slot within the radius, and returns their number, or −1 if there are too many. */
export function gather(slot: i32): i32 {
  const at = 4 * usize(slot);
  const found = findCandidates(
    getInteger(slotCells, slot),
    load<f32>(roughX + at),
    load<f32>(roughY + at),
    load<f32>(roughZ + at),
    getInteger(owners, slot),
    0,
  );
  return listNeighbours(slotPoints + 24 * usize(slot), found);
}

/** What `gatherAt` returns for a point that is plainly inside another particle's core. */
export const BLOCKED: i32 = -2;

/** The same for the particle with the index `owner`, as if it stood at another point of the window. */
export function gatherAt(point: usize, owner: i32, core: f64): i32 {
  const x = get(point, 0) - get(grid, 0);
  const y = get(point, 1) - get(grid, 1);
  const z = get(point, 2) - get(grid, 2);
  const cell = cellAlong(x, 0) + cellAlong(y, 1) * across + cellAlong(z, 2) * layer;
  const scale = inverseRadius;
  const found = findCandidates(cell, f32(x * scale), f32(y * scale), f32(z * scale), owner, f32(core * scale));
  return found === BLOCKED ? BLOCKED : listNeighbours(point, found);
}

/** A point outside the grid has no neighbours but those of the nearest cell. */
function cellAlong(offset: f64, axis: i32): i32 {
  return whole(lesser(greater(0, offset), get(grid, 3 + axis)) * cellsPerLength) + 1;
}

/** Two at a time. The last of an odd number is taken twice. */
function listNeighbours(own: usize, found: i32): i32 {
  if (found >= MAX_NEIGHBOURS) return -1;
  const x = v128.load64_splat(own);
  const y = v128.load64_splat(own, 8);
  const z = v128.load64_splat(own, 16);
  const limit = f64x2.splat(radiusSquared);
  const from = slotPoints;
  const list = candidates;
  let beyond = f64x2.splat(0);
  if (found > 0) setInteger(list, found, getInteger(list, found - 1));
  for (let k: usize = 0; k < usize(found); k += 2) {
    const first = from + 24 * usize(load<i32>(list + 4 * k));
    const second = from + 24 * usize(load<i32>(list + 4 * k, 4));
    const dx = f64x2.sub(x, v128.load64_lane(second, v128.load64_zero(first), 1));
    const dy = f64x2.sub(y, v128.load64_lane(second, v128.load64_zero(first, 8), 1, 8));
    const dz = f64x2.sub(z, v128.load64_lane(second, v128.load64_zero(first, 16), 1, 16));
    const squared = f64x2.add(f64x2.add(f64x2.mul(dx, dx), f64x2.mul(dy, dy)), f64x2.mul(dz, dz));
    const distance = f64x2.sqrt(squared);
    // The tiny term gives coincident particles e = 0 rather than NaN.
    const inverse = f64x2.div(f64x2.splat(1), f64x2.add(distance, f64x2.splat(1e-300)));
    v128.store(r + 8 * k, distance);
    v128.store(ex + 8 * k, f64x2.mul(dx, inverse));
    v128.store(ey + 8 * k, f64x2.mul(dy, inverse));
    v128.store(ez + 8 * k, f64x2.mul(dz, inverse));
    store<i64>(other + 4 * k, load<i64>(list + 4 * k));
    beyond = v128.or(beyond, f64x2.ge(squared, limit));
  }
  return v128.any_true(beyond) ? withinRadius(found) : found;
}

/** Drops the rare candidate that single precision let through. */
function withinRadius(found: i32): i32 {
  let count = 0;
  for (let k = 0; k < found; k++) if (get(r, k) < sqrt(radiusSquared)) keepNeighbour(count++, k, get(r, k));
  return count;
}

/** Moves neighbour k up the list, with this distance. */
export function keepNeighbour(place: i32, k: i32, distance: f64): void {
  set(r, place, distance);
  set(ex, place, get(ex, k));
  set(ey, place, get(ey, k));
  set(ez, place, get(ez, k));
  setInteger(other, place, getInteger(other, k));
}

/** Four slots at a time and with no branch on the outcome, which would be mispredicted half of the time. */
function findCandidates(cell: i32, atX: f32, atY: f32, atZ: f32, owner: i32, core: f32): i32 {
  const x = f32x4.splat(atX);
  const y = f32x4.splat(atY);
  const z = f32x4.splat(atZ);
  const limit = f32x4.splat((1 + roughness) * (1 + roughness));
  const closest = f32x4.splat((core - roughness) * abs(core - roughness));
  const xs = roughX;
  const ys = roughY;
  const zs = roughZ;
  const ownerList = owners;
  const list = candidates;
  let blocked = f32x4.splat(0);
  const own = i32x4.splat(owner < 0 ? ~owner : owner);
  let count = 0;
  for (let row = 0; row < rowCount; row++) {
    let j = getInteger(cellStarts, cell + getInteger(rows, row) - 1);
    const end = getInteger(cellStarts, cell + getInteger(rows, row) + 2);
    do {
      const dx = f32x4.sub(x, v128.load(xs + 4 * usize(j)));
      const dy = f32x4.sub(y, v128.load(ys + 4 * usize(j)));
      const dz = f32x4.sub(z, v128.load(zs + 4 * usize(j)));
      const squared = f32x4.add(f32x4.add(f32x4.mul(dx, dx), f32x4.mul(dy, dy)), f32x4.mul(dz, dz));
      const first = i32x4.splat(j);
      const indices = i32x4.add(first, i32x4(0, 1, 2, 3));
      // A particle is no neighbour of its own, nor of its images.
      const whose = v128.load(ownerList + 4 * usize(j));
      const itself = i32x4.eq(v128.xor(whose, i32x4.shr_s(whose, 31)), own);
      const others = v128.andnot(i32x4.lt_s(indices, i32x4.splat(end)), itself);
      const mask = i32x4.bitmask(v128.and(others, f32x4.lt(squared, limit)));
      blocked = v128.or(blocked, v128.and(others, f32x4.lt(squared, closest)));
      v128.store(list + 4 * usize(count), i32x4.add(first, v128.load(lanesOf + 16 * usize(mask))));
      count += popcnt(mask);
      j += 4;
    } while (j < end);
    if (v128.any_true(blocked)) return BLOCKED;
  }
  return count;
}
