/** Passes over whole pictures. They may run up to 15 pixels into the right margin. */
import { height, pixelAt, plus, setSingle, single, stride, width } from './layout.as';

/** Adds `weight` times the sums of `bin` neighbouring values of a line to a row. */
export function addBinned(picture: usize, y: i32, line: usize, bin: i32, weight: f32): void {
  const row = pixelAt(picture, 0, y);
  for (let x = 0, at = 0; x < width; x++) {
    let sum: f32 = 0;
    for (let k = 0; k < bin; k++) sum += single(line, at++);
    setSingle(row, x, single(row, x) + weight * sum);
  }
}

export function clearMargin(picture: usize, margin: i32): void {
  const rowBytes = usize(width + 2 * margin) << 2;
  for (let y = -margin; y < height + margin; y++) {
    if (y < 0 || y >= height) memory.fill(pixelAt(picture, -margin, y), 0, rowBytes);
    else {
      memory.fill(pixelAt(picture, -margin, y), 0, usize(margin) << 2);
      memory.fill(pixelAt(picture, width, y), 0, usize(margin) << 2);
    }
  }
}

/** picture += factor × other */
export function addPicture(picture: usize, other: usize, factor: f32): void {
  const f = f32x4.splat(factor);
  for (let at = usize(0), end = usize(height * stride); at < end; at += 16)
    v128.store(picture + at, plus(v128.load(picture + at), f, v128.load(other + at)));
}

function despeckleRow(row: usize, ratio: f32, floor: f32): i32 {
  const ratios = f32x4.splat(ratio);
  const floors = f32x4.splat(floor);
  let count = 0;
  for (let x = 1; x < width - 1; x += 4) {
    const at = row + usize(min(x, width - 5) << 2);
    const value = v128.load(at);
    const left = v128.load(at - 4);
    const right = v128.load(at + 4);
    const up = v128.load(at - stride);
    const down = v128.load(at + stride);
    let high = f32x4.pmax(f32x4.pmax(left, right), f32x4.pmax(up, down));
    let low = f32x4.pmin(f32x4.pmin(left, right), f32x4.pmin(up, down));
    if (!v128.any_true(f32x4.gt(f32x4.pmax(f32x4.sub(value, high), f32x4.sub(low, value)), floors))) continue;
    for (let corner = 0; corner < 4; corner++) {
      const other = v128.load(at + (corner & 1 ? 4 : -4) + (corner & 2 ? stride : -stride));
      high = f32x4.pmax(high, other);
      low = f32x4.pmin(low, other);
    }
    const excess = f32x4.pmax(f32x4.sub(value, high), f32x4.sub(low, value));
    const hot = f32x4.gt(excess, plus(floors, ratios, f32x4.sub(high, low)));
    const mean = f32x4.mul(f32x4.add(f32x4.add(left, right), f32x4.add(up, down)), f32x4.splat(0.25));
    v128.store(at, v128.bitselect(mean, value, hot));
    count += popcnt(i32x4.bitmask(hot));
  }
  return count;
}

/** Replaces each pixel that lies outside the range of its eight neighbours by `ratio` times that range plus `floor`. */
export function despeckle(picture: usize, ratio: f32, floor: f32): i32 {
  let count = 0;
  for (let y = 1; y < height - 1; y++) count += despeckleRow(pixelAt(picture, 0, y), ratio, floor);
  return count;
}

