/** The classic route: a model fitted to the curve that a closure makes of g(r). */
import { levenbergMarquardt } from 'ml-levenberg-marquardt';
import { inverse, Matrix } from 'ml-matrix';
import { evenly } from '../../../models/potential.js';
import { contactEnergyPerChargeSquared, yukawa } from '../../../models/screened-coulomb.js';
import { chebyshevAt } from '../../../models/table-smoothing.js';
import { InputError } from '../../base/errors.js';
import type { Estimate } from '../../base/progress.js';
import { edgeIndex, isPrecise, wallIndex } from '../../measure/wall.js';
import type { Structure } from '../result.js';

interface ClassicRequest {
  model: 'screened-coulomb' | 'polynomial';
  closure: 'hnc' | 'py';
  fitRange?: number[];
  degree: number;
  /** For Z. */
  sphere?: { diameter: number; bjerrumLength: number };
}

/** Its errors come from the noise in g(r), scaled up by any misfit. They leave out the error of the closure. */
export interface ClassicFit {
  model: ClassicRequest['model'];
  closure: ClassicRequest['closure'];
  /** `screeningLength` and `charge`, or without a diameter `referenceEnergy`, which is u at `referenceDistance`. */
  parameters: Record<string, Estimate>;
  referenceDistance?: number;
  potential: { r: number[]; u: number[]; error: number[] };
  chiSquared: number;
  degreesOfFreedom: number;
}

interface Point {
  r: number;
  u: number;
  error: number;
}

/** A curve u(r; θ), and ∂u/∂θ. */
interface Family {
  start: number[];
  energy(theta: number[], r: number): number;
  gradient(theta: number[], r: number): number[];
}

export function fitClosure(structure: Structure, request: ClassicRequest): ClassicFit {
  const { model, closure, degree, sphere } = request;
  const points = pointsOf(structure, request);
  const size = model === 'polynomial' ? degree + 1 : 2;
  if (points.length < size + 2) {
    throw new InputError(
      `Only ${points.length} bins of g(r) are precise enough to fit --model ${model} to. Widen --fit-range, or change --bin-width.`,
    );
  }
  const [first, last] = [points[0].r, points[points.length - 1].r];
  const reference = (points.find(({ u }) => u < 1) ?? points[0]).r;
  const family =
    model === 'polynomial'
      ? polynomials(first - structure.r[0], last + structure.r[0], degree)
      : yukawas(reference, first);
  const { theta, chiSquared, covariance } = leastSquares(points, overBins(family, 2 * structure.r[0]));
  const errorAlong = (gradient: number[]): number =>
    Math.sqrt(Matrix.rowVector(gradient).mmul(covariance).dot(Matrix.rowVector(gradient)));
  const r = evenly(first, last, 200);
  const fit: ClassicFit = {
    model,
    closure,
    parameters: {},
    potential: {
      r,
      u: r.map((x) => family.energy(theta, x)),
      error: r.map((x) => errorAlong(family.gradient(theta, x))),
    },
    chiSquared,
    degreesOfFreedom: points.length - size,
  };
  if (model === 'polynomial') return fit;

  const estimate = (value: number, logGradient: number[]): Estimate => ({
    value,
    error: value * errorAlong(logGradient),
  });
  const [length, energy] = theta.map(Math.exp);
  if (!(errorAlong([1, 0]) < 1 && errorAlong([0, 1]) < 1)) {
    throw new InputError(
      `The ${closure.toUpperCase()} curve shows no screened repulsion to fit. Try --model polynomial, or another --fit-range.`,
    );
  }
  const screeningLength = estimate(length, [1, 0]);
  if (!sphere) {
    return {
      ...fit,
      parameters: { screeningLength, referenceEnergy: estimate(energy, [0, 1]) },
      referenceDistance: reference,
    };
  }
  const { diameter, bjerrumLength } = sphere;
  const contact = family.energy(theta, diameter);
  const charge = Math.sqrt(contact / contactEnergyPerChargeSquared(length, diameter, bjerrumLength));
  const slope = (diameter - reference) / (2 * length) - diameter / (2 * length + diameter);
  return { ...fit, parameters: { screeningLength, charge: estimate(charge, [slope, 0.5]) } };
}

