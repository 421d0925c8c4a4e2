/** The figures that `fit` and `check` share. */

import type { PotentialResult, Temperatures } from '../../analyses/result.js';
import type { Units } from '../../base/units.js';
import { tailRange, wholeRange } from '../energy-range.js';
import { lengthTitle } from '../numbers.js';
import { pairName } from '../pair-rows.js';
import { modelName } from '../result-rows.js';
import { COLOURS, curveColour, type Series } from './plot.js';
import type { Figure } from './report.js';

/** What is drawn of a result, which a search under way can also give. */
type Drawable = Pick<PotentialResult, 'model' | 'potential'> & { data: Units };

/**
 * u(r) with its band, for one result or several on the same data, beside any `others`. A second figure
 * magnifies the tail where the wall dwarfs it.
 */
export function potentialFigures(results: readonly Drawable[], others: Series[] = []): Figure[] {
  const { data } = results[0];
  const curves = results.map(({ potential }) => potential);
  const first = Math.min(...curves.map(({ r }) => r[0]));
  const last = Math.max(...curves.map(({ r }) => r[r.length - 1]));
  const range: [number, number] = [Math.max(0, first - 0.06 * (last - first)), last];
  const hasBand = curves.some(({ error }) => error.some((value) => value > 0));
  const lines = results.map(({ model, potential: { r, u, error } }, i): Series => {
    return { name: modelName(model), mark: 'line', colour: curveColour(i), x: r, y: u, error };
  });
  const figure = (name: string, energies: [number, number], caption: string): Figure => ({
    name,
    caption,
    x: { title: lengthTitle('r', data), range },
    y: { title: 'u(r) / kT', range: energies },
    series: [...lines, ...others],
    levels: [0],
    shades: [{ x: [range[0], first] }],
    legend: energies[1] > -energies[0] ? 'top-right' : 'bottom-right',
  });
  const caption = `The pair potential${hasBand ? ', with a band of one standard deviation' : ''}. It is not measured in the grey strip.`;
  const tail = tailRange(curves);
  return [
    figure('potential', wholeRange(curves), caption),
    ...(tail ? [figure('potential-tail', tail, 'The same, magnified to show the tail and any well.')] : []),
  ];
}

export function temperatureFigure({ hyper }: Pick<Temperatures, 'hyper'>): Figure | undefined {
  if (hyper.length === 0) return undefined;
  const orders = hyper.map(({ order }) => order);
  const step = 0.04 * (Math.max(...orders) - Math.min(...orders) || 1);
  const styles = [
    { name: 'x', mark: 'square', colour: COLOURS.red },
    { name: 'y', mark: 'triangle', colour: COLOURS.green },
    { name: 'z', mark: 'diamond', colour: COLOURS.purple },
  ] as const;
  const components = styles
    .filter(({ name }) => hyper[0][name] !== undefined)
    .map(({ name, ...style }, i): Series => {
      const x = orders.map((order) => order + (i + 1) * step);
      return { ...style, name: `along ${name}`, hollow: true, x, y: hyper.map((each) => each[name] ?? null) };
    });
  const [y, error] = [hyper.map(({ value }) => value), hyper.map((each) => each.error)];
  return {
    name: 'temperatures',
    caption: 'The hyperconfigurational temperatures. With the right u(r) each is 1, along every axis.',
    x: { title: 'order s', ticks: orders, range: [Math.min(...orders) - 3 * step, Math.max(...orders) + 5 * step] },
    y: { title: 'T_h^(s) / T' },
    series: [{ name: 'all axes', mark: 'circle', colour: COLOURS.blue, size: 55, x: orders, y, error }, ...components],
    levels: [1],
    legend: 'top',
  };
}

/** The residuals, with a figure for each pair of types where the result has theirs. */
export function residualFigures(result: PotentialResult): (Figure | undefined)[] {
  const { pairs, pairResiduals, sumRule, moves } = result;
  if (!pairs || !pairResiduals) return [sumRuleFigure(result)];
  const fitted = pairs.filter((pair) => pair.fitted);
  return pairResiduals.map((own, n) => {
    const figure = sumRuleFigure({
      ...result,
      pairs: [fitted[n]],
      sumRule: { ...sumRule, residual: own.sumRule },
      moves: moves && { ...moves, residual: own.moves },
    });
    return figure && n > 0 ? { ...figure, name: `${figure.name}-${n + 1}` } : figure;
  });
}

export function sumRuleFigure({
  sumRule: { residual },
  moves,
  verdict,
  data,
  pairs,
}: PotentialResult): Figure | undefined {
  if (!residual?.r.length) return undefined;
  const reach = 1.15 * Math.max(3, ...[...residual.z, ...(moves?.residual.z ?? [])].map(Math.abs));
  const failing = (verdict.failures ?? []).flatMap(({ range }) => (range ? [{ x: range, colour: COLOURS.red }] : []));
  const first = pairs?.find(({ fitted }) => fitted);
  const ofMoves: Series[] = moves
    ? [
        {
          name: 'trial moves',
          mark: 'square',
          colour: COLOURS.orange,
          hollow: true,
          x: moves.residual.r,
          y: moves.residual.z,
        },
      ]
    : [];
  return {
    name: 'sum-rule',
    caption:
      `The residual of the sum rule${moves ? ' and of the trial moves' : ''} against r. ` +
      'With the right u(r) a point lies in the grey band 19 times in 20, but neighbours are correlated and can leave it together. The tests allow for that.' +
      (first ? ` The points are those of ${pairName(first)}; the tests cover every pair.` : '') +
      (failing.length > 0 ? ` It fails in the red range${pairs ? ', for one of the pairs' : ''}.` : ''),
    x: { title: lengthTitle('r', data) },
    y: { title: 'residual / standard deviation', range: [-reach, reach] },
    series: [{ name: 'sum rule', mark: 'circle', colour: COLOURS.blue, x: residual.r, y: residual.z }, ...ofMoves],
    legend: 'top',
    levels: [0],
    shades: [{ y: [-2, 2] }, ...failing],
  };
}
