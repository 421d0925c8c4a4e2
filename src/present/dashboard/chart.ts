/** Line charts in Braille characters, each of which holds 2 × 4 dots. */
import { numberText } from '../numbers.js';
import { ticksWithin } from '../ticks.js';
import { type Line, type Tone, toned } from './board.js';

export interface Trace {
  x: readonly number[];
  /** null leaves a gap. */
  y: readonly (number | null)[];
  tone?: Tone;
  /** A character to put at each point, instead of a line through them. */
  glyph?: string;
}

interface Chart {
  xRange: [number, number];
  yRange: [number, number];
  xTitle: string;
  /** Whole numbers only, as for a count. */
  counts?: boolean;
  /** y is the decimal logarithm of what the axis shows. */
  logarithmic?: boolean;
  /** A value of y that gets a dotted line. */
  level?: number;
  /** Later traces cover earlier ones. */
  traces: Trace[];
}

const LABEL_WIDTH = 5;
/** The bit of each dot in a Braille character, by column and row. */
const DOTS = [
  [0x01, 0x02, 0x04, 0x40],
  [0x08, 0x10, 0x20, 0x80],
];

/** The first of ever finer ticks that give two labels, without which an axis has no scale. */
function withScale<Labels extends { size: number }>(most: number, labelsFor: (most: number) => Labels): Labels {
  const tries = [1, 2, 4].map((factor) => labelsFor(factor * most));
  return tries.find(({ size }) => size >= 2) ?? tries[0];
}

function tickText(value: number): string {
  const text = numberText(value, 4);
  return text.length <= LABEL_WIDTH ? text : Number(value.toPrecision(1)).toExponential().replace('e+', 'e');
}

interface Cell {
  dots: number;
  glyph?: string;
  tone?: Tone;
}

/** Joins neighbouring cells of one tone. */
function lineOf(cells: readonly Cell[]): Line {
  const spans: { text: string; tone?: Tone }[] = [];
  for (const { dots, glyph, tone } of cells) {
    const text = glyph ?? (dots ? String.fromCharCode(0x2800 + dots) : ' ');
    const last = spans.at(-1);
    if (last && (last.tone === tone || text === ' ')) last.text += text;
    else spans.push({ text, tone });
  }
  return spans;
}

/** The chart with its labelled axes, in `width` columns and `height` lines. */
export function drawChart(chart: Chart, width: number, height: number): Line[] {
  const { xRange, yRange, xTitle } = chart;
  const [columns, rows] = [width - LABEL_WIDTH - 1, height - 2];
  if (columns < 4 || rows < 2 || !(xRange[1] > xRange[0] && yRange[1] > yRange[0])) return [];
  const across = (x: number): number => ((x - xRange[0]) / (xRange[1] - xRange[0])) * (2 * columns - 1);
  const depth = (y: number): number => ((yRange[1] - y) / (yRange[1] - yRange[0])) * (4 * rows - 1);
  // The level runs through the middle of its line of text, where labels and glyphs stand.
  const shift = chart.level === undefined ? 0 : 1.75 - (depth(chart.level) % 4);
  const down = (y: number): number => depth(y) + shift;
  const rowOf = (y: number): number => Math.round(down(y)) >> 2;
  const cells = Array.from({ length: rows }, () => Array.from({ length: columns }, (): Cell => ({ dots: 0 })));
  const put = (x: number, y: number, { tone, glyph }: Pick<Trace, 'tone' | 'glyph'>): void => {
    const [i, j] = [Math.round(x), Math.round(y)];
    const cell = cells[Math.floor(j / 4)]?.[Math.floor(i / 2)];
    if (!cell) return;
    // A cell has one colour, so the dots of a trace beneath would pass for this one's.
    if (cell.tone !== tone) cell.dots = 0;
    Object.assign(cell, { tone, glyph, dots: cell.dots | DOTS[i & 1][j & 3] });
  };
  if (chart.level !== undefined) for (let i = 0; i < 2 * columns; i += 4) put(i, down(chart.level), { tone: 'dim' });
  for (const trace of chart.traces) {
    // Points far off the chart are brought near it, which bounds the length of a segment.
    const points = trace.x.map((x, i) => {
      return [across(x), Math.min(Math.max(down(trace.y[i] ?? Number.NaN), -40 * rows), 44 * rows)];
    });
    points.forEach(([x, y], i) => {
      if (!Number.isFinite(x + y)) return;
      const [x0, y0] = !trace.glyph && Number.isFinite(points[i - 1]?.[1]) ? points[i - 1] : [x, y];
      const steps = Math.ceil(Math.max(Math.abs(x - x0), Math.abs(y - y0), 1));
      for (let step = 1; step <= steps; step++)
        put(x0 + ((x - x0) * step) / steps, y0 + ((y - y0) * step) / steps, trace);
    });
  }

  const labels = withScale(Math.min(2 + rows / 2.5, 9), (most) => {
    const ticks = ticksWithin(yRange, most, chart.logarithmic ? 1 : 0).filter((y) => cells[rowOf(y)]);
    return new Map(ticks.map((y) => [rowOf(y), tickText(chart.logarithmic ? 10 ** y : y)]));
  });
  const body = cells.map((row, j) => [
    (labels.get(j) ?? '').padStart(LABEL_WIDTH),
    toned('dim', labels.has(j) ? '┤' : '│'),
    ...lineOf(row),
  ]);
  const { axis, under } = withScale(columns / 5.5, (most) => {
    const marked = { axis: Array.from({ length: columns }, () => '─'), under: '', size: 0 };
    for (const x of ticksWithin(xRange, most, chart.counts ? 1 : 0)) {
      const column = Math.round(across(x)) >> 1;
      const text = numberText(x, 4);
      const start = LABEL_WIDTH + 1 + column - (text.length >> 1);
      if (start <= marked.under.length || start + text.length >= width - xTitle.length) continue;
      marked.axis[column] = '┬';
      marked.under = marked.under.padEnd(start) + text;
      marked.size++;
    }
    return marked;
  });
  return [
    ...body,
    [toned('dim', `${' '.repeat(LABEL_WIDTH)}└${axis.join('')}`)],
    [under.padEnd(width - xTitle.length) + xTitle],
  ];
}

/** A value and its error bar on a scale from `centre` − `reach` to `centre` + `reach`, with the centre marked. */
export function drawGauge(value: number, error: number, centre: number, reach: number, width: number): Line {
  const half = Math.max(1, (width - 1) >> 1);
  const place = (x: number): number => half + Math.round(half * Math.min(Math.max((x - centre) / reach, -1), 1));
  const [low, middle, high] = [place(value - error), place(value), place(value + error)];
  const tone = Math.abs(value - centre) > 3 * error ? 'red' : 'green';
  return lineOf(
    Array.from({ length: 2 * half + 1 }, (_, i): Cell => {
      if (i === middle) return { dots: 0, glyph: '●', tone };
      if (i >= low && i <= high)
        return { dots: 0, glyph: i === half ? '┼' : i === low ? '├' : i === high ? '┤' : '─', tone };
      return { dots: 0, glyph: i === half ? '│' : ' ', tone: 'dim' };
    }),
  );
}
