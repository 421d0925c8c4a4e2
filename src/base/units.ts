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

/** Micrometres in one unit. Decoding by the wrong code page leaves the odd spellings of µm. */
const UNITS: [RegExp, number | 'px'][] = [
  [/^(px|pix|pixels?|voxels?)$/, 'px'],
  [/^([uμæ?\ufffd]m|âμm|î1⁄4m|ï¿1⁄2m|¦ìm|ƒêm|microns?|micromet(er|re)s?)$/, 1],
  [/^bohr$/, 5.29177210903e-5],
  [/^(å|[aå]ngstr(o|ö|oe)ms?)$/, 1e-4],
  [/^(nm|nanomet(er|re)s?)$/, 1e-3],
  [/^(mm|millimet(er|re)s?)$/, 1e3],
  [/^cm$/, 1e4],
  [/^(m|met(er|re)s?)$/, 1e6],
];

/** Micrometres in this unit, `px`, or undefined if it is no known length. */
export function unitOf(text: string): number | 'px' | undefined {
  const unit = text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[()[\]{}\s]/g, '');
  return UNITS.find(([spelling]) => spelling.test(unit))?.[1];
}

const QUANTITY = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*([\p{L}\p{M}]*)$/iu;

/** Whether a length, or a unit alone, is in a unit such as nm, and not bare or in pixels. */
export function namesPhysicalUnit(length: unknown): boolean {
  const text = String(length).trim();
  return typeof unitOf(QUANTITY.exec(text)?.[2] ?? text) === 'number';
}

/** Converts a length to the working unit. Where that unit is unknown, it is taken to be the micrometre. */
export function parseLength(length: unknown, units: Units, flag: string): number {
  const [, digits, suffix] = QUANTITY.exec(String(length).trim()) ?? [];
  const value = Number(digits);
  const unit = suffix ? unitOf(suffix) : undefined;
  if (!Number.isFinite(value) || (suffix && !unit)) {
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
  return value * unit;
}

/** A length in a message, to three figures and with its unit where one is known. */
export function lengthText(value: number, { lengthUnit }: Units): string {
  return `${rounded(value, 3)}${{ um: ' µm', px: ' px', file: '' }[lengthUnit]}`;
}
