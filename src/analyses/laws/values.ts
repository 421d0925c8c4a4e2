import type { Law, Values } from '../../../models/law.js';
import { InputError } from '../../base/errors.js';

/** Refuses a length or another positive parameter that was given a value of zero or less. */
export function checkSigns(flag: string, values: Values, { parameters }: Law): void {
  const wrong = Object.keys(values).find((name) => parameters[name]?.limits[0] > 0 && !(values[name] > 0));
  if (wrong) throw new InputError(`${flag}: ${wrong} must be above 0, not ${values[wrong]}.`);
}

/** The values with those that have an option of their own. One that is given both ways must agree. */
export function withOwnOptions(flag: string, values: Values, own: Record<string, number | undefined>): Values {
  const merged = { ...values };
  for (const [name, value] of Object.entries(own)) {
    if (value === undefined) continue;
    if ((merged[name] ?? value) !== value)
      throw new InputError(`${name} has one value in ${flag} and another in its own option. Leave out one of them.`);
    merged[name] = value;
  }
  return merged;
}
