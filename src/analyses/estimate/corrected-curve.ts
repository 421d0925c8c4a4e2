/** The spline or the polynomial that acts, from the one that is seen. */

import { basisOf, gridOf } from '../../../models/basis.js';
import { type PairForm, type Projection, pairForm } from '../../../models/model.js';
import { polynomialFamily } from '../../../models/polynomial.js';
import { splineFamily } from '../../../models/spline.js';
import { combination, dot, factorise, gram, times, unit } from '../../../search/algebra.js';
import { solveProjected } from '../../../search/projected.js';
import type { Solution } from '../../../search/solve.js';

/** In kT. The data say nothing of a curve that is higher. */
export const HIGHEST = 9;

/** With no `core`, the curve starts where it has fallen to `HIGHEST`, which takes a few rough fits to find. */
export async function correctedCurve(seen: Solution, projection: Projection, core?: number): Promise<Solution> {
  const [{ basis, prior, size }] = seen.problem.forms;
  const { knots, cutoff } = basis;
  const formFrom = (inner: number): PairForm => {
    const jumps = basis.jumps.filter(({ distance }) => distance > inner);
    const kept = knots.filter(
      (r, k) => r >= cutoff || r - inner > (knots[k + 1] - r) / 2 || jumps.some(({ distance }) => distance === r),
    );
    const family = prior
      ? splineFamily(basisOf({ knots: [inner, ...kept], jumps, cutoff }))
      : polynomialFamily(inner, seen.potential.cutoff, size - 1);
    return pairForm(family, basis, { projection, inner });
  };
  // A wall lies farther out than it is seen.
  const first = gridOf(basis).findLast((r) => seen.potential.energy(r) > HIGHEST / 1.5) ?? knots[0];
  let [solution, inner] = [seen, core ?? first];
  for (let round = 0, rough = core === undefined; ; round++) {
    const form = formFrom(inner);
    solution = await solveProjected({ ...seen.problem, forms: [form], start: nearest(form, solution), rough });
    if (!rough) return solution;
    const { energy } = solution.potential;
    rough = round < 4 && energy(inner) > 1.5 * HIGHEST;
    inner = gridOf(basis, inner).findLast((r) => energy(r) > HIGHEST) ?? inner;
  }
}

/** The θ of a linear form whose curve is nearest to that of a solution. */
function nearest({ size, whole, through, basis }: PairForm, { problem, theta }: Solution): number[] {
  const r = gridOf(basis, through?.inner);
  const axes = Array.from({ length: size }, (_, k) => unit(size, k));
  const columns = axes.map((axis) => r.map(whole(axis)));
  const factor = factorise(gram(columns), axes, 1e-9);
  return factor?.solve(times(columns, r.map(problem.forms[0].whole(theta)))) ?? unit(size, size);
}

/** ln of how probable a solution's family makes the data, up to a constant. A prior's evidence is measured from θ = 0. */
export function evidenceOf({ problem: { loss }, residuals, slopes, theta, shapes }: Solution): number {
  if (shapes.length === 0) return -dot(residuals, residuals) / 2;
  const atZero = combination([1, -1], [residuals, times(loss.jacobian, combination(theta, slopes))]);
  return shapes[0].evidence - dot(atZero, atZero) / 2;
}
