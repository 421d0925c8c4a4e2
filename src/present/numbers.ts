import type { Estimate } from '../base/progress.js';
import type { Units } from '../base/units.js';

const UNDEFINED = 'undefined';

/** A number to `figures` significant figures, with no trailing zeros. Whole numbers below a million keep every digit. */
export function numberText(value: number | null | undefined, figures = 3): string {
  if (typeof value !== 'number' || !Number.isFinite(value)) return UNDEFINED;
  const size = Math.abs(value);
  if (size >= 10 ** figures && size < 1e6) return value.toFixed(0);
  const rounded = Number(value.toPrecision(figures));
  return size !== 0 && (size < 1e-4 || size >= 1e6) ? rounded.toExponential().replace('e+', 'e') : String(rounded);
}

/** "1 frame", "177,000 positions". */
export function countText(count: number, noun?: string): string {
  const digits = Math.round(count)
    .toString()
    .replace(/\B(?=(\d{3})+$)/g, ',');
  return noun ? `${digits} ${noun}${digits === '1' ? '' : 's'}` : digits;
}

/** The error to two figures, and the value to the same place: "0.2084 ± 0.0037", "4120 ± 240", "(1.23 ± 0.45)e-7". */
export function estimateText({ value, error }: Estimate): string {
  if (!Number.isFinite(value) || !Number.isFinite(error) || error <= 1e-12 * Math.abs(value))
    return numberText(value, 4);
  const exponentOf = (size: number): number => Number(size.toExponential(1).split('e')[1]);
  const leading = exponentOf(Math.max(Math.abs(value), error));
  const power = leading < -4 || leading > 5 ? leading : 0;
  const place = exponentOf(error) - 1;
  const shown = (x: number): string =>
    (Math.round(x / 10 ** place) * 10 ** (place - power)).toFixed(Math.max(0, power - place));
  return power ? `(${shown(value)} ± ${shown(error)})e${power}` : `${shown(value)} ± ${shown(error)}`;
}

/** "µm", "px", or nothing where the unit is unknown. */
export function unitText({ lengthUnit }: Units): string {
  return { um: 'µm', px: 'px', file: '' }[lengthUnit];
}

/** An axis title such as "r (µm)". */
export function lengthTitle(symbol: string, units: Units): string {
  return `${symbol} (${unitText(units) || 'file units'})`;
}

/** A length with its unit, in nm if it is below a micrometre. `like` is a length whose unit it should share. */
export function lengthEstimateText(length: Estimate, units: Units, like = length.value): string {
  if (units.lengthUnit === 'um' && Math.abs(like) < 1) {
    return `${estimateText({ value: 1000 * length.value, error: 1000 * length.error })} nm`;
  }
  return `${estimateText(length)} ${unitText(units)}`.trimEnd();
}

/** "p = 0.42", or a bound where the χ² distribution's tail is not to be taken literally. */
export function pValueText(pValue: number): string {
  return pValue < 1e-4 ? 'p < 0.0001' : `p = ${numberText(pValue, 2)}`;
}
