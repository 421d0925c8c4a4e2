/** The free parameters of a law as pure numbers q, each in multiples of its natural scale. */
import type { Law, Parameter, Setting, Values } from '../models/law.js';

/** What the user says of some parameters, in their own units. */
export interface Constraints {
  start: Values;
  bounds: Record<string, readonly [min: number, max: number]>;
  fixed: Values;
  /** One of the fixed values that came from the data. */
  measured?: { name: string; error: number };
}

export interface Axis extends Parameter {
  name: string;
  start?: number;
}

export interface Axes {
  axes: Axis[];
  valuesAt(q: readonly number[]): Values;
  /** The same point, but for the parameters that were given a start. */
  started(q: readonly number[]): number[];
  energyAt(q: readonly number[]): (r: number) => number;
}

export function axesOf(law: Law, setting: Setting, { start, bounds, fixed }: Constraints): Axes {
  const free = Object.entries(law.parameters).filter(([name]) => !Object.hasOwn(fixed, name));
  const usual: Values = { ...Object.fromEntries(free.map(([name]) => [name, 1])), ...start, ...fixed };
  const axes = free.map(([name, parameter]): Axis => {
    const scale = parameter.scale(setting, usual);
    usual[name] = start[name] ?? scale;
    return { ...(bounds[name] ? bounded(parameter, scale, bounds[name]) : parameter), name, start: start[name] };
  });
  const place = (q: readonly number[], atStart: boolean): { values: Values; q: number[] } => {
    // An exponent has a scale of 1, so it is right from the outset for the scales that depend on it.
    const values = { ...fixed };
    for (const [k, axis] of axes.entries()) values[axis.name] = atStart ? (axis.start ?? q[k]) : q[k];
    const placed = axes.map((axis, k) => {
      const scale = axis.scale(setting, values);
      const own = atStart && axis.start !== undefined ? axis.start / scale : q[k];
      values[axis.name] = own * scale;
      return own;
    });
    return { values, q: placed };
  };
  const valuesAt = (q: readonly number[]): Values => place(q, false).values;
  return { axes, valuesAt, started: (q) => place(q, true).q, energyAt: (q) => law.energy(valuesAt(q), setting) };
}

/** A bound on more than the sign stays in place only if the scale does. It replaces the law's own limit. */
function bounded(parameter: Parameter, scale: number, bounds: readonly [number, number]): Parameter {
  const stated = bounds.map((bound) => bound !== 0 && Number.isFinite(bound));
  const [min, max] = bounds.map((bound) => bound / scale);
  const [least, most] = parameter.limits;
  const lower = stated[0] || least >= max ? min : Math.max(min, least);
  const upper = stated[1] || most <= min ? max : Math.min(max, most);
  return { ...parameter, ...(stated.includes(true) && { scale: () => scale }), limits: [lower, upper] };
}
