/** The figures of the paper's tests. */
import { evenly } from '../../../models/potential.js';
import type { CheckResult, Scaling } from '../../analyses/check/result.js';
import { countText, lengthTitle } from '../numbers.js';
import { COLOURS, type Series } from './plot.js';
import type { Figure } from './report.js';

const STYLES = [
  { mark: 'circle', colour: COLOURS.blue },
  { mark: 'square', colour: COLOURS.red },
  { mark: 'triangle', colour: COLOURS.green },
  { mark: 'diamond', colour: COLOURS.purple },
  { mark: 'cross', colour: COLOURS.orange },
] as const;

export function singleFrameFigures({ singleFrames }: CheckResult): Figure[] {
  if (!singleFrames) return [];
  const { histogram, course } = singleFrames;
  const outside = histogram.below + histogram.above;
  return [
    {
      name: 'single-frames',
      caption: `The temperatures of single frames.${outside ? ` Not shown: ${countText(outside, 'frame')} beyond this range.` : ''}`,
      x: { title: 'T_conF / T of one frame' },
      y: { title: 'frames', range: [0, 1.08 * Math.max(1, ...histogram.count)] },
      series: [{ mark: 'bars', colour: COLOURS.blue, x: histogram.temperature, y: histogram.count }],
    },
    {
      name: 'course',
      caption: 'T_conF over successive stretches of the frames. A trend shows a sample that is changing.',
      x: { title: 'frame number or time' },
      y: { title: 'T_conF / T' },
      series: [{ ...STYLES[0], x: course.frame, y: course.value, error: course.error }],
      levels: [1],
    },
  ];
}

/** The temperatures, and then the pressure, against 1/N. */
export function finiteSizeFigures({ finiteSize }: CheckResult): Figure[] {
  if (!finiteSize) return [];
  const x = finiteSize.particles.map((count) => 1 / count);
  const last = Math.max(...x);
  const grid = evenly(0, last, 40);
  const seriesOf = ({ value, error, coefficients, extrapolated }: Scaling, index: number, name?: string): Series[] => [
    { name, ...STYLES[index], x, y: value, error },
    {
      mark: 'dashed',
      colour: STYLES[index].colour,
      x: grid,
      y: grid.map((at) => coefficients.reduceRight((sum, term) => sum * at + term, 0)),
    },
    { ...STYLES[index], hollow: true, x: [-0.02 * index * last], y: [extrapolated.value], error: [extrapolated.error] },
  ];
  const axis = { title: '1/N', range: [-0.08 * last, 1.05 * last] as [number, number] };
  return [
    {
      name: 'finite-size',
      caption:
        'The temperatures in nested windows of N test particles, with weighted polynomials. Open points are their limits.',
      x: axis,
      y: { title: 'temperature / T' },
      series: (['conF', 'con1', 'con2'] as const).flatMap((name, i) => seriesOf(finiteSize[name], i, `T_${name}`)),
      levels: [1],
      legend: 'top',
    },
    {
      name: 'pressure',
      caption: 'The pressure in the same windows, over that of an ideal gas. The open point is its limit.',
      x: axis,
      y: { title: 'βP / n' },
      series: seriesOf(finiteSize.compressibilityFactor, 0),
    },
  ];
}

export function integrandFigure({ sumRule: { integrand }, data }: CheckResult): Figure {
  const { r, pair, threeBody, total } = integrand;
  return {
    name: 'sum-rule-integrand',
    caption:
      'The integrand of the sum rule. With the right u(r), the three-body term cancels the pair term at every r.',
    x: { title: lengthTitle('r', data) },
    y: { title: 'integrand' },
    series: [
      { name: 'pair term', mark: 'line', colour: COLOURS.orange, x: r, y: pair.value },
      { name: 'three-body term', mark: 'dashed', colour: COLOURS.green, x: r, y: threeBody.value },
      { name: 'sum', ...STYLES[0], x: r, y: total.value, error: total.error },
    ],
    levels: [0],
    legend: 'top',
  };
}

export function contributionFigure({
  contributions: { r, value, error, range },
  data,
  settings,
}: CheckResult): Figure | undefined {
  if (range === null) return undefined;
  // Poles, where ∇²u changes sign, and dimers would flatten the rest.
  const sizes = value
    .map((each) => Math.abs(each ?? 0))
    .filter((_, i) => r[i] >= settings.minDistance && r[i] <= range);
  const top = 2 * (sizes.sort((a, b) => a - b)[Math.floor(0.85 * sizes.length)] || 1);
  const lowest = Math.min(...value.map((each) => each ?? 0));
  return {
    name: 'contributions',
    caption:
      'The contribution to the temperature of pairs at distance r. It is negligible in the grey range, and has a pole wherever ∇²u changes sign.',
    x: { title: lengthTitle('r', data), range: [0, settings.cutoff] },
    y: { title: 'T(r) / T', range: [Math.max(-top, Math.min(1.1 * lowest, -0.04 * top)), top] },
    series: [{ ...STYLES[0], size: 18, x: r, y: value, error }],
    levels: [0],
    shades: [{ x: [range, settings.cutoff] }],
  };
}

export function scanFigure({ scan, temperatures, data }: CheckResult): Figure | undefined {
  const rows = scan?.filter(({ charge }) => charge) ?? [];
  const series = temperatures.hyper.flatMap(({ order }, i): Series[] => {
    if (order === 1) return [];
    const [y, error] = [rows.map(({ hyper }) => hyper[i].value), rows.map(({ hyper }) => hyper[i].error)];
    return [
      { name: `s = ${order}`, ...STYLES[i % STYLES.length], x: rows.map((row) => row.screeningLength), y, error },
    ];
  });
  if (rows.length === 0 || series.length === 0) return undefined;
  return {
    name: 'scan',
    caption:
      'The other orders, with the charge that makes T_h^(1) = 1. They all cross 1 at the right screening length.',
    x: { title: lengthTitle('screening length', data) },
    y: { title: 'T_h^(s) / T' },
    series,
    levels: [1],
    legend: 'top',
  };
}
