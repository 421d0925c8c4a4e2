/**
 * The inner loops of the dynamics, in AssemblyScript. The build compiles this file to WebAssembly.
 *
 * A position is four 32-bit integers: x, y and z as shares of the box in units of 2⁻³², and the particle's offset in
 * the arrays. Overflow then wraps a particle into the box, and a difference of positions is the nearest image. Lengths
 * are in the unit in which a squared distance is an index into the table of drifts.
 */

/** 16 bytes a particle. */
export let positions: usize = 0;
/** 32 random bits a particle, for the next step. */
export let bits: usize = 0;
/** The offset of each particle's partner in a dimer, or −1. */
export let partners: usize = 0;
/** 1024 equally likely values of √(2DΔt) ξ/2. */
export let levels: usize = 0;
/** The value and the slope of DΔt f/r for each whole r², and then zeros. A mixture has one for each pair of types. */
export let table: usize = 0;
/** The type of each particle, as 32 bits. */
export let types: usize = 0;

/** In a layer, four floats a particle: 0, 0, its height, and its radius less the mean. */
export let shapes: usize = 0;

/** The kick of the last step, to which the drift of this one is added. */
export let moves: usize = 0;
/** The positions when the pairs were listed. */
let listedAt: usize = 0;
/** The positions cell by cell, and where each cell starts among them. */
let sorted: usize = 0;
let cellStarts: usize = 0;
/** The offsets of the two particles of each listed pair. It lies last in memory, and grows. */
let pairs: usize = 0;
let pairsEnd: usize = 0;

let count: usize = 0;
let lastPiece: f32 = 0;
/** From one pair's table to the next, or 0 if there is only one. */
let tableBytes: u32 = 0;
let nx: i32 = 1;
let ny: i32 = 1;
let nz: i32 = 1;
/** From integers to lengths and back. Both are 0 in the unused lanes. */
let toLength: v128 = f32x4.splat(0);
let toInteger: v128 = f32x4.splat(0);

/** Lays out the memory, or returns false if there is too little. In 2D, `lz` is 0. */
export function layOut(
  particles: i32,
  pieces: i32,
  tables: i32,
  lx: f32,
  ly: f32,
  lz: f32,
  cx: i32,
  cy: i32,
  cz: i32,
): bool {
  const whole: f32 = 4294967296;
  count = particles;
  lastPiece = f32(pieces);
  nx = cx;
  ny = cy;
  nz = cz;
  toLength = f32x4(lx / whole, ly / whole, lz / whole, 0);
  toInteger = f32x4(whole / lx, whole / ly, lz > 0 ? whole / lz : 0, 0);
  positions = 1024;
  moves = positions + 16 * count;
  listedAt = moves + 16 * count;
  sorted = listedAt + 16 * count;
  shapes = sorted + 16 * count;
  table = shapes + 16 * count;
  tableBytes = tables > 1 ? 8 * (pieces + 1) : 0;
  levels = table + 8 * (pieces + 1) * tables;
  bits = levels + 4096;
  partners = bits + 4 * count;
  types = partners + 4 * count;
  cellStarts = types + 4 * count;
  pairs = (cellStarts + 4 * (nx * ny * nz + 2) + 15) & ~15;
  return reserve(pairs);
}

function reserve(bytes: usize): bool {
  const missing = i32(bytes >> 16) + 2 - memory.size();
  return missing <= 0 || (bytes < 0x7000_0000 && memory.grow(missing + (memory.size() >> 3)) >= 0);
}

function separation(a: v128, b: v128, scale: v128): v128 {
  return f32x4.mul(f32x4.convert_i32x4_s(i32x4.sub(a, b)), scale);
}

function squared(vector: v128): f32 {
  const squares = f32x4.mul(vector, vector);
  const halves = f32x4.add(squares, v128.shuffle<f32>(squares, squares, 2, 3, 2, 3));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}

function cellAlong(coordinate: usize, cells: i32): i32 {
  return i32((u64(load<u32>(coordinate)) * u64(cells)) >> 32);
}

function cellOf(position: usize): usize {
  return cellAlong(position, nx) + nx * (cellAlong(position + 4, ny) + ny * cellAlong(position + 8, nz));
}

function sortIntoCells(): void {
  const cells: usize = nx * ny * nz;
  const end = positions + 16 * count;
  memory.fill(cellStarts, 0, 4 * (cells + 2));
  for (let at = positions; at < end; at += 16) {
    const tally = cellStarts + 4 * cellOf(at) + 8;
    store<u32>(tally, load<u32>(tally) + 16);
  }
  for (let at = cellStarts + 8; at < cellStarts + 4 * (cells + 2); at += 4) {
    store<u32>(at, load<u32>(at) + load<u32>(at - 4));
  }
  for (let at = positions; at < end; at += 16) {
    const next = cellStarts + 4 * cellOf(at) + 4;
    v128.store(sorted + load<u32>(next), v128.load(at));
    store<u32>(next, load<u32>(next) + 16);
  }
}

