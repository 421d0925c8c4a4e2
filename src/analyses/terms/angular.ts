import { splineOf } from '../../../models/basis.js';
import { evenly } from '../../../models/potential.js';
import type { AngularTerm } from '../../../models/terms/angular.js';
import { dot, gram } from '../../../search/algebra.js';
import type { Estimate } from '../../base/progress.js';
import { along, type Coefficients, degreesOf, derived, principalAxes } from './coefficients.js';

/**
 * The energy of a pair at an angle θ to the axis is u(r) + u₂(r) cos 2θ, or in 3D u(r) + u₂(r) (3 cos²θ − 1)/2. In 2D the
 * axis is where it is lowest, and u₂ is mostly negative. In 3D it is the axis of symmetry, and u₂ may have either sign.
 */
export interface AngularResult {
  r: number[];
  u2: number[];
  error: number[];
  /** In degrees from x, in the xy plane. */
  axis: Estimate;
  /** In 3D, in degrees from z. */
  inclination?: Estimate;
  /** The axis as a unit vector. */
  direction: number[];
  /** The size of what was fitted that has no such axis, relative to what has. */
  asymmetry: number;
}

/** Enough to draw the spline smoothly. The curve is only reported, and each point costs an error bar. */
const POINTS = 121;

export function angularResult({ basis, harmonics }: AngularTerm, coefficients: Coefficients): AngularResult {
  const dimension = harmonics.length === 2 ? 2 : 3;
  const r = evenly(basis.knots[0], basis.cutoff, POINTS);
  const curvesOf = (values: readonly number[]): number[][] =>
    harmonics.map((_, m) => r.map(splineOf(basis, values.slice(m * basis.size, (m + 1) * basis.size)).energy));
  const curves = curvesOf(coefficients.values);
  // The shape that the harmonics share, with each distance weighted by how well it is known.
  const errors = derived(coefficients, (values) => curvesOf(values)[0]).map(({ error }) => error);
  const weights = errors.map((error) => 1 / (error + errors[POINTS >> 2]));
  const weighted = curves.map((curve) => curve.map((value, i) => value * weights[i]));
  const mix = principalAxes(gram(weighted))[harmonics.length - 1].direction;
  const shape = r.map(
    (_, i) =>
      weights[i] *
      dot(
        mix,
        weighted.map((curve) => curve[i]),
      ),
  );
  const sign = Math.sign(shape.reduce((sum, each) => sum + each)) || 1;

  const axisOf = (values: readonly number[]): number[] => {
    const amounts = curvesOf(values).map((curve) => sign * dot(curve, shape));
    const range = [0, 1, 2].slice(0, dimension);
    const axes = principalAxes(
      range.map((a) =>
        range.map((b) =>
          dot(
            amounts,
            harmonics.map((q) => q[a][b]),
          ),
        ),
      ),
    );
    return (dimension === 3 && axes[2].value > -axes[0].value ? axes[2] : axes[0]).direction;
  };
  const direction = axisOf(coefficients.values);
  // Between −45° and 135°, neither x nor y is at an end.
  const near = degreesOf(direction, 45);
  const [axis, inclination] = derived(coefficients, (values) => {
    const own = axisOf(values);
    return [degreesOf(own, near), (180 / Math.PI) * Math.acos(Math.min(1, Math.abs(own[2] ?? 0)))];
  });
  const onAxis = harmonics.map((q) => along(q.slice(0, dimension), direction));
  const band = derived(coefficients, (values) => {
    const own = curvesOf(values);
    return r.map((_, i) =>
      dot(
        onAxis,
        own.map((curve) => curve[i]),
      ),
    );
  });
  const symmetric = band.reduce((sum, { value }, i) => sum + (value * weights[i]) ** 2, 0) / dot(onAxis, onAxis);
  const all = weighted.reduce((sum, curve) => sum + dot(curve, curve), 0);
  return {
    r,
    u2: band.map(({ value }) => value),
    error: band.map(({ error }) => error),
    axis,
    ...(dimension === 3 && { inclination }),
    direction,
    asymmetry: Math.sqrt(Math.max(0, all / symmetric - 1)) || 0,
  };
}
