/** The regression of interference.ts, and the shifts that it finds. The grid of cells.as.ts must be ready. */
import { findNear, neighbour } from './cells.as';
import { distanceOf, Particle, particleAt, pixelAt, plus, setSingle, single } from './layout.as';
import { addProducts, addSplines, splinesAt } from './regression.as';
import { stampOf } from './stamps.as';

/** How many B-splines there are: in r for the even and the odd part of the kernel, and in a pair's distance. */
export const EVEN = 14;
export const ODD = 12;
export const DISTANCES = 8;
const DISTANCE_BYTES = 4 * DISTANCES;
const EVEN_COLUMNS = (EVEN * (EVEN + 1)) / 2;
const ODD_COLUMNS = (ODD * (ODD + 1)) / 2;
/** The columns are a constant, the profile, the shift and the three amplitudes, the two parts, and the residual. */
export const PROFILE = 19;
export const SHIFT_COLUMN = 1 + PROFILE;
export const KERNEL_COLUMN = SHIFT_COLUMN + 4 * DISTANCES;
export const COLUMNS = KERNEL_COLUMN + EVEN_COLUMNS + ODD_COLUMNS;
export const SIZE = (COLUMNS + 4) & ~3;

/** Lengths are in diameters: of a particle's image, or the mean of a pair's. */
@unmanaged
class Knots {
  reach: f32;
  start: f32;
  spacing: f32;
}

/** Four B-splines of a pair's distance, as `DISTANCES` values. Below the first knot they are constant. */
const byDistance = memory.data(DISTANCE_BYTES, 16);

/** Sets `byDistance`, and returns the pair's mean diameter; or 0 if it is out of range. */
function placePair(first: Particle, second: Particle, stamps: usize, knots: Knots): f32 {
  const diameter = (stampOf(stamps, first).diameter + stampOf(stamps, second).diameter) * 0.5;
  const place = max<f32>(0, (distanceOf(first, second) / diameter - knots.start) / knots.spacing);
  if (first === second || place >= f32(DISTANCES + 1)) return 0;
  v128.store(byDistance, f32x4.splat(0));
  v128.store(byDistance, f32x4.splat(0), 16);
  addSplines(byDistance, DISTANCES, i32(place), splinesAt(place), 1);
  return diameter;
}

function rangeOf(knots: Knots, widest: f32): f32 {
  return widest * (knots.start + knots.spacing * f32(DISTANCES + 1));
}

function addDistances(to: usize, from: usize, factor: f32): void {
  v128.store(to, plus(v128.load(to), v128.load(from), f32x4.splat(factor)));
  v128.store(to, plus(v128.load(to, 16), v128.load(from, 16), f32x4.splat(factor)), 16);
}

/** For each particle, the sums over its neighbours of each B-spline times the x and the y of its direction, and times 1. */
export function sumNeighbours(list: usize, count: i32, stamps: usize, address: usize, widest: f32, sums: usize): void {
  const knots = changetype<Knots>(address);
  memory.fill(sums, 0, usize(3 * DISTANCE_BYTES * count));
  for (let i = 0; i < count; i++, sums += 3 * DISTANCE_BYTES) {
    const particle = particleAt(list, i);
    for (let k = findNear(list, particle.x, particle.y, rangeOf(knots, widest)) - 1; k >= 0; k--) {
      const other = particleAt(list, neighbour(k));
      const scale = placePair(particle, other, stamps, knots) / (distanceOf(particle, other) + 1e-6);
      if (scale === 0) continue;
      addDistances(sums, byDistance, scale * (other.x - particle.x));
      addDistances(sums + DISTANCE_BYTES, byDistance, scale * (other.y - particle.y));
      addDistances(sums + 2 * DISTANCE_BYTES, byDistance, 1);
    }
  }
}

/** Moves each particle towards its neighbours by the spline with these coefficients. */
export function shiftParticles(list: usize, count: i32, sums: usize, coefficients: usize): void {
  for (let i = 0; i < count; i++, sums += 3 * DISTANCE_BYTES) {
    for (let k = 0; k < DISTANCES; k++) {
      particleAt(list, i).x += single(coefficients, k) * single(sums, k);
      particleAt(list, i).y += single(coefficients, k) * single(sums, DISTANCES + k);
    }
  }
}

/** The splines of r, alone and times the x and the y of the direction: summed over the particles so far, and of one. */
const FIELD_BYTES = 64;
const fields = memory.data(3 * FIELD_BYTES, 16);
const own = memory.data(FIELD_BYTES, 16);
/** For each part, a square matrix: Σ over pairs of the products of their splines. */
const squares = memory.data(2 * 16 * FIELD_BYTES, 16);

/** The lower triangle of a square matrix plus its transpose. */
function fold(square: usize, count: i32, to: usize): void {
  for (let i = 0, at = 0; i < count; i++)
    for (let j = 0; j <= i; j++)
      setSingle(to, at++, single(square, 16 * i + j) + (i > j ? single(square, 16 * j + i) : 0));
}