/** to = keep × to + factor × Σ_k taps[|k|] from[k × step], for `count` values. */
function convolveLine(
  from: usize,
  to: usize,
  count: i32,
  step: i32,
  taps: usize,
  half: i32,
  factor: f32,
  keep: bool,
): void {
  const f = f32x4.splat(factor);
  for (let end = from + usize(count << 2); from < end; from += 64, to += 64) {
    let tap = v128.load32_splat(taps);
    let s0 = f32x4.mul(tap, v128.load(from));
    let s1 = f32x4.mul(tap, v128.load(from, 16));
    let s2 = f32x4.mul(tap, v128.load(from, 32));
    let s3 = f32x4.mul(tap, v128.load(from, 48));
    for (let k = 1, a = from + step, b = from - step; k <= half; k++, a += step, b -= step) {
      tap = v128.load32_splat(taps + usize(k << 2));
      s0 = plus(s0, tap, f32x4.add(v128.load(a), v128.load(b)));
      s1 = plus(s1, tap, f32x4.add(v128.load(a, 16), v128.load(b, 16)));
      s2 = plus(s2, tap, f32x4.add(v128.load(a, 32), v128.load(b, 32)));
      s3 = plus(s3, tap, f32x4.add(v128.load(a, 48), v128.load(b, 48)));
    }
    const none = f32x4.splat(0);
    v128.store(to, plus(keep ? v128.load(to) : none, f, s0));
    v128.store(to, plus(keep ? v128.load(to, 16) : none, f, s1), 16);
    v128.store(to, plus(keep ? v128.load(to, 32) : none, f, s2), 32);
    v128.store(to, plus(keep ? v128.load(to, 48) : none, f, s3), 48);
  }
}

/**
 * Filters with a sum of separable, even kernels. Each of the `terms` is a factor and then the taps from 0 to `half`.
 * The result covers one pixel of the margin too. `line` is room for one row.
 */
export function convolve(from: usize, to: usize, line: usize, terms: usize, count: i32, half: i32): void {
  for (let y = -1; y <= height; y++) {
    for (let k = 0; k < count; k++) {
      const term = terms + usize((k * (half + 2)) << 2);
      convolveLine(pixelAt(from, -1 - half, y), line, width + 2 + 2 * half, stride, term + 4, half, 1, false);
      convolveLine(line + usize(half << 2), pixelAt(to, -1, y), width + 2, 4, term + 4, half, load<f32>(term), k > 0);
    }
  }
}

function curvatureRow(from: usize, to: usize, sign: f32): void {
  const half = f32x4.splat(0.5);
  for (let end = from + usize(width << 2); from < end; from += 16, to += 16) {
    const value = v128.load(from);
    const xx = f32x4.sub(value, f32x4.mul(half, f32x4.add(v128.load(from - 4), v128.load(from + 4))));
    const yy = f32x4.sub(value, f32x4.mul(half, f32x4.add(v128.load(from - stride), v128.load(from + stride))));
    const falling = f32x4.add(v128.load(from - stride - 4), v128.load(from + stride + 4));
    const rising = f32x4.add(v128.load(from - stride + 4), v128.load(from + stride - 4));
    const xy = f32x4.mul(f32x4.splat(0.25), f32x4.sub(falling, rising));
    const difference = f32x4.sub(xx, yy);
    const spread = f32x4.sqrt(plus(f32x4.mul(xy, xy), difference, difference));
    v128.store(to, f32x4.sub(f32x4.mul(f32x4.splat(sign), f32x4.add(xx, yy)), spread));
  }
}

/** The lesser principal curvature of bright spots (sign 1) or dark ones (−1). It is zero on edges and ridges. */
export function curvature(from: usize, to: usize, sign: f32): void {
  for (let y = 0; y < height; y++) curvatureRow(pixelAt(from, 0, y), pixelAt(to, 0, y), sign);
}

function vertex(before: f32, value: f32, after: f32): f32 {
  const bend: f32 = 2 * value - before - after;
  return bend > 0 ? max<f32>(-0.5, min<f32>(0.5, (0.5 * (after - before)) / bend)) : 0;
}

