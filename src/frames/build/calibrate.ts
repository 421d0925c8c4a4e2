/** The working unit, from the units that the data state and the size of a pixel. */
import { InputError, type Warning } from '../../base/errors.js';
import type { Units } from '../../base/units.js';

/** The micrometres in one unit of a coordinate, or pixels, or undefined where nothing is stated. */
export type StatedUnit = number | 'px' | undefined;

interface Calibration extends Units {
  /** The factor that takes each coordinate to the working unit. */
  scale: number[];
}

interface Stated {
  /** For x, y and z. */
  units: StatedUnit[];
  notes: string[];
  warnings: Warning[];
}

const isPhysical = (unit: StatedUnit): unit is number => typeof unit === 'number';

const ALREADY_CALIBRATED: Warning = {
  code: 'already-calibrated',
  message:
    'The data state a physical unit of length, so --pixel-size was not applied. Leave it out; or, if they are really in pixels, add --file-unit px.',
};

const DEPTH_ASSUMED: Warning = {
  code: 'unit-assumed',
  message:
    'z states no unit, and was given that of x and y. If it counts slices, give their spacing as the last value of --pixel-size Sx,Sy,Sz.',
};

/** Each axis stands alone: a camera gives x and y in pixels, where a stage gives z as a length. */
export function calibrate(given: number[] | undefined, dimension: number, from: Stated): Calibration {
  if (given && (given.length > 3 || given.length === 0)) {
    throw new InputError('--pixel-size takes one value, or one for each axis.');
  }
  const units = from.units.slice(0, dimension);
  if (dimension === 3 && isPhysical(units[0]) && !units[2] && given?.length !== 3) {
    units[2] = units[0];
    from.warnings.push(DEPTH_ASSUMED);
  }
  if (units.every(isPhysical)) {
    if (given) from.warnings.push(ALREADY_CALIBRATED);
    return { lengthUnit: 'um', scale: units };
  }
  const axes = (physical: boolean) =>
    [...'xyz'.slice(0, dimension)].filter((_, axis) => isPhysical(units[axis]) === physical).join(' and ');
  if (!given && axes(true)) {
    throw new InputError(
      `The data state a physical unit for ${axes(true)}, but not for ${axes(false)}. If that is in pixels, give ` +
        '--pixel-size. If one unit holds for all, name it, as in --file-unit nm.',
    );
  }
  if (!given) return { lengthUnit: units.includes('px') ? 'px' : 'file', scale: units.map(() => 1) };
  if (given.length === 2 && dimension === 3 && !isPhysical(units[2])) {
    throw new InputError('--pixel-size has two values, but the data are 3D. Give Sx,Sy,Sz.');
  }
  const pixelSize = units.map((_, axis) => given[axis] ?? given[0]);
  if (axes(true))
    from.notes.push(`--pixel-size was applied to ${axes(false)} only, since the unit of ${axes(true)} is stated.`);
  else if (given.length === 1 && dimension === 3) {
    from.notes.push('One pixel size was applied to x, y and z alike; --pixel-size Sx,Sy,Sz gives each its own.');
  }
  return { lengthUnit: 'um', pixelSize, scale: units.map((unit, axis) => (isPhysical(unit) ? unit : pixelSize[axis])) };
}
