/** The diameter of each type in a mixture. */
import { InputError } from '../../base/errors.js';
import type { Frames } from '../../frames/frames.js';
import type { TypePair } from '../../frames/labels.js';
import { partsOf } from '../laws/names.js';
import type { ModelSettings } from './model-settings.js';

/**
 * By the index of the type: from --diameters, else --diameter, else, for a charge, the mean of the file's radii.
 * Undefined if there is none of them.
 */
export function typeDiameters(
  frames: Frames,
  shares: number[],
  settings: ModelSettings & { model?: unknown },
): number[] | undefined {
  const { diameters, diameter, bjerrumLength, model, fix } = settings;
  const { typeNames = [], types, radii } = frames;
  if (diameters) return namedDiameters(diameters, diameter, typeNames, shares);
  if (diameter !== undefined) return shares.map(() => diameter);
  const physical = frames.lengthUnit !== 'px' || bjerrumLength !== undefined;
  const wanted = partsOf(model).includes('screened-coulomb') && fix?.diameter === undefined;
  if (!radii || !types || !physical || !wanted) return undefined;
  const totals = shares.map(() => 0);
  for (let position = 0; position < radii.length; position++) totals[types[position]] += radii[position];
  return totals.map((total, type) => (2 * total) / (shares[type] * radii.length));
}

function namedDiameters(
  named: Record<string, number>,
  others: number | undefined,
  names: string[],
  shares: number[],
): number[] {
  for (const [name, value] of Object.entries(named)) {
    if (!names.includes(name)) {
      throw new InputError(
        `--diameters: there is no type "${name}". The types are ${names.map((each) => `"${each}"`).join(', ')}.`,
      );
    }
    if (!(value > 0)) throw new InputError(`--diameters: that of "${name}" must be above 0, not ${value}.`);
  }
  return names.map((name, type) => {
    const value = Object.hasOwn(named, name) ? named[name] : others;
    if (value === undefined && shares[type] > 0) {
      throw new InputError(`--diameters has none for the type "${name}". Add it, or give --diameter for the rest.`);
    }
    return value ?? Number.NaN;
  });
}

/** Where two spheres touch. */
export function contactOf(diameters: number[], [a, b]: TypePair): number {
  return (diameters[a] + diameters[b]) / 2;
}
