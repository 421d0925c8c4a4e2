/** Options for a speed and for a diffusion coefficient. */
import { InputError } from './errors.js';
import type { Option } from './options.js';
import { parseLength, type Units } from './units.js';

const SECONDS: Record<string, number> = { s: 1, sec: 1, ms: 1e-3, min: 60 };

const RATE = /^([\d.]+(?:e[+-]?\d+)?)\s*(?:([\p{L}\p{M}]+)(\^?2|²)?\s*\/\s*(\w+))?$/iu;

/**
 * A length to this power, over a time. Bare text is in µm and seconds, and a number is in the working unit and seconds.
 * A length in pixels is measured along `axis`.
 */
export function rate(description: string, power: 1 | 2, axis = 0): Option<number | string, number> {
  const example = power === 1 ? '5, 5um/s or 25px/s' : '0.158, 0.158um2/s or 1.58e-13m2/s';
  return {
    description,
    placeholder: power === 1 ? 'µm/s' : 'µm²/s',
    parse(given, flag, units: Units) {
      const [, digits, unit, squared, time = 's'] = RATE.exec(String(given).trim()) ?? [];
      const value = Number(digits);
      if (
        !(value > 0 && value < Infinity) ||
        !Object.hasOwn(SECONDS, time) ||
        (unit && Boolean(squared) !== (power === 2))
      )
        throw new InputError(`${flag} takes a number above 0, written like ${example}; not "${given}".`);
      if (typeof given === 'number') return value;
      const size = units.pixelSize?.[axis] ?? units.pixelSize?.[0];
      const length = parseLength(`1${unit ?? 'um'}`, { ...units, pixelSize: size ? [size, size] : undefined }, flag);
      return (value * length ** power) / SECONDS[time];
    },
  };
}
