import type { HyperTemperature, Loss } from '../../base/progress.js';
import { estimateText, numberText } from '../numbers.js';
import { type Line, type Panel, toned, waiting } from './board.js';
import { drawChart, drawGauge, type Trace } from './chart.js';

const PARTS = [
  { part: 'isotropy', glyph: 'I', name: 'isotropy', tone: 'green' },
  { part: 'temperatures', glyph: 'T', name: 'temperatures', tone: 'magenta' },
  { part: 'moves', glyph: 'M', name: 'moves', tone: 'yellow' },
  { part: 'sumRule', glyph: 'S', name: 'sum rule', tone: 'cyan' },
  { part: 'total', glyph: '●', name: 'total', tone: 'bold' },
] as const;

/** Decades below the lowest total at which the scale ends: a part that is solved exactly would flatten the rest. */
const DEPTH = 2;

/** Decades by which the loss must rise for a chart to show it. */
const VISIBLE_RISE = 0.1;

/** The loss and its parts against the iteration. Each line ends in its letter. */
export function lossPanel(history: readonly Loss[]): Panel {
  const totals = history.map(({ total }) => Math.log10(total)).filter(Number.isFinite);
  const latest = history.at(-1);
  return {
    title: `Loss${latest ? ` = ${numberText(latest.total)}` : ''}, log scale`,
    draw(width, height) {
      if (!latest || totals.length === 0) return waiting();
      const floor = Math.min(...totals) - DEPTH;
      const x = history.map((_, i) => i + 1);
      const lines = PARTS.map(({ part, tone }) => {
        return {
          x,
          y: history.map(({ [part]: loss = 0 }) => (loss > 0 ? Math.max(Math.log10(loss), floor) : null)),
          tone,
        };
      });
      // The letters stand side by side, so that none hides another.
      const last = Math.max(x.length, 2);
      const column = (last - 1) / Math.max(width - 7 - PARTS.length, 1);
      const ends = lines.map(({ y, tone }, i): Trace => {
        return { x: [x.length + (PARTS.length - i) * column], y: y.slice(-1), tone, glyph: PARTS[i].glyph };
      });
      const shown = lines.flatMap(({ y }) => y.filter((value): value is number => Number.isFinite(value)));
      const low = Math.floor(Math.min(...shown));
      const chart = {
        xRange: [1, last + PARTS.length * column] as [number, number],
        yRange: [low, Math.max(...shown, low + 1) + 0.1] as [number, number],
        xTitle: 'iteration',
        counts: true,
        logarithmic: true,
        traces: [...lines, ...ends],
      };
      const key = PARTS.toReversed()
        .filter(({ part }) => part !== 'total' || width >= 56)
        .map(({ part, glyph, name, tone }) =>
          toned(
            tone,
            `${glyph} ${width < 37 || (width < 46 && name.length > 8) ? name.slice(0, 4).trim() : name}${width >= 86 ? ` ${numberText(latest[part] ?? 0, 2)}` : ''} `,
          ),
        );
      const rose = totals.some((total, i) => total > totals[i - 1] + VISIBLE_RISE);
      const notes = [
        width >= 66 ? key.flatMap((entry) => [entry, '  ']) : key,
        ...(rose ? [[toned('dim', 'rises at each new weighting')]] : []),
      ];
      return [...drawChart(chart, width, height - notes.length), ...notes];
    },
  };
}

/** Each T_h^(s)/T with its error bar, on a scale centred on 1. */
export function temperaturePanel(hyper: readonly HyperTemperature[], absent = 'not measured yet'): Panel {
  return {
    title: 'T_h(s)/T against 1',
    weight: 1.9,
    draw(width) {
      if (hyper.length === 0) return waiting(absent);
      const labels = hyper.map((each) => `s=${each.order} ${estimateText(each)} `);
      const indent = Math.max(...labels.map(({ length }) => length));
      const reaches = hyper.map(({ value, error }) => Math.abs(value - 1) + error).filter(Number.isFinite);
      const reach = Number((1.25 * Math.max(...reaches, 1e-3)).toPrecision(2));
      const half = Math.max(1, (width - indent - 1) >> 1);
      const [low, high] = [numberText(1 - reach), numberText(1 + reach)];
      const scale =
        half > Math.max(low.length, high.length)
          ? `${low.padEnd(half)}1${high.padStart(half)}`
          : '1'.padStart(half + 1);
      return [
        ...hyper.map(
          ({ value, error }, i): Line => [
            labels[i].padEnd(indent),
            ...drawGauge(value, error, 1, reach, width - indent),
          ],
        ),
        [toned('dim', ' '.repeat(indent) + scale)],
      ];
    },
  };
}

/** The same temperatures along each axis, on the lines of `temperaturePanel`. */
export function isotropyPanel(hyper: readonly HyperTemperature[]): Panel {
  return {
    title: 'x against y',
    draw() {
      if (hyper.length === 0) return waiting('');
      const axes = (['x', 'y', 'z'] as const).filter((axis) => hyper[0][axis] !== undefined);
      const cell = (value = 0): string => (Math.abs(value) < 10 ? value.toFixed(3) : numberText(value, 2)).padEnd(5);
      return [
        ...hyper.map((each) => [axes.map((axis) => cell(each[axis])).join(' ')]),
        [toned('dim', axes.map((axis) => `T_${axis}/T`).join(' '))],
      ];
    },
  };
}