/** Lists the pairs of one sorted particle with the later ones in the cells from `first` up to `end`. */
function listAmong(slot: usize, first: i32, end: i32, limit: f32): void {
  const to = sorted + load<u32>(cellStarts + 4 * end);
  const here = v128.load(slot);
  const i = load<u32>(slot, 12);
  const partner = load<u32>(partners + (i >> 2));
  const scale = toLength;
  let out = pairsEnd;
  for (let at = max(sorted + load<u32>(cellStarts + 4 * first), slot + 16); at < to; at += 16) {
    const j = load<u32>(at, 12);
    // Written always and kept by advancing: a branch here would be mispredicted half of the time.
    store<u32>(out, i);
    store<u32>(out, j, 4);
    out += (u32(squared(separation(here, v128.load(at), scale)) < limit) & u32(j !== partner)) << 3;
  }
  pairsEnd = out;
}

function around(cell: i32, cells: i32): i32 {
  return cell < 0 ? cell + cells : cell >= cells ? cell - cells : cell;
}

/** Lists each pair within the radius once, or returns false if they do not fit in memory. */
export function listPairs(radius: f32): bool {
  sortIntoCells();
  memory.copy(listedAt, positions, 16 * count);
  pairsEnd = pairs;
  const limit = radius * radius;
  const reachY = i32(ny > 1);
  const reachZ = i32(nz > 1);
  let room: usize = 0;
  for (let slot = sorted; slot < sorted + 16 * count; slot += 16) {
    if (pairsEnd + 8 * count > room) {
      if (!reserve(pairsEnd + 8 * count)) return false;
      room = (memory.size() - 1) << 16;
    }
    const x = cellAlong(slot, nx);
    const y = cellAlong(slot + 4, ny);
    const z = cellAlong(slot + 8, nz);
    for (let dz = -reachZ; dz <= reachZ; dz++) {
      for (let dy = -reachY; dy <= reachY; dy++) {
        const row = nx * (around(y + dy, ny) + ny * around(z + dz, nz));
        if (row < nx * (y + ny * z)) continue;
        listAmong(slot, row + max(x - 1, 0), row + min(x + 2, nx), limit);
        if (nx > 1 && x === 0) listAmong(slot, row + nx - 1, row + nx, limit);
        if (nx > 1 && x === nx - 1) listAmong(slot, row, row + 1, limit);
      }
    }
  }
  // Pairs of the first particle with itself, which exert no force, fill the list to a multiple of four.
  for (; (pairsEnd - pairs) & 31; pairsEnd += 8) store<u64>(pairsEnd, 0);
  return true;
}

function separationOf(pair: usize, base: usize, scale: v128): v128 {
  return separation(v128.load(base + load<u32>(pair)), v128.load(base + load<u32>(pair, 4)), scale);
}

function push(pair: usize, base: usize, drift: v128): void {
  const i = base + load<u32>(pair);
  const j = base + load<u32>(pair, 4);
  v128.store(i, f32x4.add(v128.load(i), drift));
  v128.store(j, f32x4.sub(v128.load(j), drift));
}

/** (a₀ + a₂, b₀ + b₂, a₁ + a₃, b₁ + b₃) for the squares of two vectors. */
function foldSquares(a: v128, b: v128): v128 {
  const aa = f32x4.mul(a, a);
  const bb = f32x4.mul(b, b);
  return f32x4.add(v128.shuffle<f32>(aa, bb, 0, 4, 1, 5), v128.shuffle<f32>(aa, bb, 2, 6, 3, 7));
}

/** The place of a listed pair's table among all, as `pairIndex` has it. */
function tableOf(pair: usize): i32 {
  const a = load<i32>(types + (load<u32>(pair) >> 2));
  const b = load<i32>(types + (load<u32>(pair, 4) >> 2));
  const high = max(a, b);
  return (((high * (high + 1)) >> 1) + min(a, b)) * tableBytes;
}

