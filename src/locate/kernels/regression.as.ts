/** The normal equations for a change of the profiles. With the particles held fixed, the picture is linear in them. */
import { Particle, particleAt, pixelAt, plus, setSingle, single, width } from './layout.as';

/** The columns of one kind: `radial` B-splines for each of its first `modes` curves, then `angular` for each of four. */
@unmanaged
class Columns {
  first: i32;
  radial: i32;
  modes: i32;
  angular: i32;
  spacing: f32;
}

/** The four cubic B-splines that are not zero at `place` knots. */
export function splinesAt(place: f32): v128 {
  const t = f32x4.splat(place - floor<f32>(place));
  const cubic = plus(f32x4(3, -6, 3, 0), t, f32x4(-1, 3, -3, 1));
  return f32x4.mul(f32x4.splat(1.0 / 6), plus(f32x4(1, 4, 1, 0), t, plus(f32x4(-3, 0, 3, 0), t, cubic)));
}

export function addSplines(row: usize, count: i32, knot: i32, splines: v128, factor: f32): void {
  if (knot > 0 && knot + 2 < count) {
    const at = row + usize((knot - 1) << 2);
    v128.store(at, plus(v128.load(at), splines, f32x4.splat(factor)));
    return;
  }
  // A profile is even in r, and is zero beyond its last spline.
  for (let k = knot - 1; k <= knot + 2 && k < count; k++) {
    setSingle(row, abs(k), single(row, abs(k)) + factor * f32x4.extract_lane(splines, 0));
    splines = v128.shuffle<f32>(splines, splines, 1, 2, 3, 0);
  }
}

function addParticle(particle: Particle, columns: Columns, y: i32, inset: i32, design: usize, size: i32): void {
  const dy = f32(y) - particle.y;
  const reach = f32(columns.radial + 1) * columns.spacing;
  if (abs<f32>(dy) >= reach) return;
  const half = sqrt<f32>(reach * reach - dy * dy);
  const last = min(width - 1 - inset, i32(floor<f32>(particle.x + half)));
  for (let x = max(inset, i32(ceil<f32>(particle.x - half))); x <= last; x++) {
    const dx = f32(x) - particle.x;
    const square = dx * dx + dy * dy;
    const place = sqrt<f32>(square) / columns.spacing;
    const knot = i32(place);
    const splines = splinesAt(place);
    const start = design + usize((x * size) << 2);
    store<f32>(start, 1);
    let row = start + usize(columns.first << 2);
    for (let mode = 0; mode < columns.modes; mode++, row += usize(columns.radial << 2))
      addSplines(row, columns.radial, knot, splines, mode === 0 ? particle.a : mode === 1 ? particle.c1 : particle.c2);
    if (knot > columns.angular || columns.angular === 0) continue;
    const k: f32 = 1 / sqrt<f32>(square + columns.spacing * columns.spacing);
    const u = dx * k;
    const v = dy * k;
    const bytes = usize(columns.angular << 2);
    addSplines(row, columns.angular, knot, splines, particle.a * u);
    addSplines(row + bytes, columns.angular, knot, splines, particle.a * v);
    addSplines(row + 2 * bytes, columns.angular, knot, splines, particle.a * (u * u - v * v));
    addSplines(row + 3 * bytes, columns.angular, knot, splines, particle.a * 2 * u * v);
  }
}

/** Adds the products of four rows of the design, with their weights, to the lower triangle of `sums`. */
export function addProducts(rows: usize, weights: usize, size: i32, sums: usize): void {
  const bytes = usize(size << 2);
  const second = rows + bytes;
  const third = second + bytes;
  const fourth = third + bytes;
  for (let i = usize(0); i < bytes; i += 4, sums += bytes) {
    if ((load<u32>(rows + i) | load<u32>(second + i) | load<u32>(third + i) | load<u32>(fourth + i)) === 0) continue;
    const a = f32x4.splat(load<f32>(rows + i) * single(weights, 0));
    const b = f32x4.splat(load<f32>(second + i) * single(weights, 1));
    const c = f32x4.splat(load<f32>(third + i) * single(weights, 2));
    const d = f32x4.splat(load<f32>(fourth + i) * single(weights, 3));
    for (let j = usize(0); j <= i; j += 16) {
      const near = plus(plus(v128.load(sums + j), a, v128.load(rows + j)), b, v128.load(second + j));
      v128.store(sums + j, f32x4.add(near, plus(f32x4.mul(c, v128.load(third + j)), d, v128.load(fourth + j))));
    }
  }
}

const weights = memory.data(16, 16);

/**
 * Adds one row of pixels to `sums`, a matrix of `size` by `size`. The first column is a constant, and the last is the
 * residual. Residuals beyond `scale` get less weight. `design` is room for `size` values of each pixel, and eight more.
 * From each `stretch` runs of four pixels, the share `freedom` of their mean is left out.
 */
export function addRow(
  picture: usize,
  y: i32,
  inset: i32,
  list: usize,
  count: i32,
  kinds: usize,
  scale: f32,
  design: usize,
  size: i32,
  sums: usize,
  stretch: i32,
  freedom: f32,
): void {
  const bytes = usize(size << 2);
  const totals = design + usize(width + 4) * bytes;
  memory.fill(design, 0, usize(width + 8) * bytes);
  for (let i = 0; i < count; i++) {
    const particle = particleAt(list, i);
    addParticle(
      particle,
      changetype<Columns>(kinds + usize(particle.kind) * offsetof<Columns>()),
      y,
      inset,
      design,
      size,
    );
  }
  for (let x = inset; x < width - inset; x += 4) {
    const rows = design + usize((x * size) << 2);
    let used = false;
    for (let lane = 0; lane < 4; lane++) {
      const residual: f32 = single(rows, lane * size) === 0 ? 0 : load<f32>(pixelAt(picture, x + lane, y));
      used = used || single(rows, lane * size) !== 0;
      setSingle(rows, lane * size + size - 1, residual);
      setSingle(weights, lane, 1 / (1 + (residual / scale) * (residual / scale)));
    }
    if (used) {
      addProducts(rows, weights, size, sums);
      for (let at = usize(0); at < bytes; at += 16) {
        let sum = v128.load(totals + at);
        for (let lane = 0; lane < 4; lane++)
          sum = plus(sum, v128.load32_splat(weights + usize(lane << 2)), v128.load(rows + usize(lane) * bytes + at));
        v128.store(totals + at, sum);
      }
    }
    if ((((x - inset) >> 2) + y) % stretch > 0 && x + 4 < width - inset) continue;
    if (single(totals, 0) === 0) continue;
    v128.store(weights, f32x4.splat(-freedom / single(totals, 0)));
    addProducts(totals, weights, size, sums);
    memory.fill(totals, 0, bytes);
  }
}

/** Moves single-precision sums into double-precision ones, before rounding builds up. */
export function carry(sums: usize, totals: usize, count: i32): void {
  for (let i = 0; i < count; i++) {
    const at = totals + usize(i << 3);
    store<f64>(at, load<f64>(at) + f64(single(sums, i)));
    setSingle(sums, i, 0);
  }
}
