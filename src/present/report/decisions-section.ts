/** The automatic choices of a fit, and what its error bars are made of. */

import type { Decision } from '../../analyses/decision.js';
import type { CurveResult, PotentialResult } from '../../analyses/result.js';
import { pairText } from '../../analyses/terms/pairs.js';
import { lengthText } from '../../base/units.js';
import { numberText } from '../numbers.js';
import { quantityOf } from '../quantities.js';
import { type Html, html, paragraph, section, table } from './html.js';

const LENGTHS: Partial<Record<Decision['choice'], string>> = {
  axialBlur: 'blur along z',
  minDistance: 'inner limit',
  range: 'range tried',
  cutoff: 'cutoff',
  margin: 'margin',
};

const figure = (value: number): string =>
  value !== 0 && Math.abs(value) < 1e-3 ? value.toExponential(1) : numberText(value, 3);

/** Nothing, for a result that was saved without them. */
export function decisionsSection({ decisions = [], data }: PotentialResult): Html | false {
  const rows = decisions.map(({ choice, types, value, rule, statistic, threshold }) => [
    (LENGTHS[choice] ?? choice) + (types ? `, for ${pairText({ types })}` : ''),
    typeof value === 'string' ? value : choice in LENGTHS ? lengthText(value, data) : figure(value),
    rule,
    statistic && `${statistic.name}: ${figure(statistic.value)}`,
    threshold !== undefined && figure(threshold),
  ]);
  return (
    rows.length > 0 && section('Automatic choices', table(['Choice', 'Value', 'Rule', 'Statistic', 'Threshold'], rows))
  );
}

export function errorFactorsSection(result: CurveResult): Html | false {
  const curves = result.pairs?.filter(({ errorFactors }) => errorFactors?.length) ?? [{ ...result, types: undefined }];
  const tables = curves.flatMap(({ errorFactors = [], types }) =>
    errorFactors.length > 0
      ? html`${types && paragraph(`For ${pairText({ types })}:`)}${factorTable(errorFactors, result)}`
      : [],
  );
  const note =
    'Each error bar is the scatter between blocks of the data, multiplied by these factors for what that scatter does not show.';
  return tables.length > 0 && section('What the error bars are made of', paragraph(note), tables);
}

function factorTable(all: NonNullable<CurveResult['errorFactors']>, { data, model }: CurveResult): Html {
  const names = [...new Set(all.flatMap(({ factors }) => factors.map(({ name }) => name)))];
  const headings = all.map(({ of, distance }) =>
    distance === undefined ? (quantityOf(of, model)?.label ?? of) : `u at ${lengthText(distance, data)}, in kT`,
  );
  return table(
    ['Source', ...headings],
    [
      ['scatter between blocks', ...all.map(({ base }) => figure(base))],
      ...names.map((name) => [
        name,
        ...all.map(({ factors }) => `× ${(factors.find((each) => each.name === name)?.factor ?? 1).toFixed(3)}`),
      ]),
      [
        'error bar',
        ...all.map(({ base, factors }) => figure(factors.reduce((product, { factor }) => product * factor, base))),
      ],
    ],
  );
}
