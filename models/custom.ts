import type { Model } from './model.js';
import { curveOf } from './potential.js';

/**
 * A model of the user's own. The search looks everywhere between the bounds, so no start is needed, and it takes the
 * curve smoothly to zero at the cutoff.
 *
 *     { name: 'dipolar', parameters: { strength: { min: 1, max: 1000 } }, energy: (r, p) => p.strength / r ** 3 }
 */
export interface CustomModel {
  name: string;
  parameters: Record<string, { min: number; max: number; start?: number }>;
  /** u(r) in kT, with r in the working unit. It must be smooth where there are pairs. */
  energy(r: number, parameters: Record<string, number>): number;
  /** −u′(r). Without it, u is differenced. */
  force?(r: number, parameters: Record<string, number>): number;
}

/** The search coordinate of a parameter runs from 0 to this, evenly in the logarithm where both bounds are positive. */
const SPAN = 4;

export function customModel(custom: CustomModel): Model {
  const axes = Object.entries(custom.parameters).map(([name, { min, max, start }]) => {
    const [to, from] = min > 0 ? [Math.log, Math.exp] : [Number, Number];
    const step = (to(max) - to(min)) / SPAN;
    const value = (theta: number): number => from(to(min) + theta * step);
    return { name, value, start: start === undefined ? undefined : (to(start) - to(min)) / step };
  });
  const parameters = (theta: readonly number[]): Record<string, number> =>
    Object.fromEntries(axes.map(({ name, value }, k) => [name, value(theta[k])]));
  return {
    name: custom.name,
    kind: 'parametric',
    family: () => ({
      kind: 'parametric',
      lower: axes.map(() => 0),
      upper: axes.map(() => SPAN),
      start: axes.some(({ start }) => start !== undefined) ? axes.map(({ start }) => start ?? SPAN / 2) : undefined,
      curve(theta) {
        const values = parameters(theta);
        return curveOf((r) => custom.energy(r, values), custom.force && ((r) => custom.force?.(r, values) ?? 0));
      },
      parameters,
      scales: axes
        .filter(({ name }) => custom.parameters[name].min > 0)
        .map(({ name }) => ({ name, label: name, vaguest: 0.5 })),
    }),
  };
}
