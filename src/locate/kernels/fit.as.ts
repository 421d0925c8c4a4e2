/**
 * Weighted least squares for one particle, on the residual: the picture less the images of all particles. The six
 * unknowns are the changes in a, a x, a y, c₁ and c₂, and a constant, which frees the fit from errors of the background.
 */
import { height, Particle, particleAt, plus, setSingle, single, total, width } from './layout.as';
import { addImage, addModes, originOf, phaseOf, RUN_BYTES, Stamp, snap, stampOf, wholePixel } from './stamps.as';

const NORMAL_BYTES = 36 * 4;
const gradient = memory.data(8 * 4, 16);
const clipped = memory.data(NORMAL_BYTES, 16);
const factor = memory.data(NORMAL_BYTES, 16);
/** The weights of a core that the picture's edge cuts. */
const MAX_CORE_RUNS = 4096;
const masked = memory.data(MAX_CORE_RUNS * 16, 16);

/** The lower triangle of Σ w T Tᵀ, for the five modes T and the constant. */
function normalMatrix(table: usize, weights: usize, runs: i32, matrix: usize): void {
  for (let i = 0; i < 6; i++) {
    let s0 = f32x4.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let s4 = s0;
    let s5 = s0;
    for (let run = table, at = weights, end = at + usize(runs << 4); at < end; at += 16, run += RUN_BYTES) {
      const w = i < 5 ? f32x4.mul(v128.load(at), v128.load(run + usize(i << 4))) : v128.load(at);
      s0 = plus(s0, w, v128.load(run));
      s1 = plus(s1, w, v128.load(run, 16));
      s2 = plus(s2, w, v128.load(run, 32));
      s3 = plus(s3, w, v128.load(run, 48));
      s4 = plus(s4, w, v128.load(run, 64));
      s5 = f32x4.add(s5, w);
    }
    const row = matrix + usize(24 * i);
    store<f32>(row, total(s0));
    store<f32>(row, total(s1), 4);
    store<f32>(row, total(s2), 8);
    store<f32>(row, total(s3), 12);
    store<f32>(row, total(s4), 16);
    store<f32>(row, total(s5), 20);
  }
}

function tableOf(stamp: Stamp, phase: i32): usize {
  return stamp.table + usize(phase * stamp.runs * RUN_BYTES);
}

function wholeWeights(stamp: Stamp, phase: i32): usize {
  return stamp.weights + usize((phase * stamp.coreRuns) << 4);
}

function wholeNormal(stamp: Stamp, phase: i32): usize {
  return stamp.normals + usize(phase * NORMAL_BYTES);
}

export function tabulateNormal(address: usize, phase: i32): void {
  const stamp = changetype<Stamp>(address);
  normalMatrix(tableOf(stamp, phase), wholeWeights(stamp, phase), stamp.coreRuns, wholeNormal(stamp, phase));
}

/** The weights of the particle's core, with none outside the picture. */
function weightsOf(particle: Particle, stamp: Stamp, phase: i32): usize {
  const weights = wholeWeights(stamp, phase);
  const x = wholePixel(particle.gridX, stamp);
  const y = wholePixel(particle.gridY, stamp);
  const half = stamp.coreHalf;
  if (x >= half && y >= half && x + half < width && y + half < height) return weights;
  for (let i = 0; i < stamp.coreRuns; i++) {
    const place = stamp.places + usize(12 * i);
    const columns = i32x4.add(i32x4.splat(x + load<i32>(place, 4)), i32x4(0, 1, 2, 3));
    const inside = i32x4.lt_u(columns, i32x4.splat(u32(y + load<i32>(place, 8)) < u32(height) ? width : 0));
    v128.store(masked + usize(i << 4), v128.and(inside, v128.load(weights + usize(i << 4))));
  }
  return masked;
}

/** Σ w p², about the weighted mean of p. */
function contrastOf(normal: usize): f32 {
  return single(normal, 0) - (single(normal, 30) * single(normal, 30)) / (single(normal, 35) + 1e-6);
}