/** Four pairs at a time, one from each quarter of the list, so that they seldom wait for the same particle. */
function addDrifts(mixed: bool): void {
  const quarter = (pairsEnd - pairs) >> 2;
  const end = pairs + quarter;
  const from = positions;
  const to = moves;
  const lines = table;
  const scale = toLength;
  const last = f32x4.splat(lastPiece);
  // Adding 2²³ leaves a whole number in the low bits of a float.
  const shift = f32x4.splat(8388608);
  for (let at = pairs; at < end; at += 8) {
    const a = inline.always(separationOf(at, from, scale));
    const b = inline.always(separationOf(at + quarter, from, scale));
    const c = inline.always(separationOf(at + 2 * quarter, from, scale));
    const d = inline.always(separationOf(at + 3 * quarter, from, scale));
    const ab = inline.always(foldSquares(a, b));
    const cd = inline.always(foldSquares(c, d));
    const t = f32x4.pmin(f32x4.add(v128.shuffle<f64>(ab, cd, 0, 2), v128.shuffle<f64>(ab, cd, 1, 3)), last);
    const whole = f32x4.floor(t);
    let piece = i32x4.shl(i32x4.sub(f32x4.add(whole, shift), shift), 3);
    if (mixed) {
      piece = i32x4.add(
        piece,
        i32x4(tableOf(at), tableOf(at + quarter), tableOf(at + 2 * quarter), tableOf(at + 3 * quarter)),
      );
    }
    const low = v128.load64_lane(
      lines + i32x4.extract_lane(piece, 1),
      v128.load64_zero(lines + i32x4.extract_lane(piece, 0)),
      1,
    );
    const high = v128.load64_lane(
      lines + i32x4.extract_lane(piece, 3),
      v128.load64_zero(lines + i32x4.extract_lane(piece, 2)),
      1,
    );
    const slope = v128.shuffle<f32>(low, high, 1, 3, 5, 7);
    const drift = f32x4.add(v128.shuffle<f32>(low, high, 0, 2, 4, 6), f32x4.mul(slope, f32x4.sub(t, whole)));
    inline.always(push(at, to, f32x4.mul(a, v128.shuffle<f32>(drift, drift, 0, 0, 0, 0))));
    inline.always(push(at + quarter, to, f32x4.mul(b, v128.shuffle<f32>(drift, drift, 1, 1, 1, 1))));
    inline.always(push(at + 2 * quarter, to, f32x4.mul(c, v128.shuffle<f32>(drift, drift, 2, 2, 2, 2))));
    inline.always(push(at + 3 * quarter, to, f32x4.mul(d, v128.shuffle<f32>(drift, drift, 3, 3, 3, 3))));
  }
}

/** The same for spheres of one type that differ in height and size. What pushes their heights is added to lane 2. */
export function addLayerDrifts(): void {
  for (let at = pairs; at < pairsEnd; at += 8) {
    const i = shapes + load<u32>(at);
    const j = shapes + load<u32>(at, 4);
    const rise = f32x4(0, 0, load<f32>(i, 8) - load<f32>(j, 8), 0);
    const apart = f32x4.add(separationOf(at, positions, toLength), rise);
    const distance = sqrt(squared(apart));
    const acting = max<f32>(distance - load<f32>(i, 12) - load<f32>(j, 12), 0.5);
    const t = acting * acting;
    if (t >= lastPiece || distance === 0) continue;
    const piece = table + 8 * usize(i32(t));
    const drift = load<f32>(piece) + load<f32>(piece, 4) * (t - floor(t));
    push(at, moves, f32x4.mul(apart, f32x4.splat((drift * acting) / distance)));
  }
}

/** Three levels from 32 random bits. */
function kickOf(word: u32, base: usize): v128 {
  const x = v128.load32_zero(base + (word & 4092));
  return v128.load32_lane(base + ((word >> 20) & 4092), v128.load32_lane(base + ((word >> 10) & 4092), x, 1), 2);
}

/** Draws the kick that precedes the first step. */
export function start(): void {
  for (let i: usize = 0; i < count; i++) v128.store(moves + 16 * i, kickOf(load<u32>(bits + 4 * i), levels));
}

/** Takes one step, and returns the farthest that a particle now is from where it was listed. `pushed` says that the drifts are added already. */
export function step(pushed: bool): f32 {
  // Compiled twice, so that a single type pays nothing for the look-up.
  if (tableBytes > 0) inline.always(addDrifts(true));
  else if (!pushed) inline.always(addDrifts(false));
  const end = count * 16;
  const x = positions;
  const move = moves;
  const from = listedAt;
  const words = bits;
  const base = levels;
  const scale = toLength;
  const inverse = toInteger;
  let farthest: i32 = 0;
  for (let i: usize = 0; i < end; i += 16) {
    const kick = inline.always(kickOf(load<u32>(words + (i >> 2)), base));
    const change = f32x4.mul(f32x4.add(v128.load(move + i), kick), inverse);
    const position = i32x4.add(v128.load(x + i), i32x4.trunc_sat_f32x4_s(f32x4.nearest(change)));
    v128.store(x + i, position);
    v128.store(move + i, kick);
    // Positive floats are in the order of their bits, and integers are quicker to compare.
    farthest = max(farthest, reinterpret<i32>(squared(separation(position, v128.load(from + i), scale))));
  }
  return sqrt(reinterpret<f32>(farthest));
}