function peaksInRow(
  picture: usize,
  y: i32,
  threshold: f32,
  inset: i32,
  found: usize,
  count: i32,
  room: i32,
  label: f32,
): i32 {
  const thresholds = f32x4.splat(threshold);
  // At the picture's edge a slope counts as a peak, since the particle may lie just outside.
  const up = y > 0 ? stride : -stride;
  const down = y < height - 1 ? stride : -stride;
  for (let x = inset; x < width - inset; x += 4) {
    const at = pixelAt(picture, x, y);
    const value = v128.load(at);
    let is = f32x4.gt(value, thresholds);
    if (!v128.any_true(is)) continue;
    const above = f32x4.pmax(f32x4.pmax(v128.load(at - up - 4), v128.load(at - up)), v128.load(at - up + 4));
    const below = f32x4.pmax(f32x4.pmax(v128.load(at + down - 4), v128.load(at + down)), v128.load(at + down + 4));
    is = v128.and(is, f32x4.gt(value, f32x4.pmax(above, v128.load(at - 4))));
    is = v128.and(is, f32x4.ge(value, f32x4.pmax(below, v128.load(at + 4))));
    for (let lanes = i32x4.bitmask(is); lanes; lanes &= lanes - 1) {
      const lane = ctz(lanes);
      if (x + lane >= width - inset || count === room) break;
      const peak = at + usize(lane << 2);
      const top = load<f32>(peak);
      setSingle(found, 4 * count, f32(x + lane) + vertex(load<f32>(peak - 4), top, load<f32>(peak + 4)));
      setSingle(found, 4 * count + 1, f32(y) + vertex(load<f32>(peak - stride), top, load<f32>(peak + stride)));
      setSingle(found, 4 * count + 2, top);
      setSingle(found, 4 * count++ + 3, label);
    }
  }
  return count;
}

/** Writes x, y, the height and a label for each local maximum above a threshold, after `count` others. Returns the new count. */
export function findPeaks(
  picture: usize,
  threshold: f32,
  inset: i32,
  found: usize,
  count: i32,
  room: i32,
  label: f32,
): i32 {
  for (let y = inset; y < height - inset; y++)
    count = peaksInRow(picture, y, threshold, inset, found, count, room, label);
  return count;
}

function medianRow(pictures: usize, count: i32, offset: usize, to: usize, sorted: usize): void {
  for (let end = offset + usize(width << 2); offset < end; offset += 16) {
    for (let i = 0; i < count; i++) {
      let value = v128.load(load<u32>(pictures + usize(i << 2)) + offset);
      for (let at = sorted; at < sorted + usize(i << 4); at += 16) {
        const other = v128.load(at);
        v128.store(at, f32x4.pmin(other, value));
        value = f32x4.pmax(other, value);
      }
      v128.store(sorted + usize(i << 4), value);
    }
    const middle = f32x4.add(
      v128.load(sorted + usize((count >> 1) << 4)),
      v128.load(sorted + usize(((count - 1) >> 1) << 4)),
    );
    v128.store(to + offset, f32x4.mul(f32x4.splat(0.5), middle));
  }
}

/** The median of each pixel over a list of pictures. `sorted` is room for 4 values of each. */
export function medianPicture(pictures: usize, count: i32, to: usize, sorted: usize): void {
  for (let y = 0; y < height; y++) medianRow(pictures, count, usize(y * stride), to, sorted);
}

/** Multiplies each pixel by 1 − 1/z², or by 0 if |z| < 1. z is the larger of pixel/limit and smooth/smoothLimit. */
export function shrink(picture: usize, limit: f32, smooth: usize, smoothLimit: f32): void {
  const one = f32x4.splat(1);
  for (let at = usize(0), end = usize(height * stride); at < end; at += 16) {
    const value = v128.load(picture + at);
    const own = f32x4.div(value, f32x4.splat(limit));
    const near = f32x4.div(v128.load(smooth + at), f32x4.splat(smoothLimit));
    const square = f32x4.pmax(one, f32x4.pmax(f32x4.mul(own, own), f32x4.mul(near, near)));
    v128.store(picture + at, f32x4.mul(value, f32x4.sub(one, f32x4.div(one, square))));
  }
}