/** Fills `gradient` with Σ w T R, sets the particle's misfit, and returns its normal matrix. */
function project(picture: usize, particle: Particle, stamp: Stamp): usize {
  const phase = phaseOf(particle, stamp);
  const weights = weightsOf(particle, stamp, phase);
  const origin = originOf(picture, particle, stamp);
  let s0 = f32x4.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  let s4 = s0;
  let s5 = s0;
  let squares = s0;
  let run = tableOf(stamp, phase);
  let place = stamp.places;
  for (let at = weights, end = at + usize(stamp.coreRuns << 4); at < end; at += 16, run += RUN_BYTES, place += 12) {
    const residual = v128.load(origin + load<i32>(place));
    const w = f32x4.mul(residual, v128.load(at));
    s0 = plus(s0, w, v128.load(run));
    s1 = plus(s1, w, v128.load(run, 16));
    s2 = plus(s2, w, v128.load(run, 32));
    s3 = plus(s3, w, v128.load(run, 48));
    s4 = plus(s4, w, v128.load(run, 64));
    s5 = f32x4.add(s5, w);
    squares = plus(squares, w, residual);
  }
  store<f32>(gradient, total(s0));
  store<f32>(gradient, total(s1), 4);
  store<f32>(gradient, total(s2), 8);
  store<f32>(gradient, total(s3), 12);
  store<f32>(gradient, total(s4), 16);
  store<f32>(gradient, total(s5), 20);
  let normal = wholeNormal(stamp, phase);
  particle.visible = 1;
  if (weights === masked) {
    normalMatrix(tableOf(stamp, phase), masked, stamp.coreRuns, clipped);
    particle.visible = contrastOf(clipped) / contrastOf(normal);
    normal = clipped;
  }
  const weight = single(normal, 35) + 1e-6;
  const mean = single(gradient, 5) / weight;
  particle.misfit = total(squares) / weight - mean * mean;
  return normal;
}

/** The amplitude of the plain image that best fits the residual at the particle's place. */
export function amplitudeAt(picture: usize, stamps: usize, list: usize, i: i32): f32 {
  const particle = particleAt(list, i);
  const stamp = stampOf(stamps, particle);
  snap(particle, stamp);
  const normal = project(picture, particle, stamp);
  const mean = single(gradient, 5) / (single(normal, 35) + 1e-6);
  return particle.visible > 0.01 ? (single(gradient, 0) - mean * single(normal, 30)) / contrastOf(normal) : 0;
}

/** Solves `factor` × step = `gradient` in place, by elimination. */
function solve(): void {
  for (let i = 0; i < 6; i++) {
    const inverse: f32 = 1 / single(factor, 7 * i);
    setSingle(factor, 7 * i, inverse);
    for (let j = i + 1; j < 6; j++) {
      const ratio = single(factor, 6 * j + i) * inverse;
      for (let k = j; k < 6; k++)
        setSingle(factor, 6 * k + j, single(factor, 6 * k + j) - ratio * single(factor, 6 * k + i));
      setSingle(gradient, j, single(gradient, j) - ratio * single(gradient, i));
    }
  }
  for (let i = 5; i >= 0; i--) {
    let sum = single(gradient, i);
    for (let j = i + 1; j < 6; j++) sum -= single(factor, 6 * j + i) * single(gradient, j);
    setSingle(gradient, i, sum * single(factor, 7 * i));
  }
}

function within(value: f32, low: f32, high: f32): f32 {
  return value > high ? high : value > low ? value : low;
}

