/** What is typed into a control, and what is wrong with it. */
import { flagOf, PLUS_MINUS, resolveOptions } from '../base/options.js';
import { MICROMETRES, type Units } from '../base/units.js';
import { type Fault, faultOf } from './fault.js';
import { DECLARED, inForce, type Settings, type Value } from './settings.js';

/** Units in which a length may be written in any way. */
const UNKNOWN: Units = { lengthUnit: 'file' };

const WITH_COMMA = /^[+-]?\d+,\d+(e[+-]?\d+)?\s*[\p{L}%]*$/iu;

/**
 * The text with a point for each decimal comma. So `1,5` is one length even where a length for each axis is allowed:
 * those are parted by a semicolon, or have a point or a unit, or a space after the comma.
 */
export function withDecimalPoints(name: string, text: string): string {
  const { placeholder = '' } = DECLARED[name];
  const pointed = (item: string): string =>
    item
      .split(new RegExp(`(${PLUS_MINUS.source})`))
      .map((side) => (WITH_COMMA.test(side) ? side.replace(',', '.') : side))
      .join('');
  if (['number', 'length', 'P%'].includes(placeholder)) return pointed(text);
  if (placeholder.startsWith('name=')) return text.replace(/(?<=[=:]\s*[+-]?\d+),(?=\d[^,=]*(,|$))/g, '.');
  if (placeholder !== DECLARED.pixelSize.placeholder) return text;
  return text
    .split(/\s*;\s*|,\s+/)
    .map(pointed)
    .join(', ');
}

/** `units` are those of the data, once they have been read. */
export function faultIn(name: string, value: Value | undefined, units = UNKNOWN): Fault | undefined {
  if (typeof value !== 'string') return undefined;
  // These two are used in reading, before the data have units.
  const own = { pixelSize: MICROMETRES, window: UNKNOWN }[name];
  try {
    resolveOptions({ [name]: DECLARED[name] }, { [name]: value }, own ?? units);
    return undefined;
  } catch (error) {
    return faultOf(error);
  }
}

export function faultsIn(settings: Settings, units?: Units): Map<string, Fault> {
  const faults = new Map<string, Fault>();
  for (const [name, value] of Object.entries(inForce(settings))) {
    const fault = faultIn(name, value, units);
    if (fault) faults.set(name, fault);
  }
  return faults;
}

/** The setting that an error blames, if it blames one. */
export function blamedBy(fault: Fault | undefined): string | undefined {
  return Object.keys(DECLARED).find((name) => flagOf(name) === fault?.flag);
}
