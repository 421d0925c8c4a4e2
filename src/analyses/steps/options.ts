import { InputError } from '../../base/errors.js';
import { flagOf, type Given, pickOptions } from '../../base/options.js';
import type { Control } from '../../base/progress.js';
import { FIT_OPTIONS } from '../fit/options.js';

const NAMES = [
  'model',
  'formula',
  'start',
  'bounds',
  'fix',
  'diameter',
  'bjerrumLength',
  'screeningLength',
  'charge',
  'degree',
  'smoothing',
  'repulsive',
  'cutoff',
  'minDistance',
  'noise',
  'ignoreNoise',
  'ignoreBlur',
  'overlap',
  'type',
  'frameRange',
  'excludeFrames',
  'seed',
  'threads',
] as const;

/** The options of `fit` that mean something for steps. */
export const STEPS_OPTIONS = Object.fromEntries(NAMES.map((name) => [name, FIT_OPTIONS[name]])) as Pick<
  typeof FIT_OPTIONS,
  (typeof NAMES)[number]
>;

export type StepsOptions = Given<typeof STEPS_OPTIONS> & Control;

export function refuseOthers(given: object): void {
  const [stray] = Object.entries(pickOptions(FIT_OPTIONS, given)).filter(
    ([name, value]) => value !== undefined && !Object.hasOwn(STEPS_OPTIONS, name),
  );
  if (stray)
    throw new InputError(`${flagOf(stray[0])} is for positions in equilibrium, and not for --steps. Leave it out.`);
}
