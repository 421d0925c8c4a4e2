/** The budget of systematic errors, in words. */
import type { FitResult } from '../analyses/result.js';
import type { BudgetEntry, Shift } from '../budget/budget.js';
import { numberText, unitText } from './numbers.js';
import { isLength, parameterName, parameterText } from './result-rows.js';
import { labelled, type Row } from './rows.js';

/** The parameters that were fitted. */
export function fittedNames({ parameters }: FitResult): string[] {
  return Object.keys(parameters).filter((name) => parameters[name].error > 0);
}

export function nameIn({ data, model, settings }: FitResult, name: string): string {
  return parameterName(name, { ...data, model }, settings.referenceDistance);
}

/** A shift to two figures. `sign` is ± for one that has none. */
export function shiftText(size: number, sign = size < 0 ? '−' : '+'): string {
  return size === 0 ? '0' : `${sign}${numberText(Math.abs(Number(size.toPrecision(2))), 2)}`;
}

/** The factor and the unit with which a parameter is shown, as beside its value. */
export function unitOf({ data, model, parameters }: FitResult, name: string): { factor: number; unit: string } {
  const [naming, { value }] = [{ ...data, model }, parameters[name]];
  const unit = parameterText(name, { value: 0, error: 0 }, naming, value).replace(/^0 ?/, '');
  return { factor: isLength(name, naming) && unit !== unitText(data) ? 1000 : 1, unit };
}

/** The summary names at most so many sources that are not counted, and none below this share of the error bar. */
const NAMED = { most: 3, least: 0.3 };

/**
 * The total, and the largest of the sources that it leaves out, by their effect on the first parameter or on u.
 * The shift from a term whose test was passed is noise, and is left to the report.
 */
export function budgetRows(result: FitResult): Row[] {
  const { budget, parameters, potential } = result;
  // A mixture has one for each pair, and under a verdict against the fit these are not its largest errors.
  if (!budget || result.pairs || result.verdict.status !== 'consistent') return [];
  const names = fittedNames(result);
  const sizeText = (name: string, size: number, sign?: string): string => {
    const { factor, unit } = unitOf(result, name);
    return `${shiftText(factor * size, sign)} ${unit}`.trimEnd();
  };
  const totalText = ({ parameters: own, largest }: Shift): string =>
    names.length > 0
      ? names.map((name) => `${nameIn(result, name)} ${sizeText(name, own[name], '± ')}`).join(', ')
      : `u(r) by up to ${shiftText(largest, '± ')} kT`;
  const counted = budget.sources.filter(({ kind }) => kind === 'given' || kind === 'measured');
  const sources = [...new Set(counted.map(({ source }) => source.replaceAll('-', ' ')))];

  const [first] = names;
  const sizeOf = (entry: BudgetEntry): number => (first ? (entry.parameters?.[first] ?? 0) : entry.largest);
  const error = first ? parameters[first].error : potential.error[potential.r.findIndex((r) => r >= budget.r[0])];
  const others = budget.sources
    .filter(
      (entry) =>
        (entry.kind === 'typical' || (entry.kind === 'tested' && entry.source === 'cutoff')) &&
        Math.abs(sizeOf(entry)) > NAMED.least * error,
    )
    .sort((a, b) => Math.abs(sizeOf(b)) - Math.abs(sizeOf(a)))
    .slice(0, NAMED.most)
    .map(
      (entry) => `${first ? sizeText(first, sizeOf(entry)) : `${shiftText(entry.largest, '')} kT`} for ${entry.change}`,
    );
  return labelled('Systematic', [
    budget.total && `${totalText(budget.total)}, from ${sources.join(', ')}`,
    others.length > 0 &&
      `${first ? `${nameIn(result, first)} would move by` : 'u(r) would move by up to'} ${others.join('; ')}`,
  ]);
}
