/**
 * A stamp is a particle's image, tabulated for a centre at each point of a grid that is `phases` times finer than the
 * pixels. Between those points it is expanded to first order. It is a list of runs of four pixels, those of the core
 * first, and each run holds in turn p, −∂p/∂x, −∂p/∂y, q₁ and q₂. The runs of the core have weights too.
 */
import { Particle, particleAt, pixelAt, plus, setSingle } from './layout.as';

export const RUN_BYTES = 80;

/** The order of the fields is that of `describe` in stamps.ts. */
@unmanaged
export class Stamp {
  table: usize;
  weights: usize;
  /** For each run: its offset in a picture, its x and its y. */
  places: usize;
  /** For each phase, the normal matrix of a particle that lies wholly inside the picture, and its inverse. */
  normals: usize;
  /** For each step of r, 16 values: p₀, q₁, q₂ and the weight; the angular parts of p; their slopes; the slope of p₀. */
  curves: usize;
  samples: i32;
  phases: i32;
  runs: i32;
  coreRuns: i32;
  /** How far the core extends, in whole pixels. */
  coreHalf: i32;
  /** The precisions of the priors of c₁ and c₂, in the unit of the normal matrix. */
  prior1: f32;
  prior2: f32;
  /** In pixels: the longest step, and how far outside the picture a centre may go. */
  maxStep: f32;
  outside: f32;
  diameter: f32;
  /** The root of Σ w p², the largest |p|, and the least amplitude that stands out from the noise. */
  norm: f32;
  height: f32;
  floor: f32;
  /** Of `curves`, and the length that keeps the angular factors smooth at the centre. */
  perPixel: f32;
  soft: f32;
}

export function stampAt(stamps: usize, kind: i32): Stamp {
  return changetype<Stamp>(stamps + usize(kind) * offsetof<Stamp>());
}

export function stampOf(stamps: usize, particle: Particle): Stamp {
  return stampAt(stamps, i32(particle.kind));
}

export function wholePixel(grid: f32, stamp: Stamp): i32 {
  return i32(floor<f32>((grid + 0.5) / f32(stamp.phases)));
}

export function phaseOf(particle: Particle, stamp: Stamp): i32 {
  const x = i32(particle.gridX) - wholePixel(particle.gridX, stamp) * stamp.phases;
  return (i32(particle.gridY) - wholePixel(particle.gridY, stamp) * stamp.phases) * stamp.phases + x;
}

export function originOf(picture: usize, particle: Particle, stamp: Stamp): usize {
  return pixelAt(picture, wholePixel(particle.gridX, stamp), wholePixel(particle.gridY, stamp));
}

export function snap(particle: Particle, stamp: Stamp): void {
  particle.gridX = nearest<f32>(particle.x * f32(stamp.phases));
  particle.gridY = nearest<f32>(particle.y * f32(stamp.phases));
}

/** Adds these multiples of the five modes, at the particle's point of the grid. */
export function addModes(
  picture: usize,
  particle: Particle,
  stamp: Stamp,
  a: f32,
  x: f32,
  y: f32,
  c1: f32,
  c2: f32,
): void {
  const origin = originOf(picture, particle, stamp);
  const va = f32x4.splat(a);
  const vx = f32x4.splat(x);
  const vy = f32x4.splat(y);
  const v1 = f32x4.splat(c1);
  const v2 = f32x4.splat(c2);
  let run = stamp.table + usize(phaseOf(particle, stamp) * stamp.runs * RUN_BYTES);
  for (let place = stamp.places, end = place + usize(12 * stamp.runs); place < end; place += 12, run += RUN_BYTES) {
    const at = origin + load<i32>(place);
    const first = plus(plus(f32x4.mul(va, v128.load(run)), vx, v128.load(run, 16)), vy, v128.load(run, 32));
    const second = plus(plus(v128.load(at), v1, v128.load(run, 48)), v2, v128.load(run, 64));
    v128.store(at, f32x4.add(first, second));
  }
}

