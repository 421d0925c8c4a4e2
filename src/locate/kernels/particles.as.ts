/** Adds and drops particles, and chooses their kinds. The grid of cells.as.ts must be ready. */
import { enter, findNear, neighbour } from './cells.as';
import { amplitudeOf } from './fit.as';
import { distanceOf, height, Particle, particleAt, pixelAt, plus, setSingle, single, width } from './layout.as';
import { addImage, stampAt, stampOf } from './stamps.as';

/** The order of the fields is that of `setRules` in explain.ts. */
@unmanaged
class Rules {
  threshold: f32;
  separation: f32;
  kinds: f32;
  /** The light is a quadratic in x and y, each from −1 to 1, and no less than `dimmest`. */
  dimmest: f32;
  l0: f32;
  lx: f32;
  ly: f32;
  lxx: f32;
  lxy: f32;
  lyy: f32;
}

/** Candidates are tried from the strongest down, in classes that differ by this factor. */
const TIER: f32 = 0.8;
const TIERS = 12;
/** The matched filter is rough, so candidates are tried from this share of the threshold. */
export const CANDIDATE: f32 = 0.7;
/** A particle is dropped at this share of the amplitude at which one is added. */
const HYSTERESIS: f32 = 0.8;
/** The range of amplitudes, about the typical one, over which a kind may match. */
const DIMMEST_MATCH: f32 = 0.8;
const BRIGHTEST_MATCH: f32 = 1.25;

function lightAt(rules: Rules, x: f32, y: f32): f32 {
  const u: f32 = (x + x) / f32(width) - 1;
  const v: f32 = (y + y) / f32(height) - 1;
  const light = rules.l0 + u * (rules.lx + rules.lxx * u + rules.lxy * v) + v * (rules.ly + rules.lyy * v);
  return max<f32>(light, rules.dimmest);
}

/** A particle of the grid that is too close to this one and has not been dropped, or −1. */
function crowding(list: usize, particle: Particle, stamps: usize, rules: Rules): i32 {
  const own = stampOf(stamps, particle).diameter;
  const widest = max<f32>(stampAt(stamps, 0).diameter, stampAt(stamps, i32(rules.kinds) - 1).diameter);
  for (let k = findNear(list, particle.x, particle.y, rules.separation * widest) - 1; k >= 0; k--) {
    const other = particleAt(list, neighbour(k));
    const least = rules.separation * (own + stampOf(stamps, other).diameter) * 0.5;
    if (other.a > 0 && distanceOf(particle, other) < least) return neighbour(k);
  }
  return -1;
}

function isFaint(particle: Particle, a: f32, stamps: usize, rules: Rules): bool {
  return !(a > rules.threshold * particle.light && a * sqrt<f32>(particle.visible) > stampOf(stamps, particle).floor);
}

function gainOf(product: f32, square: f32, light: f32): f32 {
  const a = max<f32>(DIMMEST_MATCH * light, min<f32>(BRIGHTEST_MATCH * light, product / square));
  return a * (product + product - a * square);
}

/**
 * Which of two kinds best matches the residual, which must hold the particle's light. `shapes` has a length and the steps
 * for each pixel, and then at each step of r from byte 16: 1, the two profiles, and a weight that serves both.
 */
function bestKind(picture: usize, particle: Particle, shapes: usize): f32 {
  const reach = single(shapes, 0);
  const perPixel = single(shapes, 1);
  let sums = f32x4.splat(0);
  let squares = sums;
  let products = sums;
  const right = min(width - 1, i32(particle.x + reach));
  const bottom = min(height - 1, i32(particle.y + reach));
  for (let y = max(0, i32(particle.y - reach)); y <= bottom; y++) {
    for (let x = max(0, i32(particle.x - reach)); x <= right; x++) {
      const dx = f32(x) - particle.x;
      const dy = f32(y) - particle.y;
      const r = sqrt<f32>(dx * dx + dy * dy);
      if (r >= reach) continue;
      const at = shapes + usize((1 + i32(r * perPixel)) << 4);
      const weighted = f32x4.mul(v128.load(at), v128.load32_splat(at, 12));
      sums = f32x4.add(sums, weighted);
      squares = plus(squares, weighted, v128.load(at));
      products = plus(products, weighted, v128.load32_splat(pixelAt(picture, x, y)));
    }
  }
  const means = f32x4.div(sums, f32x4.splat(f32x4.extract_lane(sums, 0) + 1e-6));
  squares = f32x4.sub(squares, f32x4.mul(means, sums));
  products = f32x4.sub(products, f32x4.mul(means, f32x4.splat(f32x4.extract_lane(products, 0))));
  const first = gainOf(f32x4.extract_lane(products, 1), f32x4.extract_lane(squares, 1), particle.light);
  return gainOf(f32x4.extract_lane(products, 2), f32x4.extract_lane(squares, 2), particle.light) > first ? 1 : 0;
}

