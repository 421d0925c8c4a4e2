/** A pair potential as a function of the distance r. Energies are in kT. */
export interface Curve {
  /** u(r) */
  energy(r: number): number;
  /** f(r) = −u′(r), positive for a repulsion. */
  force(r: number): number;
  /** u″(r) */
  stiffness(r: number): number;
}

/** A curve whose energy and force go continuously to zero at `cutoff`, and are zero beyond. */
export interface Potential extends Curve {
  cutoff: number;
}

/** The most of the cutoff over which the force is switched off. */
const SWITCH_SHARE = 0.08;

/**
 * Takes a curve smoothly to zero at the cutoff R, as the equilibrium identity requires.
 *
 * Below a distance s just short of R the force is untouched. From s to R it is the cubic that matches f and f′ at s
 * and has f = f′ = 0 at R. The energy is the integral of that force from R, so below s it differs from the curve's by
 * a constant of the order of u(R).
 */
export function withCutoff(curve: Curve, cutoff: number): Potential {
  // Over more than two decay lengths the cubic would overshoot, and turn a repulsion into an attraction.
  const near = (1 - SWITCH_SHARE / 2) * cutoff;
  const decayLength = Math.abs(curve.force(near) / curve.stiffness(near)) || Infinity;
  const width = Math.max(Math.min(SWITCH_SHARE * cutoff, 2 * decayLength), 1e-3 * cutoff);
  const start = cutoff - width;
  // f = α t² + β t³ with t = (R − r)/width.
  const slope = curve.stiffness(start) * width;
  const alpha = 3 * curve.force(start) - slope;
  const beta = slope - 2 * curve.force(start);
  const shift = width * (alpha / 3 + beta / 4) - curve.energy(start);
  const left = (r: number): number => Math.max(0, cutoff - r) / width;
  return {
    cutoff,
    energy: (r) => (r < start ? curve.energy(r) + shift : width * left(r) ** 3 * (alpha / 3 + (beta * left(r)) / 4)),
    force: (r) => (r < start ? curve.force(r) : left(r) ** 2 * (alpha + beta * left(r))),
    stiffness: (r) => (r < start ? curve.stiffness(r) : (left(r) * (2 * alpha + 3 * beta * left(r))) / width),
  };
}

/** Decay lengths after which the core's stiffness stops growing, so that nothing overflows. */
const CORE_GROWTH = 8;

/**
 * Continues a potential below `minDistance`, where it is not measured, as a steep repulsion.
 *
 * At depth d = minDistance − r, u = u₀ + f₀ d + A (e^(d/ℓ) − 1 − d/ℓ), so energy and force stay continuous. A wall
 * that is already rising goes on as the exponential with A = f₀ℓ. Anything else is a hard core, with ℓ a hundredth of
 * the distance.
 */
export function withCore(potential: Potential, minDistance: number): Potential {
  const u0 = potential.energy(minDistance);
  const f0 = potential.force(minDistance);
  const rising = u0 > 1.5 && f0 > 0;
  const decay = rising ? Math.min(Math.max(u0 / f0, 0.01 * minDistance), 0.15 * minDistance) : 0.01 * minDistance;
  const amplitude = Math.max(f0 * decay, 1);
  /** The nth integral of the stiffness profile e^min(t, CORE_GROWTH), from t = 0. */
  const profile = (r: number, integrals: 0 | 1 | 2): number => {
    const t = (minDistance - r) / decay;
    const past = Math.max(0, t - CORE_GROWTH);
    const growth = Math.exp(t - past);
    if (integrals === 0) return growth;
    return integrals === 1 ? growth * (1 + past) - 1 : growth * (1 + past + past ** 2 / 2) - 1 - t;
  };
  return {
    cutoff: potential.cutoff,
    energy: (r) => (r >= minDistance ? potential.energy(r) : u0 + f0 * (minDistance - r) + amplitude * profile(r, 2)),
    force: (r) => (r >= minDistance ? potential.force(r) : f0 + (amplitude * profile(r, 1)) / decay),
    stiffness: (r) => (r >= minDistance ? potential.stiffness(r) : (amplitude * profile(r, 0)) / decay ** 2),
  };
}

/** The curve of a function u(r), with derivatives from central differences. */
export function curveOf(energy: (r: number) => number, force?: (r: number) => number): Curve {
  const slope = (of: (r: number) => number, r: number): number => (of(r * 1.00001) - of(r * 0.99999)) / (2e-5 * r);
  const ownForce = force ?? ((r: number): number => -slope(energy, r));
  return { energy, force: ownForce, stiffness: (r) => -slope(ownForce, r) };
}

/** The distance at which a falling curve has the given energy, by bisection between `low` and `high`. */
export function distanceAtEnergy(curve: Curve, energy: number, low: number, high: number): number {
  let [inner, outer] = [low, high];
  for (let step = 0; step < 50; step++) {
    const middle = (inner + outer) / 2;
    if (curve.energy(middle) > energy) inner = middle;
    else outer = middle;
  }
  return outer;
}

/** `count` evenly spaced values from `first` to `last`, both included. */
export function evenly(first: number, last: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => (i === count - 1 ? last : first + ((last - first) * i) / (count - 1)));
}
