import { type Basis, coefficientsOf, splineOf } from './basis.js';
import { type Curve, curveOf, type Potential, withCutoff } from './potential.js';
import type { Prior } from './smoothness.js';
import type { Domain, Form } from './term.js';

/** Potentials that are linear in their coefficients θ: u = Σ θ_k u_k(r). */
export interface LinearFamily {
  kind: 'linear';
  size: number;
  potential(theta: readonly number[]): Potential;
  /** The energy that is left at the cutoff, and that the potential leaves out. */
  beyond?(theta: readonly number[]): number;
  prior?: Prior;
}

/** Curves with a few parameters, in search coordinates θ that are each of order 1. */
export interface ParametricFamily extends Domain {
  kind: 'parametric';
  /** Not yet cut off: the search finds the range and does that. */
  curve(theta: readonly number[]): Curve;
  /** The parameters as a physicist names them. */
  parameters(theta: readonly number[]): Record<string, number>;
  /** Those of them that are positive scales, and the relative error past which one error bar cannot describe each. */
  scales: { name: string; label: string; vaguest: number }[];
  /** The parameter that each θ stands for, where each stands for one. */
  names?: string[];
  /** A parameter that was measured apart from the search, and the curve if it were one error larger. */
  measured?: { name: string; error: number; curve(theta: readonly number[]): Curve };
  /** Reasons not to trust the parameters, however well the curve fits. */
  reservations?: string[];
  /** The diameter that the parameters rest on, where it is not among them. */
  contact?: number;
  /** What must be known to read the parameters. */
  settings?: Record<string, number>;
  /** Whether its parameters rest on a diameter that was given, and the family in the same θ if that or the data's lengths were others. */
  sized?: boolean;
  rescaled?(factors: Rescaling): ParametricFamily;
  /** If its curves are those that are seen through a projection: the family of those that act. */
  actual?: { family: ParametricFamily; through: Projected };
}

/** The factors on a diameter that was given, and on every length in the data. */
export interface Rescaling {
  diameter: number;
  length: number;
}

/** A rough u(r), found with no model, from which a parametric model may take its scales and its start. */
export interface Sketch {
  r: number[];
  u: number[];
  error: number[];
  /** The diameter, where pairs begin all at once. */
  hardCore?: { value: number; error: number };
  sample?: { density: number; dimension: number };
}

export type Family = LinearFamily | ParametricFamily;

/** A linear model may offer several families, of which the one that fits best is taken. */
export type Model =
  | { name: string; kind: 'linear'; families(basis: Basis): LinearFamily[] }
  | {
      name: string;
      kind: 'parametric';
      /** In a mixture, for one pair of `types`. */
      family(sketch: Sketch, types?: [number, number]): ParametricFamily;
      /** In a mixture, what the families of these pairs of types share: functions of their parameters that are zero. */
      ties?(families: ParametricFamily[], types: [number, number][]): (thetas: number[][]) => number[];
    };

/** From the u(r) that acts to the one that the positions show. */
export type Projection = (energy: (r: number) => number) => (r: number) => number;

/** A projection of a u(r) that means nothing inside `inner`. */
export interface Projected {
  projection: Projection;
  inner: number;
}

/** Inside `inner` the curve goes on rising at least as it does there, so a model cannot open a well where no pair is. */
export function seenCurve(energy: (r: number) => number, { projection, inner }: Projected): Curve {
  const level = energy(inner);
  const force = Math.max(0, (level - energy(inner * 1.001)) / (0.001 * inner));
  return curveOf(
    projection((r) => (r >= inner ? energy(r) : Math.max(energy(r) || level, level + force * (inner - r)))),
  );
}

/** A family of potentials as the form of a pair term. */
export interface PairForm extends Form {
  family: Family;
  basis: Basis;
  potential(theta: readonly number[]): Potential;
  /** u(r) as it would be with no cutoff. */
  whole(theta: readonly number[]): (r: number) => number;
  /** The potential that the coefficients stand for. It differs from `potential` only `through` a projection. */
  seen(theta: readonly number[]): Potential;
  through?: Projected;
  /** Where `potential` is reported from, if not from the start of the basis. */
  from?: number;
}

export function pairForm(family: Family, basis: Basis, through?: Projected): PairForm {
  const linear = family.kind === 'linear';
  const potential = (theta: readonly number[]): Potential =>
    linear ? family.potential(theta) : withCutoff(family.curve(theta), basis.cutoff);
  const seen = (theta: readonly number[]): Potential => {
    if (!through) return potential(theta);
    if (linear) return splineOf(basis, coefficientsOf(basis, seenCurve(potential(theta).energy, through).energy));
    return withCutoff(seenCurve(family.curve(theta).energy, through), basis.cutoff);
  };
  return {
    family,
    basis,
    ...(linear ? { size: family.size, prior: family.prior } : { size: family.lower.length, domain: family }),
    through,
    potential,
    seen,
    coefficients: (theta) => coefficientsOf(basis, seen(theta).energy),
    whole(theta) {
      if (!linear) return family.curve(theta).energy;
      const [{ energy }, rest] = [potential(theta), family.beyond?.(theta) ?? 0];
      return (r) => energy(r) + rest;
    },
  };
}
