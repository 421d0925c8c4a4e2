/**
 * Options are declared once, with their description and default. The library's option types, the checks of their
 * values and the command's flags all derive from the declaration: `minDistance` is `--min-distance`.
 */
import { InputError } from './errors.js';
import { type Length, MICROMETRES, parseLength, type Units } from './units.js';

export interface Option<Given, Value> {
  description: string;
  /** The value's name in `--help`. A switch has none. */
  placeholder?: string;
  default?: Given;
  /** Every value that it takes, where they can be listed. */
  choices?: readonly string[];
  /** Checks a value from a program, or text from the command line. */
  parse(given: Given, flag: string, units: Units): Value;
  /** Where it may be given as `1.58±0.03`: that standard deviation, in the shape of the value. */
  uncertainty?(given: Given, flag: string, units: Units): Value | undefined;
}

export type Declarations = Record<string, Option<unknown, unknown>>;

/** What a caller may pass. */
export type Given<D> = { [K in keyof D]?: D[K] extends Option<infer G, unknown> ? G : never };

/** What the code receives: checked, in the working unit, and with defaults filled in. */
export type Resolved<D> = {
  [K in keyof D]: D[K] extends { parse(...args: never[]): infer V }
    ? V | (D[K] extends { default: unknown } ? never : undefined)
    : never;
};

export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

function parseOption(option: Option<unknown, unknown>, value: unknown, flag: string, units: Units): unknown {
  try {
    return option.parse(value, flag, units);
  } catch (error) {
    if (error instanceof InputError) error.flag ??= flag;
    throw error;
  }
}

/** Checks `given` against the declarations. An undeclared name is an error, so that a misspelling is not ignored. */
export function resolveOptions<D extends Declarations>(declared: D, given: Given<D>, units = MICROMETRES): Resolved<D> {
  for (const [name, value] of Object.entries(given)) {
    if (value !== undefined && !Object.hasOwn(declared, name)) {
      throw new InputError(`There is no option "${name}". The options are ${Object.keys(declared).join(', ')}.`);
    }
  }
  const entries = Object.entries(declared).map(([name, option]) => {
    const value = given[name] ?? option.default;
    return [name, value === undefined ? undefined : parseOption(option, value, flagOf(name), units)];
  });
  return Object.fromEntries(entries) as Resolved<D>;
}

/** The part of a larger set of options that these declarations describe. */
export function pickOptions<D extends Declarations>(declared: D, given: object): Given<D> {
  return Object.fromEntries(Object.entries(given).filter(([name]) => Object.hasOwn(declared, name))) as Given<D>;
}

/** The options that have a value, as a result records them. */
export function definedOptions<Options extends object>(options: Options): Partial<Options> {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as Partial<Options>;
}

export function withDefault<G, V>(option: Option<G, V>, value: NoInfer<G>): Option<G, V> & { default: G } {
  return { ...option, default: value };
}

export interface Limits {
  /** Inclusive. Without `min`, the value must be above zero. */
  min?: number;
  max?: number;
}

function withinLimits(value: number, given: unknown, flag: string, { min, max = Infinity }: Limits): number {
  if (min === undefined ? value <= 0 : value < min) {
    throw new InputError(`${flag} must be ${min === undefined ? 'above 0' : `at least ${min}`}, not ${given}.`);
  }
  if (value > max) throw new InputError(`${flag} must be at most ${max}, not ${given}.`);
  return value;
}

export function number(description: string, limits: Limits = {}): Option<number, number> {
  return {
    description,
    placeholder: 'number',
    parse(given, flag) {
      const value = String(given).trim() === '' ? Number.NaN : Number(String(given));
      if (!Number.isFinite(value)) throw new InputError(`${flag} takes a number, not "${given}".`);
      return withinLimits(value, given, flag, limits);
    },
  };
}

export function integer(description: string, limits: Limits = {}): Option<number, number> {
  const real = number(description, limits);
  return {
    description,
    placeholder: 'n',
    parse(given, flag, units) {
      const value = real.parse(given, flag, units);
      if (!Number.isSafeInteger(value)) throw new InputError(`${flag} takes a whole number, not "${given}".`);
      return value;
    },
  };
}

export function length(description: string, limits: Limits = {}): Option<Length, number> {
  return {
    description,
    placeholder: 'length',
    parse: (given, flag, units) => withinLimits(parseLength(given, units, flag), given, flag, limits),
  };
}

/** A share of a whole, as `3%` or `0.03`. */
export function share(description: string, max: number): Option<number | string, number> {
  return {
    description,
    placeholder: 'P%',
    parse(given, flag) {
      const [, digits, percent] = /^(.*?)(%?)$/s.exec(String(given).trim()) ?? [];
      const value = digits === '' ? Number.NaN : Number(digits) / (percent ? 100 : 1);
      if (value >= 0 && value <= max) return value;
      throw new InputError(`${flag} takes a share from 0 to ${100 * max}%, such as 3% or 0.03; not "${given}".`);
    },
  };
}

export function toggle(description: string): Option<boolean, boolean> {
  return {
    description,
    parse(given, flag) {
      if (typeof given !== 'boolean') throw new InputError(`${flag} is true or false, not "${given}".`);
      return given;
    },
  };
}

export function text(description: string, placeholder: string): Option<string, string> {
  return { description, placeholder, parse: String };
}

