/** Options that give a formula, or say something of parameters by name. */
import { parseFormula } from '../../../models/formula/parse.js';
import { FormulaMistake } from '../../../models/formula/tokens.js';
import { dependsOnDistance } from '../../../models/formula/tree.js';
import type { Values } from '../../../models/law.js';
import { InputError } from '../../base/errors.js';
import { number, type Option } from '../../base/options.js';
import { type Length, namesPhysicalUnit, parseLength, type Units } from '../../base/units.js';

/** The characters that are shown on each side of a mistake. */
const CONTEXT = 35;

export const formula: Option<string, string> = {
  description: 'u(r) in kT, such as "A*exp(-(r/w)^2)"; every name but r, pi and the functions is a parameter',
  placeholder: 'text',
  parse(given, flag) {
    if (typeof given !== 'string') throw new InputError(`${flag} takes text, such as "A*exp(-(r/w)^2)".`);
    // A formula that was copied from a paper has its own signs.
    const text = given.trim().replace(/\s/g, ' ').replace(/[−–]/g, '-').replace(/[×·]/g, '*');
    try {
      if (dependsOnDistance(parseFormula(text))) return text;
    } catch (error) {
      if (!(error instanceof FormulaMistake)) throw error;
      const from = Math.max(0, error.at - CONTEXT);
      const shown = `  ${text.slice(from, error.at + CONTEXT)}\n  ${' '.repeat(error.at - from)}^`;
      throw new InputError(`${flag}, at character ${error.at + 1}: ${error.message}\n${shown}`, { at: error.at });
    }
    throw new InputError(`${flag} does not depend on the distance. Call that r.`);
  },
};

/** The formula of a saved result. An earlier release took names that are now refused; the result's table then serves alone. */
export function savedFormula(saved: unknown, units: Units): string | undefined {
  try {
    return typeof saved === 'string' ? formula.parse(saved, '--potential', units) : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** An object, or text such as `A=2,w=180nm`. */
type ByName<Value> = string | Readonly<Record<string, Value>>;

function entriesOf<Value>(given: ByName<Value>, flag: string, example: string): [string, Value | string][] {
  const misread = (text: unknown): InputError =>
    new InputError(`${flag} takes names and values, such as ${example}; not "${text}".`);
  if (typeof given === 'object' && !Array.isArray(given)) return Object.entries(given);
  if (typeof given !== 'string') throw misread(given);
  const entries = given.split(',').map((item): [string, string] => {
    const [name, value, ...rest] = item.split('=').map((part) => part.trim());
    if (!name || !value || rest.length > 0) throw misread(item);
    return [name, value];
  });
  const twice = entries.find(([name], k) => entries.findIndex(([other]) => other === name) !== k);
  if (twice) throw new InputError(`${flag} names "${twice[0]}" twice. Keep one.`);
  return entries;
}

/** A number, or a length that names its unit. */
function quantityOf(given: unknown, flag: string, units: Units): number {
  if (/px$/i.test(String(given).trim()) || namesPhysicalUnit(given)) return parseLength(given, units, flag);
  return number('', { min: -Infinity }).parse(given as number, flag, units);
}

/** A refusal shows the example that the description gives after "such as", if it has one. */
export function valuesByName(description: string): Option<ByName<Length>, Values> {
  const [, example = 'A=2,w=180nm'] = /such as (\S+)/.exec(description) ?? [];
  return {
    description,
    placeholder: 'name=value,...',
    parse: (given, flag, units) =>
      Object.fromEntries(
        entriesOf(given, flag, example).map(([name, value]) => [name, quantityOf(value, `${flag} ${name}`, units)]),
      ),
  };
}

/** An end that is left out is open. */
export interface Interval<Value> {
  min?: Value;
  max?: Value;
}

export function boundsByName(description: string): Option<ByName<Interval<Length>>, Record<string, Interval<number>>> {
  return {
    description,
    placeholder: 'name=min:max,...',
    parse: (given, flag, units) =>
      Object.fromEntries(
        entriesOf(given, flag, 'A=0:,w=0.5:2').map(([name, value]) => [
          name,
          intervalOf(value, `${flag} ${name}`, units),
        ]),
      ),
  };
}

function intervalOf(given: Interval<Length> | string, flag: string, units: Units): Interval<number> {
  const ends = typeof given === 'string' ? given.split(':') : [given?.min, given?.max];
  const [min, max] = ends.map((end) => (end === undefined || end === '' ? undefined : quantityOf(end, flag, units)));
  if (ends.length !== 2 || (min ?? max) === undefined || (min ?? -Infinity) >= (max ?? Infinity)) {
    throw new InputError(
      `${flag} takes ${typeof given === 'string' ? 'min:max' : '{ min, max }'}, with min below max. One of them may be left out.`,
    );
  }
  return { ...(min !== undefined && { min }), ...(max !== undefined && { max }) };
}
