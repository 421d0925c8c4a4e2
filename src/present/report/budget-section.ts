/** The budget of systematic errors, as a table and a figure. */
import { interpolate } from '../../../models/table-interpolation.js';
import { resultOfPair } from '../../analyses/given-potential/terms.js';
import type { FitResult } from '../../analyses/result.js';
import type { Budget, BudgetEntry, Shift } from '../../budget/budget.js';
import { isMonolayer } from '../../diagnose/lost-particles.js';
import { fittedNames, nameIn, shiftText, unitOf } from '../budget-rows.js';
import { lengthTitle } from '../numbers.js';
import { typeText } from '../pair-rows.js';
import { quotedDistances } from '../quoted-distances.js';
import { energyLabel } from '../result-rows.js';
import { type Html, html, type Part, section, table, withFlags } from './html.js';
import { COLOURS } from './plot.js';
import type { Figure, Report } from './report.js';

const KINDS: Record<BudgetEntry['kind'], string> = {
  given: 'as given',
  measured: 'as measured',
  included: 'in the error bar',
  typical: 'typical',
  tested: 'not chosen',
};

const NOTES =
  'Each row is how far the answer moves if it is fitted again with that one change. The total adds the rows that were given or measured, in quadrature. ' +
  'Where the size of a source is unknown, a typical one is used: give yours, as in --pixel-size 0.212+-0.002 or --height-spread 200nm. ' +
  'A term that was not chosen is tested on a part of the data, so its shift is mostly noise unless its test failed.';

/** Values of u beside the parameters, or without any. */
const QUOTED = { beside: 1, alone: 3 };

/** In kT. A smaller shift is shown as none. */
const FAINTEST = 5e-5;

function budgetTable(result: FitResult, { r, sources, total }: Budget): Html {
  const { parameters, potential, data } = result;
  const names = fittedNames(result);
  const distances = quotedDistances(r).slice(0, names.length > 0 ? QUOTED.beside : QUOTED.alone);
  const energyText = (size: number, sign?: string): string => shiftText(Math.abs(size) < FAINTEST ? 0 : size, sign);
  const cells = ({ parameters: own, u, largest }: Partial<Shift>, sign?: string): Part[] => [
    ...names.map(
      (name) =>
        own &&
        shiftText(
          Math.abs(own[name]) < 1e-3 * parameters[name].error ? 0 : unitOf(result, name).factor * own[name],
          sign,
        ),
    ),
    ...distances.map((at) => u && energyText(interpolate(r, u, at), sign)),
    largest !== undefined && energyText(largest, u ? '' : 'under '),
  ];
  const errors = r.map((at) => interpolate(potential.r, potential.error, at));
  const statistical = {
    parameters: Object.fromEntries(names.map((name) => [name, parameters[name].error])),
    u: errors,
    largest: Math.max(...errors),
  };
  const headings = [
    ...names.map((name) => [nameIn(result, name), unitOf(result, name).unit].filter(Boolean).join(', ')),
    ...distances.map((at) => `${energyLabel(at, data)}, kT`),
    'Most in u, kT',
  ];
  return table(
    ['Change', 'Size', ...headings],
    [
      ...sources.map((entry) => [entry.change, KINDS[entry.kind], ...cells(entry)]),
      ...(total ? [[html`<strong>Systematic total</strong>`, '', ...cells(total, '±')]] : []),
      [html`<strong>Error bar</strong>`, '', ...cells(statistical, '±')],
    ],
  );
}

function budgetFigure({ potential, data }: FitResult, { r, sources }: Budget): Figure {
  const colours = [COLOURS.blue, COLOURS.red, COLOURS.green, COLOURS.orange];
  const largest = sources
    .filter(({ u }) => u)
    .sort((a, b) => b.largest - a.largest)
    .slice(0, colours.length);
  const errors = r.map((at) => interpolate(potential.r, potential.error, at));
  return {
    name: 'systematic',
    caption: 'How far the largest sources move u(r), beside its error bar.',
    x: { title: lengthTitle('r', data) },
    y: { title: 'change of u (kT)' },
    series: [
      ...largest.map(({ source, u = [] }, k) => ({
        name: source.replaceAll('-', ' '),
        mark: 'line' as const,
        colour: colours[k],
        x: r,
        y: u,
      })),
      { name: 'error bar', mark: 'dashed', colour: COLOURS.black, x: r, y: errors },
      { mark: 'dashed', colour: COLOURS.black, x: r, y: errors.map((error) => -error) },
    ],
    legend: 'top',
  };
}

/** Nothing, for a result that has no budget. */
export async function budgetSection(report: Report, result: FitResult): Promise<Html> {
  const { budget, pairs } = result;
  if (!budget || !isMonolayer(result)) return html``;
  const tables = pairs?.map(
    (pair) =>
      pair.budget &&
      html`<h3>${pair.types.map((type) => `“${typeText(type)}”`).join(' with ')}</h3>${budgetTable(resultOfPair(result, pair), pair.budget)}`,
  );
  return section(
    'Systematic errors',
    tables ?? budgetTable(result, budget),
    html`<p>${withFlags(NOTES)}</p>\n`,
    !pairs && (await report.figures(budgetFigure(result, budget))),
  );
}