/** Adds the products of one particle with all before it. */
function addToPairs(place: f32, u: f32, v: f32, factor: f32): void {
  const knot = i32(place);
  for (let at = usize(0); at < usize(FIELD_BYTES); at += 16) v128.store(own + at, f32x4.splat(0));
  addSplines(own, EVEN, knot, splinesAt(place), factor);
  const vu = f32x4.splat(u);
  const vv = f32x4.splat(v);
  for (let k = max(0, knot - 1); k < min(EVEN, knot + 3); k++) {
    const weight = f32x4.splat(single(own, k));
    const row = squares + usize(k * FIELD_BYTES);
    for (let at = usize(0); at < usize(FIELD_BYTES); at += 16) {
      const along = plus(
        f32x4.mul(vu, v128.load(fields + at, FIELD_BYTES)),
        vv,
        v128.load(fields + at, 2 * FIELD_BYTES),
      );
      v128.store(row + at, plus(v128.load(row + at), weight, v128.load(fields + at)));
      v128.store(row + at, plus(v128.load(row + at, 16 * FIELD_BYTES), weight, along), 16 * FIELD_BYTES);
    }
  }
  for (let at = usize(0); at < usize(FIELD_BYTES); at += 16) {
    const splines = v128.load(own + at);
    v128.store(fields + at, f32x4.add(v128.load(fields + at), splines));
    v128.store(fields + at, plus(v128.load(fields + at, FIELD_BYTES), vu, splines), FIELD_BYTES);
    v128.store(fields + at, plus(v128.load(fields + at, 2 * FIELD_BYTES), vv, splines), 2 * FIELD_BYTES);
  }
}

function fillRow(
  row: usize,
  x: f32,
  y: f32,
  list: usize,
  stamps: usize,
  knots: Knots,
  widest: f32,
  neighbours: usize,
): void {
  memory.fill(fields, 0, 3 * FIELD_BYTES);
  memory.fill(squares, 0, 2 * 16 * FIELD_BYTES);
  store<f32>(row, 1);
  for (let k = findNear(list, x, y, knots.reach * widest) - 1; k >= 0; k--) {
    const particle = particleAt(list, neighbour(k));
    const stamp = stampOf(stamps, particle);
    const dx = x - particle.x;
    const dy = y - particle.y;
    const r = sqrt<f32>(dx * dx + dy * dy + 1e-12);
    const share = r / (knots.reach * stamp.diameter);
    if (share >= 1) continue;
    const level = particle.light * stamp.height;
    addSplines(row + 4, PROFILE, i32(share * f32(PROFILE + 1)), splinesAt(share * f32(PROFILE + 1)), level);
    const curves = stamp.curves + usize(min(i32(r * stamp.perPixel + 0.5), stamp.samples - 1) << 6);
    const sums = neighbours + usize(3 * DISTANCE_BYTES * neighbour(k));
    const slope = (-particle.a * single(curves, 12)) / r;
    addDistances(row + 4 * SHIFT_COLUMN, sums, slope * dx);
    addDistances(row + 4 * SHIFT_COLUMN, sums + DISTANCE_BYTES, slope * dy);
    for (let mode = 0; mode < 3; mode++)
      addDistances(
        row + usize(4 * SHIFT_COLUMN + (mode + 1) * DISTANCE_BYTES),
        sums + 2 * DISTANCE_BYTES,
        particle.a * single(curves, mode),
      );
    const soft = (knots.reach * stamp.diameter) / f32(EVEN + 1);
    const scale: f32 = 1 / sqrt<f32>(r * r + soft * soft);
    addToPairs(share * f32(EVEN + 1), dx * scale, dy * scale, sqrt<f32>(level));
  }
  fold(squares, EVEN, row + 4 * KERNEL_COLUMN);
  fold(squares + 16 * FIELD_BYTES, ODD, row + 4 * (KERNEL_COLUMN + EVEN_COLUMNS));
}

const rows = memory.data(4 * 4 * SIZE, 16);
const weights = memory.data(16, 16);

/** Adds pixels, each an x and a y, to `sums`, four at a time. Residuals beyond `scale` get less weight. */
export function addPixels(
  picture: usize,
  pixels: usize,
  count: i32,
  list: usize,
  stamps: usize,
  knots: usize,
  widest: f32,
  neighbours: usize,
  scale: f32,
  sums: usize,
): void {
  for (let first = 0; first + 4 <= count; first += 4) {
    memory.fill(rows, 0, 4 * 4 * SIZE);
    for (let lane = 0; lane < 4; lane++) {
      const x = single(pixels, 2 * (first + lane));
      const y = single(pixels, 2 * (first + lane) + 1);
      const row = rows + usize(4 * SIZE * lane);
      fillRow(row, x, y, list, stamps, changetype<Knots>(knots), widest, neighbours);
      const residual = load<f32>(pixelAt(picture, i32(x), i32(y)));
      setSingle(row, SIZE - 1, residual);
      setSingle(weights, lane, 1 / (1 + (residual / scale) * (residual / scale)));
    }
    addProducts(rows, weights, SIZE, sums);
  }
}
