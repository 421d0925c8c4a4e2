import { InputError } from './errors.js';
import { rounded } from './numbers.js';

/** A bare number is in the working unit. Text may name a unit: `'180nm'`, `'1.58um'`, `'7.4px'`. */
export type Length = number | string;

/** The unit of every length in a set of frames and in results from it. `file` means that none is known. */
export type LengthUnit = 'um' | 'px' | 'file';

export interface Units {
  lengthUnit: LengthUnit;
  /** Micrometres per pixel on each axis, where a calibration was applied. */
  pixelSize?: number[];
}

/** Lengths are micrometres, as in a simulation with physical inputs. */
export const MICROMETRES: Units = { lengthUnit: 'um' };

/** In joules per kelvin. */
export const BOLTZMANN = 1.380649e-23;
/** In kelvin. */
export const ROOM_TEMPERATURE = 298.15;

const MICROMETRES_PER: Record<string, number> = { nm: 1e-3, um: 1, µm: 1, μm: 1, mm: 1e3, m: 1e6 };

const QUANTITY = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(\p{L}*)$/iu;

/** Converts a length to the working unit. Where that unit is unknown, it is taken to be the micrometre. */
export function parseLength(length: unknown, units: Units, flag: string): number {
  const [, digits, suffix] = QUANTITY.exec(String(length).trim()) ?? [];
  const value = Number(digits);
  const unit = suffix?.toLowerCase();
  if (!Number.isFinite(value) || (unit && unit !== 'px' && !Object.hasOwn(MICROMETRES_PER, unit))) {
    const physical = units.lengthUnit === 'px' ? [] : ['1.58um', '180nm'];
    const forms = ['1.58', ...physical, ...(units.pixelSize || units.lengthUnit !== 'um' ? ['7.4px'] : [])];
    const last = forms.pop();
    throw new InputError(`${flag}: "${length}" is not a length. Write it like ${forms.join(', ')} or ${last}.`);
  }
  if (!unit) return value;
  if (unit === 'px') {
    if (units.pixelSize) return value * Math.sqrt(units.pixelSize[0] * units.pixelSize[1]);
    if (units.lengthUnit !== 'um') return value;
    throw new InputError(`${flag}: "${length}" is in pixels, but lengths here are in µm. Give it in um or nm.`);
  }
  if (units.lengthUnit === 'px') {
    throw new InputError(`${flag}: "${length}" is a physical length, but the data are in pixels. Add --pixel-size.`);
  }
  return value * MICROMETRES_PER[unit];
}

/** A length in a message, to three figures and with its unit where one is known. */
export function lengthText(value: number, { lengthUnit }: Units): string {
  return `${rounded(value, 3)}${{ um: ' µm', px: ' px', file: '' }[lengthUnit]}`;
}