export function choice<const C extends string>(description: string, choices: readonly C[]): Option<C, C> {
  return {
    description: `${description}: ${choices.join(', ')}`,
    placeholder: 'name',
    choices,
    parse(given, flag) {
      if (!choices.includes(given)) throw new InputError(`${flag} is one of ${choices.join(', ')}; not "${given}".`);
      return given;
    },
  };
}

/** One value, an array, or text with commas. */
export type ListOption<G, V> = Option<G | readonly G[] | string, V[]>;

function itemsOf<G>(given: G | readonly G[] | string): G[] {
  return Array.isArray(given) ? given : ((typeof given === 'string' ? given.split(',') : [given]) as G[]);
}

export function list<G, V>(item: Option<G, V>, placeholder: string): ListOption<G, V> {
  return {
    description: item.description,
    placeholder,
    parse: (given, flag, units) => itemsOf(given).map((value) => item.parse(value, flag, units)),
  };
}

/** Units in which a length in pixels is measured along one axis. Past the last axis, they begin again. */
function along(units: Units, axis: number): Units {
  return { ...units, pixelSize: units.pixelSize?.map((_, __, sizes) => sizes[axis % sizes.length]) };
}

/** One length, or one for each axis. Where pixels are not square, one length in pixels becomes one for each axis. */
export function axisLengths(description: string, limits: Limits = {}): ListOption<Length, number> {
  const lengths = list(length(description, limits), 'S|Sx,Sy[,Sz]');
  return {
    ...lengths,
    parse(given, flag, units) {
      const items = itemsOf(given);
      const each = items.length === 1 ? (units.pixelSize?.map(() => items[0]) ?? items) : items;
      const values = each.flatMap((item, axis) => lengths.parse([item], flag, along(units, axis)));
      return items.length === 1 && new Set(values).size === 1 ? [values[0]] : values;
    },
  };
}

/** The lower and the upper bound on each axis in turn, for one box or several. */
export function boxBounds(description: string): ListOption<Length, number> {
  const lengths = list(length(description, { min: -Infinity }), 'x0,x1,y0,y1[,z0,z1]');
  return {
    ...lengths,
    parse: (given, flag, units) =>
      itemsOf(given).flatMap((item, i) => lengths.parse([item], flag, along(units, i >> 1))),
  };
}

export const PLUS_MINUS = /\s*(?:±|\+\/?-)\s*/;

const UNIT = /[\p{L}\p{M}%]*$/u;

/** The text of a value and of its uncertainty. A unit that only one of them has holds for both, but for a percentage. */
function sidesOf(item: unknown, flag: string, isShare: boolean): { value: unknown; error?: string } {
  if (typeof item !== 'string' || !PLUS_MINUS.test(item)) return { value: item };
  const [value, error, ...more] = item.trim().split(PLUS_MINUS);
  if (more.length > 0 || !/\d/.test(value) || !/^\.?\d/.test(error))
    throw new InputError(`${flag}: write a value with its uncertainty like 0.212+-0.002 or 0.212+-1%; not "${item}".`);
  const [own, other] = [value, error].map((side) => UNIT.exec(side)?.[0] ?? '');
  return { value: own || (other === '%' && !isShare) ? value : value + other, error: other ? error : error + own };
}

/**
 * The same option, whose numbers may each have a standard deviation: `0.212+-0.002`, `212±2nm` or `0.212+-1%`. Its value
 * is the same with or without that, which `uncertaintiesOf` gives.
 */
export function uncertain<G, V extends number | number[]>(option: Option<G, V>): Option<G | string, V> {
  const isShare = option.placeholder === 'P%';
  const isPlain = (given: unknown): boolean => !itemsOf(given).some((item) => PLUS_MINUS.test(String(item)));
  const read = (given: unknown, flag: string, units: Units): { value: V; error?: V } => {
    const parsed = (text: unknown): V => option.parse(text as G, flag, units);
    if (isPlain(given)) return { value: parsed(given) };
    const items = itemsOf(given).map((item) => sidesOf(item, flag, isShare));
    const value = parsed(items.map((item) => item.value).join(','));
    const errors = [value].flat().map((size, k) => {
      const { error = '0' } = items[k] ?? items[0];
      const number = Number(error.replace(UNIT, ''));
      if (number === 0) return 0;
      const sizes = error.endsWith('%') && !isShare ? [(size * number) / 100] : [parsed(error)].flat();
      const own = sizes[k] ?? sizes[0];
      if (own <= size || size === 0) return own;
      throw new InputError(`${flag}: the uncertainty in "${given}" must be a number no larger than the value.`);
    });
    return { value, error: (Array.isArray(value) ? errors : errors[0]) as V };
  };
  return {
    ...option,
    parse: (given, flag, units) => read(given, flag, units).value,
    uncertainty: (given, flag, units) => read(given, flag, units).error,
  };
}

/** The standard deviations that were given with the values of these options. */
export function uncertaintiesOf<D extends Declarations>(
  declared: D,
  given: Given<D>,
  units = MICROMETRES,
): Partial<Resolved<D>> {
  const entries = Object.entries(declared).map(([name, { uncertainty }]) => [
    name,
    given[name] === undefined || given[name] === null ? undefined : uncertainty?.(given[name], flagOf(name), units),
  ]);
  return definedOptions(Object.fromEntries(entries));
}
