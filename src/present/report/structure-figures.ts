/** g(r), and what the closures make of it beside a potential. */
import type { PotentialResult } from '../../analyses/result.js';
import { closuresApply } from '../../analyses/structure/measurement.js';
import { tailRange } from '../energy-range.js';
import { lengthTitle } from '../numbers.js';
import { inGroups, pairSeries } from './energy-figures.js';
import { potentialFigures } from './figures.js';
import { COLOURS, type Series } from './plot.js';
import type { Figure } from './report.js';

type Correlated = Pick<PotentialResult, 'data' | 'structure' | 'pairs' | 'partials'>;

export const CLOSURE_NAMES = 'the hypernetted-chain (HNC) and Percus-Yevick (PY) closures';

/** More points of a closure than this run together. */
const CLOSURE_POINTS = 60;

/** The curves of `results`, magnified where they have a wall, beside the closures if those apply. */
export function closureFigure(results: readonly PotentialResult[]): Figure | undefined {
  const structure = results.find((result) => result.structure)?.structure;
  if (!structure || !results.every(closuresApply)) return undefined;
  const { r, hnc, py } = structure;
  const [figure] = potentialFigures(results);
  const [from = 0, to = Infinity] = figure.x.range ?? [];
  const inside = [...r.keys()].filter((i) => r[i] >= from && r[i] <= to);
  const shown = inside.filter((_, n) => n % Math.ceil(inside.length / CLOSURE_POINTS) === 0);
  const points = (name: string, mark: Series['mark'], colour: string, u: (number | null)[]): Series => {
    return { name, mark, colour, x: shown.map((i) => r[i]), y: shown.map((i) => u[i]), hollow: true, size: 18 };
  };
  const closures = [hnc, py].map((u) => ({ u: shown.map((i) => u[i] ?? 0) }));
  const range = tailRange([...results.map(({ potential }) => potential), ...closures]) ?? figure.y.range;
  const disagree = results.some(({ warnings }) => warnings.some(({ code }) => code === 'closures-disagree'));
  return {
    ...figure,
    name: 'closures',
    y: { ...figure.y, range },
    caption:
      `u(r) beside the inversions of g(r) by ${CLOSURE_NAMES}${disagree ? ', which disagree here' : ''}. ` +
      'These hold only at low density, are corrected for nothing, and in video can both be off by 0.1 kT. ' +
      'Where they differ from a u(r) that passes its tests, believe that u(r).',
    series: [
      ...figure.series,
      points('HNC', 'circle', COLOURS.orange, hnc),
      points('PY', 'triangle', COLOURS.purple, py),
    ],
  };
}

/** g(r) and any partial g_ab(r), out to three times any `cutoff`. */
export function correlationFigures({ structure, partials, pairs, data }: Correlated, cutoff = Infinity): Figure[] {
  if (!structure) return [];
  const { r } = structure;
  const figure = (name: string, subject: string, series: Series[]): Figure => ({
    name,
    caption: `The measured pair correlation function${subject}, with a band of one standard deviation.`,
    x: { title: lengthTitle('r', data), range: [0, Math.min(r[r.length - 1], 3 * cutoff)] },
    y: { title: 'g(r)', range: [0, 1.08 * Math.max(1.1, ...series.map(heightOf))] },
    series,
    levels: [1],
    legend: 'bottom-right',
  });
  const line = ({ g, error }: NonNullable<typeof partials>[number] | typeof structure) =>
    ({ mark: 'line', colour: COLOURS.blue, x: r, y: g, error }) as const;
  const defined = partials?.filter(({ g }) => g[0] !== null) ?? [];
  return [
    figure('pair-correlation', partials || pairs ? ' of all types together' : '', [line(structure)]),
    ...inGroups(defined).map((group, n) =>
      figure(
        n === 0 ? 'partials' : `partials-${n + 1}`,
        ' of each pair of types',
        pairSeries(group.map(line), group, defined),
      ),
    ),
  ];
}

/** The top of a band, where g is three errors high: a stray pair in one of the smallest bins would set the scale. */
function heightOf({ y, error }: Series): number {
  const tops = y.map((g, i) => [g ?? 0, error?.[i] ?? 0]).map(([g, size]) => (size < g / 3 ? g + size : 0));
  return Math.max(...tops);
}