export function addImage(picture: usize, particle: Particle, stamp: Stamp, factor: f32): void {
  const a = factor * particle.a;
  const x = particle.x - particle.gridX / f32(stamp.phases);
  const y = particle.y - particle.gridY / f32(stamp.phases);
  addModes(picture, particle, stamp, a, a * x, a * y, factor * particle.c1, factor * particle.c2);
}

/** Subtracts the images of the particles from `first` up to `end`. */
export function subtractImages(picture: usize, stamps: usize, list: usize, first: i32, end: i32): void {
  for (let i = first; i < end; i++) {
    const particle = particleAt(list, i);
    snap(particle, stampOf(stamps, particle));
    addImage(picture, particle, stampOf(stamps, particle), -1);
  }
}

/** Undoes `subtractImages`. */
export function restoreImages(picture: usize, stamps: usize, list: usize, first: i32, end: i32): void {
  for (let i = first; i < end; i++) addImage(picture, particleAt(list, i), stampOf(stamps, particleAt(list, i)), 1);
}

/** Fills one phase of a stamp from its curves. */
export function tabulate(address: usize, phase: i32): void {
  const stamp = changetype<Stamp>(address);
  const perPixel = stamp.perPixel;
  const centreX = f32(phase % stamp.phases) / f32(stamp.phases);
  const centreY = f32(phase / stamp.phases) / f32(stamp.phases);
  for (let index = 0; index < stamp.runs; index++) {
    const run = stamp.table + usize((phase * stamp.runs + index) * RUN_BYTES);
    const place = stamp.places + usize(12 * index);
    const y = f32(load<i32>(place, 8)) - centreY;
    for (let lane = 0; lane < 4; lane++) {
      const x = f32(load<i32>(place, 4) + lane) - centreX;
      const r = sqrt<f32>(x * x + y * y + 1e-12);
      const sample = min(i32(r * perPixel), stamp.samples - 2);
      const at = stamp.curves + usize(sample << 6);
      const after = f32x4.splat(r * perPixel - f32(sample));
      const before = f32x4.sub(f32x4.splat(1), after);
      const radial = plus(f32x4.mul(before, v128.load(at)), after, v128.load(at, 64));
      const angular = plus(f32x4.mul(before, v128.load(at, 16)), after, v128.load(at, 80));
      const slopes = plus(f32x4.mul(before, v128.load(at, 32)), after, v128.load(at, 96));
      const slope = plus(f32x4.mul(before, v128.load(at, 48)), after, v128.load(at, 112));
      const k: f32 = 1 / sqrt<f32>(r * r + stamp.soft * stamp.soft);
      const u = x * k;
      const v = y * k;
      const f0 = f32x4.extract_lane(angular, 0);
      const f1 = f32x4.extract_lane(angular, 1);
      const f2 = f32x4.extract_lane(angular, 2);
      const f3 = f32x4.extract_lane(angular, 3);
      const odd = f0 * u + f1 * v;
      const even = f2 * (u * u - v * v) + f3 * 2 * u * v;
      const turning =
        f32x4.extract_lane(slopes, 0) * u +
        f32x4.extract_lane(slopes, 1) * v +
        f32x4.extract_lane(slopes, 2) * (u * u - v * v) +
        f32x4.extract_lane(slopes, 3) * 2 * u * v;
      const outward = (f32x4.extract_lane(slope, 0) + turning) / r - (odd + 2 * even) * k * k;
      setSingle(run, lane, f32x4.extract_lane(radial, 0) + odd + even);
      setSingle(run + 16, lane, -(outward * x + k * (f0 + 2 * (f2 * u + f3 * v))));
      setSingle(run + 32, lane, -(outward * y + k * (f1 + 2 * (f3 * u - f2 * v))));
      setSingle(run + 48, lane, f32x4.extract_lane(radial, 1));
      setSingle(run + 64, lane, f32x4.extract_lane(radial, 2));
      if (index < stamp.coreRuns)
        setSingle(stamp.weights, 4 * (phase * stamp.coreRuns + index) + lane, f32x4.extract_lane(radial, 3));
    }
  }
}
