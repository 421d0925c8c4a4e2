/**
 * Weighted least squares for one particle, on the residual: the picture less the images of all particles. The six
 * unknowns are the changes in a, a x, a y, c₁ and c₂, and a constant, which frees the fit from errors of the background.
 */
import { height, Particle, particleAt, plus, setSingle, single, total, width } from './layout.as';
import { addImage, addModes, originOf, phaseOf, RUN_BYTES, Stamp, snap, stampOf, wholePixel } from './stamps.as';

/** The limits of an amplitude, over the typical one. */
const FAINTEST: f32 = 0.02;
const BRIGHTEST: f32 = 20;
const NORMAL_BYTES = 36 * 4;
const gradient = memory.data(8 * 4, 16);
const clipped = memory.data(NORMAL_BYTES, 16);
/** An inverse has six rows of eight values. */
const INVERSE_BYTES = 6 * 32;
const clippedInverse = memory.data(INVERSE_BYTES, 16);
const change = memory.data(32, 16);
/** The weights of a core that the picture's edge cuts: those inside, and those outside. */
const MAX_CORE_RUNS = 4096;
const masked = memory.data(MAX_CORE_RUNS * 16, 16);
const beyond = memory.data(MAX_CORE_RUNS * 16, 16);

/** Σ w T Tᵀ, for the five modes T and the constant. */
function normalMatrix(table: usize, weights: usize, runs: i32, matrix: usize): void {
  for (let i = 0; i < 6; i++) {
    let s0 = f32x4.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let s4 = s0;
    let s5 = s0;
    for (let run = table, at = weights, end = at + usize(runs << 4); at < end; at += 16, run += RUN_BYTES) {
      if (!v128.any_true(v128.load(at))) continue;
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
  return stamp.normals + usize(phase * (NORMAL_BYTES + INVERSE_BYTES));
}

/** The inverse of a normal matrix with its priors, and with a share of the diagonal of `whole`. By Gauss and Jordan. */
function invert(normal: usize, whole: usize, damping: f32, stamp: Stamp, inverse: usize): void {
  for (let i = 0; i < 6; i++) {
    for (let j = 0; j < 6; j++) setSingle(inverse, 8 * i + j, single(normal, 6 * i + j));
    const prior: f32 = i === 3 ? stamp.prior1 : i === 4 ? stamp.prior2 : 0;
    setSingle(inverse, 9 * i, single(normal, 7 * i) + damping * single(whole, 7 * i) + prior);
  }
  for (let i = 0; i < 6; i++) {
    const pivot = inverse + usize(32 * i);
    const scale = f32x4.splat(1 / single(pivot, i));
    setSingle(pivot, i, 1);
    const low = f32x4.mul(scale, v128.load(pivot));
    const high = f32x4.mul(scale, v128.load(pivot, 16));
    for (let row = inverse; row < inverse + INVERSE_BYTES; row += 32) {
      const ratio = f32x4.splat(-single(row, i));
      setSingle(row, i, 0);
      v128.store(row, row === pivot ? low : plus(v128.load(row), ratio, low));
      v128.store(row, row === pivot ? high : plus(v128.load(row, 16), ratio, high), 16);
    }
  }
}

export function tabulateNormal(address: usize, phase: i32): void {
  const stamp = changetype<Stamp>(address);
  normalMatrix(tableOf(stamp, phase), wholeWeights(stamp, phase), stamp.coreRuns, wholeNormal(stamp, phase));
  const normal = wholeNormal(stamp, phase);
  invert(normal, normal, 1e-4, stamp, normal + NORMAL_BYTES);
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
    v128.store(beyond + usize(i << 4), v128.andnot(v128.load(weights + usize(i << 4)), inside));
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
    normalMatrix(tableOf(stamp, phase), beyond, stamp.coreRuns, clipped);
    for (let at = usize(0); at < usize(NORMAL_BYTES); at += 16)
      v128.store(clipped + at, f32x4.sub(v128.load(normal + at), v128.load(clipped + at)));
    particle.visible = single(clipped, 35) > 1 ? max<f32>(0, contrastOf(clipped) / contrastOf(normal)) : 0;
    normal = clipped;
  }
  const weight = single(normal, 35) + 1e-6;
  const mean = single(gradient, 5) / weight;
  particle.misfit = total(squares) / weight - mean * mean;
  return normal;
}

/** The amplitude of the plain image that best fits the residual at the particle's place. */
export function amplitudeOf(picture: usize, particle: Particle, stamp: Stamp): f32 {
  snap(particle, stamp);
  const normal = project(picture, particle, stamp);
  const mean = single(gradient, 5) / (single(normal, 35) + 1e-6);
  return particle.visible > 0.01 ? (single(gradient, 0) - mean * single(normal, 30)) / contrastOf(normal) : 0;
}

/** change = inverse × gradient */
function solve(inverse: usize): void {
  let low = f32x4.splat(0);
  let high = low;
  for (let i = 0; i < 6; i++) {
    const entry = v128.load32_splat(gradient + usize(i << 2));
    low = plus(low, entry, v128.load(inverse + usize(i << 5)));
    high = plus(high, entry, v128.load(inverse + usize(i << 5), 16));
  }
  v128.store(change, low);
  v128.store(change, high, 16);
}

function within(value: f32, low: f32, high: f32): f32 {
  return value > high ? high : value > low ? value : low;
}

/** One Gauss-Newton step, unless it would change the image by less than `tolerance` of itself. Returns whether it was taken. */
function step(picture: usize, particle: Particle, stamp: Stamp, tolerance: f32): bool {
  const normal = project(picture, particle, stamp);
  const whole = wholeNormal(stamp, phaseOf(particle, stamp));
  if (normal !== whole) invert(normal, whole, 0.01, stamp, clippedInverse);
  setSingle(gradient, 3, single(gradient, 3) - stamp.prior1 * particle.c1);
  setSingle(gradient, 4, single(gradient, 4) - stamp.prior2 * particle.c2);
  solve(normal === whole ? whole + NORMAL_BYTES : clippedInverse);
  let square: f32 = 0;
  for (let i = 0; i < 5; i++) square += single(change, i) * single(change, i) * single(normal, 7 * i);
  if (!(square > tolerance * tolerance * particle.a * particle.a * single(whole, 0))) return false;

  const a = within(particle.a + single(change, 0), FAINTEST * particle.light, BRIGHTEST * particle.light);
  const c1 = within(particle.c1 + single(change, 3), -a, a);
  const c2 = within(particle.c2 + single(change, 4), -a, a);
  const length = sqrt<f32>(single(change, 1) * single(change, 1) + single(change, 2) * single(change, 2));
  const scale: f32 = 1 / max<f32>(max<f32>(a, particle.a), length / stamp.maxStep);
  const x = within(particle.x + scale * single(change, 1), -stamp.outside, f32(width - 1) + stamp.outside);
  const y = within(particle.y + scale * single(change, 2), -stamp.outside, f32(height - 1) + stamp.outside);
  const spacing: f32 = 1 / f32(stamp.phases);
  const gridX = particle.gridX * spacing;
  const gridY = particle.gridY * spacing;
  const stays = abs<f32>(x - gridX) < 0.65 * spacing && abs<f32>(y - gridY) < 0.65 * spacing;
  if (stays) {
    const shiftX = particle.a * (particle.x - gridX) - a * (x - gridX);
    const shiftY = particle.a * (particle.y - gridY) - a * (y - gridY);
    addModes(picture, particle, stamp, particle.a - a, shiftX, shiftY, particle.c1 - c1, particle.c2 - c2);
  } else addImage(picture, particle, stamp, 1);
  particle.x = x;
  particle.y = y;
  particle.a = a;
  particle.c1 = c1;
  particle.c2 = c2;
  if (!stays) {
    snap(particle, stamp);
    addImage(picture, particle, stamp, -1);
  }
  return true;
}

/** A step for each particle in turn. Returns how many were taken, leaving out those at the edge, which settle slowly. */
export function sweep(picture: usize, stamps: usize, list: usize, first: i32, end: i32, tolerance: f32): i32 {
  let taken = 0;
  for (let i = first; i < end; i++) {
    const particle = particleAt(list, i);
    if (step(picture, particle, stampOf(stamps, particle), tolerance) && particle.visible > 0.9) taken++;
  }
  return taken;
}

/** The sandwich estimate Σ (w T R)² / (a Σ w T²)², for the slopes T. It allows for noise that grows with the light. */
function estimateVariance(picture: usize, particle: Particle, stamp: Stamp): void {
  const phase = phaseOf(particle, stamp);
  const normal = wholeNormal(stamp, phase);
  const origin = originOf(picture, particle, stamp);
  const weights = weightsOf(particle, stamp, phase);
  let alongX = f32x4.splat(0);
  let alongY = alongX;
  for (let i = 0, run = tableOf(stamp, phase); i < stamp.coreRuns; i++, run += RUN_BYTES) {
    const residual = v128.load(origin + load<i32>(stamp.places + usize(12 * i)));
    const w = f32x4.mul(residual, v128.load(weights + usize(i << 4)));
    const x = f32x4.mul(w, v128.load(run, 16));
    const y = f32x4.mul(w, v128.load(run, 32));
    alongX = plus(alongX, x, x);
    alongY = plus(alongY, y, y);
  }
  const x = particle.a * particle.visible * single(normal, 7);
  const y = particle.a * particle.visible * single(normal, 14);
  particle.variance = 0.5 * (total(alongX) / x / x + total(alongY) / y / y);
}

export function estimateVariances(picture: usize, stamps: usize, list: usize, count: i32): void {
  for (let i = 0; i < count; i++) estimateVariance(picture, particleAt(list, i), stampOf(stamps, particleAt(list, i)));
}
