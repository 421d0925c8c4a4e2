import { sizeOf } from '../../../models/term.js';
import type { FieldKind, FieldTerm, PolynomialTerm, WavesTerm } from '../../../models/terms/field.js';
import { dot } from '../../../search/algebra.js';
import type { Estimate } from '../../base/progress.js';
import type { Frames } from '../../frames/frames.js';
import { along, type Coefficients, degreesOf, derived, principalAxes } from './coefficients.js';
import { type FieldMap, mapsOf } from './field-map.js';

/** The external energy V(x), in kT. Places are in the coordinates of the data. */
export interface FieldResult {
  kind: FieldKind;
  /** `linear`: ∂V/∂x for each axis, and the distance over which V rises by kT. */
  slope?: Estimate[];
  gravitationalHeight?: Estimate;
  /** `harmonic`: ∂²V/∂x² for each axis, and the principal axes from the softest. `angle` is in degrees from x. */
  stiffness?: Estimate[];
  axes?: { stiffness: Estimate; direction: number[]; angle?: Estimate }[];
  /** Where it is a trap in every direction, its bottom. Otherwise `slope` is given too, at the mean of the positions. */
  centre?: Estimate[];
  /** `lattice`: V = Σ amplitude × cos(wavevector · x + phase), from the strongest wave. */
  waves?: { wavevector: number[]; period: number; amplitude: Estimate; phase: number }[];
  /** The standard deviation of V over the particles. */
  variation: number;
  /** How far fitting it moved u(r). */
  shift: number;
  /** The xy plane, and in 3D also xz and yz, through the mean of the positions. */
  maps: FieldMap[];
}

export function fieldResult(
  kind: FieldKind,
  terms: FieldTerm[],
  all: Coefficients,
  frames: Frames,
): Omit<FieldResult, 'shift'> {
  const { origin } = frames.window;
  const parts = terms.map((term, n) => {
    const first = sizeOf(terms.slice(0, n));
    const cut = <T>(each: T[]): T[] => each.slice(first, first + term.size);
    const own = { values: cut(all.values), covariance: cut(all.covariance).map(cut) };
    // A landscape can take up any part of the other terms, which then mean nothing by themselves.
    if (term.kind === 'polynomial' && kind !== 'spline') return polynomialResult(term, own, origin);
    return term.kind === 'waves' ? { waves: wavesOf(term, own, origin) } : {};
  });
  return { kind, ...Object.assign({}, ...parts), ...mapsOf(terms, all, frames) };
}

/** A stiffness counts as one if it is this many errors above zero. */
const CONFINING = 3;

function polynomialResult(
  { degree, centre, scale }: PolynomialTerm,
  own: Coefficients,
  origin: number[],
): Partial<FieldResult> {
  const slopeOf = (values: readonly number[]): number[] => scale.map((length, a) => values[a] / length);
  const slope = derived(own, slopeOf);
  if (degree === 1)
    return { slope, gravitationalHeight: derived(own, (values) => [1 / Math.hypot(...slopeOf(values))])[0] };

  const hessianOf = (values: readonly number[]): number[][] =>
    scale.map((first, a) =>
      scale.map((second, b) => {
        const [high, low] = [Math.max(a, b), Math.min(a, b)];
        return ((a === b ? 2 : 1) * values[scale.length + (high * (high + 1)) / 2 + low]) / (first * second);
      }),
    );
  const axes = principalAxes(hessianOf(own.values)).map(({ direction }, k) => {
    const near = degreesOf(direction, 45);
    const [stiffness, angle] = derived(own, (values) => [
      along(hessianOf(values), direction),
      degreesOf(principalAxes(hessianOf(values))[k].direction, near),
    ]);
    // A round trap has no angle.
    return { stiffness, direction, ...(scale.length === 2 && angle.error < 8 && { angle }) };
  });
  const stiffness = derived(own, (values) => hessianOf(values).map((row, a) => row[a]));
  if (axes.some(({ stiffness: { value, error } }) => value < CONFINING * error)) return { stiffness, axes, slope };
  const bottom = derived(own, (values) =>
    principalAxes(hessianOf(values)).reduce(
      (place, { value, direction }) =>
        place.map((x, a) => x - (direction[a] * dot(direction, slopeOf(values))) / value),
      centre.map((x, a) => x + origin[a]),
    ),
  );
  return { stiffness, axes, centre: bottom };
}

function wavesOf({ wavevectors }: WavesTerm, own: Coefficients, origin: number[]): FieldResult['waves'] {
  const amplitudes = derived(own, (values) => wavevectors.map((_, n) => Math.hypot(values[2 * n], values[2 * n + 1])));
  return wavevectors
    .map((wavevector, n) => {
      const phase = -Math.atan2(own.values[2 * n + 1], own.values[2 * n]) - dot(wavevector, origin);
      return {
        wavevector: wavevector.map((each) => each + 0),
        period: (2 * Math.PI) / Math.hypot(...wavevector),
        amplitude: amplitudes[n],
        phase: phase - 2 * Math.PI * Math.round(phase / (2 * Math.PI)),
      };
    })
    .sort((a, b) => b.amplitude.value - a.amplitude.value);
}
