import { interpolate } from '../../models/table-interpolation.js';
import type { InversionResult } from '../analyses/invert/invert.js';
import { countText, estimateText, numberText } from './numbers.js';
import { quotedDistances } from './quoted-distances.js';
import { energyLabel, rangeText, verdictRows } from './result-rows.js';
import { layOut, type Row } from './rows.js';

export function inversionRows({ data, potential: { r, u, error }, structure, convergence }: InversionResult): Row[] {
  const values = quotedDistances(r).map((at): Row => {
    const [value, spread] = [u, error].map((column) => interpolate(r, column, at));
    return [energyLabel(at, data), `${estimateText({ value, error: spread })} kT`];
  });
  return [
    [
      'Data',
      `g(r) in ${countText(structure.r.length, 'bin')}, at a density of ${numberText(data.density)} in ${data.dimension}D`,
    ],
    [
      'Inversion',
      `from ${rangeText(r[0], r[r.length - 1], data)}; in ${countText(convergence.length, 'round')}, the misfit of g fell from ${numberText(convergence[0], 2)} to ${numberText(convergence.at(-1), 2)}`,
    ],
    ...values,
  ];
}

/** The summary of an inversion, without its warnings. */
export function describeInversion(result: InversionResult, width?: number): string {
  return layOut([inversionRows(result), verdictRows(result.verdict)], width);
}
