/** Pair potentials in closed form, which can be fitted, joined, or given values and simulated. */

export type Values = Record<string, number>;

/** What a law may know besides its parameters. */
export interface Setting {
  /** About where |u| is 1 kT. */
  referenceDistance: number;
  /** Where pairs begin. */
  closest: number;
  bjerrumLength: number;
}

/** How a number is shown. Its unit is kT^energy × length^length. */
export interface Quantity {
  label: string;
  energy?: 1;
  length?: number;
}

export interface Parameter extends Quantity {
  /** The value that gives u of about 1 kT at the reference distance. It may depend on the parameters before it. */
  scale(setting: Setting, values: Values): number;
  /** In multiples of the scale: the sizes among which a start is sought, and the values that are possible. */
  typical: readonly [number, number];
  limits: readonly [number, number];
  /** Whether u is linear in it, jointly with the others that are. */
  linear?: boolean;
  /** The relative error past which one error bar cannot describe it. */
  vaguest?: number;
}

export interface Derived extends Quantity {
  value(values: Values, sample: { density: number; dimension: number }): number;
}

export interface Law {
  parameters: Record<string, Parameter>;
  /** u(r) in kT. With a hard core, it goes on smoothly inside. */
  energy(values: Values, setting: Omit<Setting, 'closest'>): (r: number) => number;
  derived?: Record<string, Derived>;
  /** What happens where the spheres touch, at r = `diameter`. */
  contact?: 'hard' | 'divergent';
  /** What can still be fitted if the diameter is not given. */
  withoutDiameter?: Law;
}

/** A factor of either sign, in kT × length^power. */
export function amplitude(label: string, power = 0): Parameter {
  return {
    label,
    energy: 1,
    length: power,
    scale: ({ referenceDistance }) => referenceDistance ** power,
    typical: [0.1, 10],
    limits: [-Infinity, Infinity],
    linear: true,
  };
}

export function distance(label: string, typical: Parameter['typical']): Parameter {
  const scale = ({ referenceDistance }: Setting): number => referenceDistance;
  return { label, length: 1, scale, typical, limits: [typical[0] / 10, typical[1] * 10], vaguest: 0.25 };
}

/** The diameter of the spheres themselves. Laws that are joined share it. */
export const SPHERE_DIAMETER: Parameter = {
  ...distance('σ', [0.3, 0.99]),
  scale: ({ closest }) => closest,
  limits: [0.01, 0.999],
};
