import { type Law, SPHERE_DIAMETER, type Values } from '../models/law.js';
import type { ParametricFamily, Sketch } from '../models/model.js';
import { curveOf } from '../models/potential.js';
import { axesOf, type Constraints } from './law-axes.js';
import { startOf } from './law-start.js';

/** A parameter with no limit may grow to e to this power times its start, on either side of zero. */
const ROOM = 12;

/**
 * A law as a family to fit. The search is in θ = asinh(q/s), where s is the least change in q that the sketch can see. So
 * θ is a logarithm where q is well known, and passes through zero where it is not.
 */
export function lawFamily(law: Law, constraints: Constraints, sketch: Sketch, bjerrumLength: number): ParametricFamily {
  const { r, u, sample } = sketch;
  const level = Math.min(1, Math.max(...u.map(Math.abs)) / 2);
  const referenceDistance = r[u.findLastIndex((value) => Math.abs(value) >= level)] ?? r[0];
  const setting = { referenceDistance, closest: r[0], bjerrumLength };
  const space = axesOf(law, setting, constraints);
  const { measured } = constraints;
  const { axes } = space;
  const { q, resolution, even } = startOf(space, sketch);
  const thetaOf = (value: number, k: number): number => Math.asinh(value / resolution[k]);
  const qAt = (theta: readonly number[]): number[] => axes.map((_, k) => resolution[k] * Math.sinh(theta[k]));
  const start = q.map(thetaOf);
  const sized = !measured && law.parameters.diameter === SPHERE_DIAMETER && constraints.fixed.diameter !== undefined;
  const family: ParametricFamily = {
    kind: 'parametric',
    start,
    lower: axes.map(({ limits }, k) => Math.max(thetaOf(even[k] ? 0 : limits[0], k), -Math.abs(start[k]) - ROOM)),
    upper: axes.map(({ limits }, k) => Math.min(thetaOf(limits[1], k), Math.abs(start[k]) + ROOM)),
    curve: (theta) => curveOf(space.energyAt(qAt(theta))),
    parameters: (theta) => reportedValues(law, space.valuesAt(qAt(theta)), sample),
    measured: measured && {
      ...measured,
      curve(theta) {
        const values = space.valuesAt(qAt(theta));
        return curveOf(law.energy({ ...values, [measured.name]: values[measured.name] + measured.error }, setting));
      },
    },
    names: axes.map(({ name }) => name),
    scales: axes.flatMap(({ name, label, vaguest }) => (vaguest ? [{ name, label, vaguest }] : [])),
    settings: law.parameters.referenceEnergy && { referenceDistance },
    sized,
    rescaled({ diameter, length }) {
      const { fixed } = constraints;
      const resized = (sized || measured) && { diameter: fixed.diameter * (sized ? diameter : length) };
      const other = axesOf(law, setting, { ...constraints, fixed: { ...fixed, ...resized } });
      const spread = sample && { ...sample, density: sample.density / length ** sample.dimension };
      return {
        ...family,
        curve: (theta) => curveOf(other.energyAt(qAt(theta))),
        parameters: (theta) => reportedValues(law, other.valuesAt(qAt(theta)), spread),
      };
    },
  };
  return family;
}

/** A law's parameters in its own order, and then what follows from them in this sample. */
export function reportedValues(law: Law, values: Values, sample: Sketch['sample']): Values {
  return Object.fromEntries([
    ...Object.keys(law.parameters).map((name) => [name, values[name]]),
    ...(sample ? Object.entries(law.derived ?? {}).map(([name, { value }]) => [name, value(values, sample)]) : []),
  ]);
}