/** By default, from as far up the wall as g is measured to twice the distance at which it first reaches ½. */
function pointsOf(structure: Structure, { closure, fitRange }: ClassicRequest): Point[] {
  const { r, g } = structure;
  const points = r.map((distance, i): Point | undefined => {
    const u = structure[closure][i];
    return u !== null && isPrecise(structure, i)
      ? { r: distance, u, error: (structure.error[i] ?? 0) / g[i] }
      : undefined;
  });
  if (fitRange && (fitRange.length !== 2 || fitRange[0] >= fitRange[1])) {
    throw new InputError('--fit-range takes two distances, the shorter first, such as 2.3,4.');
  }
  const [from, to] = fitRange ?? [r[wallIndex(structure)], 2 * r[edgeIndex(structure)]];
  return points.filter((point): point is Point => point !== undefined && point.r >= from && point.r <= to);
}

/** θ = (ln κ⁻¹, ln u at the reference distance) */
function yukawas(reference: number, first: number): Family {
  const energy = ([logLength, logEnergy]: number[], r: number): number =>
    yukawa(Math.exp(logLength), reference, Math.exp(logEnergy)).energy(r);
  return {
    start: [Math.log(Math.max(reference - first, 0.1 * reference)), 0],
    energy,
    gradient: (theta, r) => [energy(theta, r) * (r - reference) * Math.exp(-theta[0]), energy(theta, r)],
  };
}

/** θ holds the coefficients of Chebyshev polynomials. */
function polynomials(first: number, last: number, degree: number): Family {
  const gradient = (_: number[], r: number): number[] => chebyshevAt(r, first, last, degree);
  return {
    start: Array(degree + 1).fill(0),
    energy: (theta, r) => gradient(theta, r).reduce((sum, term, k) => sum + term * theta[k], 0),
    gradient,
  };
}

/** A bin measures −ln⟨exp(−u)⟩, which on a steep wall is well below u at its centre. Simpson's rule gives the mean. */
function overBins({ start, energy, gradient }: Family, binWidth: number): Family {
  const samples = (theta: number[], r: number) =>
    [-1, 0, 1].map((side) => {
      const at = r + (side * binWidth) / 2;
      // The cap keeps a wild trial finite.
      return { at, share: ((side ? 1 : 4) / 6) * Math.exp(Math.min(energy(theta, r) - energy(theta, at), 50)) };
    });
  const total = (theta: number[], r: number): number => samples(theta, r).reduce((sum, { share }) => sum + share, 0);
  return {
    start,
    energy: (theta, r) => energy(theta, r) - Math.log(total(theta, r)),
    gradient(theta, r) {
      const terms = samples(theta, r).map(({ at, share }) => gradient(theta, at).map((slope) => slope * share));
      const all = total(theta, r);
      return theta.map((_, k) => (terms[0][k] + terms[1][k] + terms[2][k]) / all);
    },
  };
}

function leastSquares(points: Point[], family: Family): { theta: number[]; chiSquared: number; covariance: Matrix } {
  const residual = (theta: number[]) => (i: number) =>
    (family.energy(theta, points[i].r) - points[i].u) / points[i].error;
  const row = (theta: number[]) => (i: number) => family.gradient(theta, points[i].r).map((d) => d / points[i].error);
  const x = [...points.keys()];
  const { parameterValues: theta } = levenbergMarquardt({ x, y: x.map(() => 0) }, residual, {
    initialValues: family.start,
    jacobianFunction: row,
    damping: 1e-2,
    maxIterations: 200,
  });
  const chiSquared = x.reduce((sum, i) => sum + residual(theta)(i) ** 2, 0);
  const jacobian = new Matrix(x.map(row(theta)));
  const misfit = Math.max(1, chiSquared / (points.length - theta.length));
  // The ridge turns a direction that the points do not constrain into a huge error, not a singular matrix.
  const curvature = jacobian.transpose().mmul(jacobian).add(Matrix.eye(theta.length).mul(1e-9));
  return { theta, chiSquared, covariance: inverse(curvature).mul(misfit) };
}