/** One Gauss-Newton step, unless it would change the image by less than `tolerance` of itself. Returns whether it was taken. */
function step(picture: usize, particle: Particle, stamp: Stamp, tolerance: f32): bool {
  const normal = project(picture, particle, stamp);
  const whole = wholeNormal(stamp, phaseOf(particle, stamp));
  for (let at = usize(0); at < usize(NORMAL_BYTES); at += 16) v128.store(factor + at, v128.load(normal + at));
  const damping: f32 = normal === whole ? 1e-4 : 0.01;
  for (let i = 0; i < 6; i++) setSingle(factor, 7 * i, single(factor, 7 * i) + damping * single(whole, 7 * i));
  setSingle(factor, 21, single(factor, 21) + stamp.prior1);
  setSingle(factor, 28, single(factor, 28) + stamp.prior2);
  setSingle(gradient, 3, single(gradient, 3) - stamp.prior1 * particle.c1);
  setSingle(gradient, 4, single(gradient, 4) - stamp.prior2 * particle.c2);
  solve();
  let change: f32 = 0;
  for (let i = 0; i < 5; i++) change += single(gradient, i) * single(gradient, i) * single(normal, 7 * i);
  if (!(change > tolerance * tolerance * particle.a * particle.a * single(whole, 0))) return false;

  const a = max<f32>(particle.a + single(gradient, 0), 0.02 * particle.light);
  const length = sqrt<f32>(single(gradient, 1) * single(gradient, 1) + single(gradient, 2) * single(gradient, 2));
  const scale: f32 = 1 / max<f32>(max<f32>(a, particle.a), length / stamp.maxStep);
  const x = within(particle.x + scale * single(gradient, 1), -stamp.outside, f32(width - 1) + stamp.outside);
  const y = within(particle.y + scale * single(gradient, 2), -stamp.outside, f32(height - 1) + stamp.outside);
  const spacing: f32 = 1 / f32(stamp.phases);
  const gridX = particle.gridX * spacing;
  const gridY = particle.gridY * spacing;
  const stays = abs<f32>(x - gridX) < 0.65 * spacing && abs<f32>(y - gridY) < 0.65 * spacing;
  if (stays) {
    const shiftX = particle.a * (particle.x - gridX) - a * (x - gridX);
    const shiftY = particle.a * (particle.y - gridY) - a * (y - gridY);
    addModes(picture, particle, stamp, particle.a - a, shiftX, shiftY, -single(gradient, 3), -single(gradient, 4));
  } else addImage(picture, particle, stamp, 1);
  particle.x = x;
  particle.y = y;
  particle.a = a;
  particle.c1 += single(gradient, 3);
  particle.c2 += single(gradient, 4);
  if (!stays) {
    snap(particle, stamp);
    addImage(picture, particle, stamp, -1);
  }
  return true;
}

/** A step for each particle in turn. Returns how many were taken. */
export function sweep(picture: usize, stamps: usize, list: usize, first: i32, end: i32, tolerance: f32): i32 {
  let taken = 0;
  for (let i = first; i < end; i++)
    taken += i32(step(picture, particleAt(list, i), stampOf(stamps, particleAt(list, i)), tolerance));
  return taken;
}

/** The sandwich estimate Σ (w T R)² / (a Σ w T²)², for the slopes T. It allows for noise that grows with the light. */
function estimateVariance(picture: usize, particle: Particle, stamp: Stamp): void {
  const normal = project(picture, particle, stamp);
  const phase = phaseOf(particle, stamp);
  const origin = originOf(picture, particle, stamp);
  const weights = normal === clipped ? masked : wholeWeights(stamp, phase);
  const mean = f32x4.splat(single(gradient, 5) / (single(normal, 35) + 1e-6));
  let alongX = f32x4.splat(0);
  let alongY = alongX;
  for (let i = 0, run = tableOf(stamp, phase); i < stamp.coreRuns; i++, run += RUN_BYTES) {
    const residual = f32x4.sub(v128.load(origin + load<i32>(stamp.places + usize(12 * i))), mean);
    const w = f32x4.mul(residual, v128.load(weights + usize(i << 4)));
    const x = f32x4.mul(w, v128.load(run, 16));
    const y = f32x4.mul(w, v128.load(run, 32));
    alongX = plus(alongX, x, x);
    alongY = plus(alongY, y, y);
  }
  const x = particle.a * single(normal, 7);
  const y = particle.a * single(normal, 14);
  particle.variance = 0.5 * (total(alongX) / x / x + total(alongY) / y / y);
}

export function estimateVariances(picture: usize, stamps: usize, list: usize, count: i32): void {
  for (let i = 0; i < count; i++) estimateVariance(picture, particleAt(list, i), stampOf(stamps, particleAt(list, i)));
}