function becomes(picture: usize, particle: Particle, kind: f32, stamps: usize): void {
  particle.kind = kind;
  particle.c1 = 0;
  particle.c2 = 0;
  particle.a = amplitudeOf(picture, particle, stampOf(stamps, particle));
}

function tryCandidate(
  picture: usize,
  stamps: usize,
  list: usize,
  i: i32,
  rules: Rules,
  shapes: usize,
  candidate: usize,
  peak: f32,
): bool {
  const particle = particleAt(list, i);
  particle.x = single(candidate, 0);
  particle.y = single(candidate, 1);
  particle.kind = single(candidate, 3);
  particle.light = lightAt(rules, particle.x, particle.y);
  if (peak < CANDIDATE * rules.threshold * particle.light || crowding(list, particle, stamps, rules) >= 0) return false;
  becomes(picture, particle, particle.kind, stamps);
  if (isFaint(particle, particle.a, stamps, rules)) return false;
  if (shapes) {
    const kind = bestKind(picture, particle, shapes);
    if (kind !== particle.kind) becomes(picture, particle, kind, stamps);
    if (isFaint(particle, particle.a, stamps, rules) || crowding(list, particle, stamps, rules) >= 0) return false;
  }
  addImage(picture, particle, stampOf(stamps, particle), -1);
  enter(list, i);
  return true;
}

/**
 * Adds each candidate that the residual still asks for once the stronger ones are subtracted, and returns the new count.
 * A candidate is x, y, an amplitude and a kind. `shapes` is 0 if there is one kind.
 */
export function addParticles(
  picture: usize,
  stamps: usize,
  list: usize,
  count: i32,
  address: usize,
  shapes: usize,
  candidates: usize,
  candidateCount: i32,
): i32 {
  const rules = changetype<Rules>(address);
  let low = rules.l0 * max<f32>(stampAt(stamps, 0).norm, stampAt(stamps, i32(rules.kinds) - 1).norm);
  for (let tier = 0, left = candidateCount; left > 0; tier++, low *= TIER) {
    for (let k = 0; k < candidateCount; k++) {
      const candidate = candidates + usize(k << 4);
      const a = single(candidate, 2);
      if (a < 0 || (tier < TIERS && a * stampAt(stamps, i32(single(candidate, 3))).norm < low)) continue;
      setSingle(candidate, 2, -1);
      left--;
      if (tryCandidate(picture, stamps, list, count, rules, shapes, candidate, a)) count++;
    }
  }
  return count;
}

/** Gives each particle the kind that matches it best, and returns how many changed. */
export function chooseKinds(picture: usize, stamps: usize, list: usize, count: i32, shapes: usize): i32 {
  let changed = 0;
  for (let i = 0; i < count; i++) {
    const particle = particleAt(list, i);
    addImage(picture, particle, stampOf(stamps, particle), 1);
    const kind = bestKind(picture, particle, shapes);
    if (kind !== particle.kind && particle.visible > 0.5) {
      becomes(picture, particle, kind, stamps);
      particle.a = max<f32>(particle.a, 0.02 * particle.light);
      changed++;
    }
    addImage(picture, particle, stampOf(stamps, particle), -1);
  }
  return changed;
}

function drop(picture: usize, particle: Particle, stamps: usize): void {
  addImage(picture, particle, stampOf(stamps, particle), 1);
  particle.a = 0;
}

/** Drops those that have faded, or have come too close to a stronger one. The grid must be empty. Returns the new count. */
export function dropParticles(picture: usize, stamps: usize, list: usize, count: i32, address: usize): i32 {
  const rules = changetype<Rules>(address);
  for (let i = 0; i < count; i++) {
    const particle = particleAt(list, i);
    particle.light = lightAt(rules, particle.x, particle.y);
    if (isFaint(particle, particle.a / HYSTERESIS, stamps, rules)) {
      drop(picture, particle, stamps);
      continue;
    }
    const j = crowding(list, particle, stamps, rules);
    enter(list, i);
    if (j < 0) continue;
    const other = particleAt(list, j);
    const isWeaker = particle.a * stampOf(stamps, particle).norm < other.a * stampOf(stamps, other).norm;
    drop(picture, isWeaker ? particle : other, stamps);
  }
  let kept = 0;
  for (let i = 0; i < count; i++) {
    if (particleAt(list, i).a === 0) continue;
    if (kept < i)
      memory.copy(
        changetype<usize>(particleAt(list, kept)),
        changetype<usize>(particleAt(list, i)),
        offsetof<Particle>(),
      );
    kept++;
  }
  return kept;
}
