/**
 * How one kind of particle looks. Its image is a p + c₁ q₁ + c₂ q₂. The profile p has a radial part, and parts that go
 * as cos θ, sin θ, cos 2θ and sin 2θ, for lopsided optics. q₁ and q₂ are radial: they are the two ways in which the
 * images differ most, such as by size and focus. Each part is a cubic B-spline in r. Lengths are in binned pixels.
 */
export interface Appearance {
  /** Between the knots. */
  spacing: number;
  /** The coefficients of the radial part of p, and of q₁ and q₂. */
  modes: number[][];
  angular: number[][];
  /** The width of the image. */
  diameter: number;
  /** The precisions of the priors of c₁ and c₂, times the variance of a pixel. */
  priors: number[];
  /** The least root of Σ w (a p)² that stands out from the noise. */
  leastNorm: number;
}

/** In diameters: the weight of a pixel in a particle's fit is 1 out to the first radius, and 0 beyond the second. */
const CORE = [0.4, 0.8];
/** The share of ∫ |∇p|² that lies within the image's diameter. */
const ENCLOSED = 0.9;
const STEPS_PER_KNOT = 4;

export const reachOf = ({ modes, spacing }: Appearance): number => (modes[0].length + 1) * spacing;

export const coreOf = ({ diameter }: Appearance): number => Math.max(CORE[1] * diameter, 2.5);

export function weightAt(kind: Appearance, r: number): number {
  const outer = coreOf(kind);
  const inner = (outer * CORE[0]) / CORE[1];
  return r <= inner ? 1 : r >= outer ? 0 : Math.cos(((Math.PI / 2) * (r - inner)) / (outer - inner)) ** 2;
}

const at = (coefficients: number[], k: number): number => (k < coefficients.length ? coefficients[Math.abs(k)] : 0);

/** The spline at `place` knots from the centre. */
export function splineAt(c: number[], place: number): number {
  const k = Math.floor(place);
  const t = place - k;
  const s = 1 - t;
  const inner = at(c, k) * (4 - t * t * (6 - 3 * t)) + at(c, k + 1) * (4 - s * s * (6 - 3 * s));
  return (at(c, k - 1) * s * s * s + inner + at(c, k + 2) * t * t * t) / 6;
}

/** Its slope, for each knot's spacing. */
export function slopeAt(c: number[], place: number): number {
  const k = Math.floor(place);
  const t = place - k;
  const s = 1 - t;
  return (
    (at(c, k + 2) * t * t - at(c, k - 1) * s * s + at(c, k) * t * (3 * t - 4) - at(c, k + 1) * s * (3 * s - 4)) / 2
  );
}

/** −r ∂f/∂r: how a profile changes as it grows. */
export function dilation(coefficients: number[]): number[] {
  return coefficients.map((_, k) => -k * slopeAt(coefficients, k));
}

/** ∫ w (f − f̄) (g − ḡ) dA, with the weight of the core. */
export function overlap(kind: Appearance, f: number[], g: number[]): number {
  let [area, first, second, product] = [0, 0, 0, 0];
  const step = kind.spacing / STEPS_PER_KNOT;
  for (let r = step / 2; r < coreOf(kind); r += step) {
    const weight = 2 * Math.PI * r * step * weightAt(kind, r);
    const a = splineAt(f, r / kind.spacing);
    const b = splineAt(g, r / kind.spacing);
    area += weight;
    first += weight * a;
    second += weight * b;
    product += weight * a * b;
  }
  return product - (first * second) / area;
}

/** ∫ |∇p|² dA, from the centre out to each of `STEPS_PER_KNOT` radii between two knots. */
function enclosedSlope({ modes: [profile] }: Appearance): number[] {
  let sum = 0;
  return Array.from({ length: (profile.length + 1) * STEPS_PER_KNOT }, (_, i) => {
    const place = (i + 0.5) / STEPS_PER_KNOT;
    sum += (2 * Math.PI * place * slopeAt(profile, place) ** 2) / STEPS_PER_KNOT;
    return sum;
  });
}

/** The radius of an image. */
export function radiusOf(kind: Appearance): number {
  const sums = enclosedSlope(kind);
  const wanted = ENCLOSED * sums[sums.length - 1];
  const i = Math.max(
    0,
    sums.findIndex((sum) => sum >= wanted),
  );
  const before = sums[i - 1] ?? 0;
  return ((i + (wanted - before) / (sums[i] - before || 1)) * kind.spacing) / STEPS_PER_KNOT;
}

export function resized(coefficients: number[], count: number): number[] {
  return Array.from({ length: count }, (_, k) => coefficients[k] ?? 0);
}

/** f += factor × g */
export function addTo(f: number[], g: number[], factor: number): void {
  for (let k = 0; k < f.length; k++) f[k] += factor * g[k];
}

/** The relative change of size that each of c₁/a and c₂/a stands for. */
export function sizeFactors(kind: Appearance): number[] {
  const [profile, ...others] = kind.modes;
  const growth = dilation(profile);
  addTo(growth, profile, -overlap(kind, growth, profile) / overlap(kind, profile, profile));
  return others.map((mode) => overlap(kind, mode, growth) / overlap(kind, growth, growth));
}

/** ∫ w dA */
export function coreArea(kind: Appearance): number {
  const step = coreOf(kind) / 32;
  let area = 0;
  for (let k = 0.5; k < 32; k++) area += 2 * Math.PI * k * step * step * weightAt(kind, k * step);
  return area;
}

export const heightOf = ({ modes }: Appearance): number => Math.max(...modes[0].map(Math.abs));

/** The sine of the angle between a kind's profile and another. */
export function differenceOfShape(kind: Appearance, other: number[]): number {
  const [own] = kind.modes;
  return Math.sqrt(
    Math.max(0, 1 - overlap(kind, own, other) ** 2 / overlap(kind, own, own) / overlap(kind, other, other)),
  );
}
