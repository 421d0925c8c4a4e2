/** The classic route: a model fitted to the curve that a closure makes of g(r). */

import { evenly } from '../../../models/potential.js';
import { contactEnergyPerChargeSquared, yukawa } from '../../../models/screened-coulomb.js';
import { chebyshevAt } from '../../../models/table-smoothing.js';
import { dot, scaled } from '../../../search/algebra.js';
import type { Residuals } from '../../../search/least-squares.js';
import { gradients, leastSquares } from '../../../search/least-squares.js';
import { inverseInformation } from '../../../search/solve.js';
import { InputError } from '../../base/errors.js';
import type { Estimate } from '../../base/progress.js';
import { edgeIndex, isPrecise, wallIndex } from '../../measure/wall.js';
import type { Structure } from '../result.js';
import type { Coefficients } from '../terms/coefficients.js';
import { derived } from '../terms/coefficients.js';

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
  const energy = (theta: readonly number[], r: number): number =>
    model === 'polynomial'
      ? dot(theta, chebyshevAt(r, first - structure.r[0], last + structure.r[0], degree))
      : yukawa(Math.exp(theta[0]), reference, Math.exp(theta[1])).energy(r);
  const start =
    model === 'polynomial'
      ? new Array<number>(size).fill(0)
      : [Math.log(Math.max(reference - first, 0.1 * reference)), 0];
  const { chiSquared, ...fitted } = fitPoints(points, overBins(energy, structure.r[0]), start);
  const r = evenly(first, last, 200);
  const band = derived(fitted, (theta) => r.map((at) => energy(theta, at)));
  const potential = { r, u: band.map(({ value }) => value), error: band.map(({ error }) => error) };
  const fit = { model, closure, parameters: {}, potential, chiSquared, degreesOfFreedom: points.length - size };
  if (model === 'polynomial') return fit;

  if (!fitted.covariance.every((row, k) => row[k] < 1)) {
    throw new InputError(
      `The ${closure.toUpperCase()} curve shows no screened repulsion to fit. Try --model polynomial, or another --fit-range.`,
    );
  }
  const [screeningLength, referenceEnergy] = derived(fitted, (theta) => theta.map(Math.exp));
  if (!sphere) return { ...fit, parameters: { screeningLength, referenceEnergy }, referenceDistance: reference };
  const { diameter, bjerrumLength } = sphere;
  const [charge] = derived(fitted, (theta) => [
    Math.sqrt(energy(theta, diameter) / contactEnergyPerChargeSquared(Math.exp(theta[0]), diameter, bjerrumLength)),
  ]);
  return { ...fit, parameters: { screeningLength, charge } };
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

/** u(r; θ). θ holds the coefficients of Chebyshev polynomials, or else ln κ⁻¹ and ln u at the reference distance. */
type Energy = (theta: readonly number[], r: number) => number;

/** A bin measures −ln⟨exp(−u)⟩, which on a steep wall is well below u at its centre. Simpson's rule gives the mean. */
function overBins(energy: Energy, halfWidth: number): Energy {
  return (theta, r) => {
    const centre = energy(theta, r);
    // The cap keeps a wild trial finite.
    const [inner, outer] = [-halfWidth, halfWidth].map((by) => Math.exp(Math.min(centre - energy(theta, r + by), 50)));
    return centre - Math.log((inner + 4 + outer) / 6);
  };
}

function fitPoints(points: Point[], energy: Energy, start: number[]): Coefficients & { chiSquared: number } {
  const residualsAt: Residuals = (theta) => points.map(({ r, u, error }) => (energy(theta, r) - u) / error);
  const values = leastSquares(residualsAt, start, { lower: start.map(() => -1e6), upper: start.map(() => 1e6) });
  const chiSquared = dot(residualsAt(values), residualsAt(values));
  const misfit = Math.max(1, chiSquared / (points.length - values.length));
  return { values, chiSquared, covariance: scaled(inverseInformation(gradients(residualsAt, values)), misfit) };
}
