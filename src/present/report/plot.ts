/** Figures for a paper, as plain data that vega-lite draws. */
import type { Spec } from 'vega';
import type { TopLevelSpec } from 'vega-lite';
import { plain } from '../plain.js';
import { coloursFor } from '../type-colours.js';
import { type ColourMap, cellsOf } from './colour-map.js';
import { setIndices } from './html.js';

/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
export const COLOURS = {
  blue: '#0072b2',
  red: '#d55e00',
  green: '#009e73',
  purple: '#cc79a7',
  orange: '#e69f00',
  grey: '#8a9099',
  black: '#000000',
};

/** The colours of several curves in turn. `typeNames` are those of any types that the curves are of. */
export function curveColour(n: number, typeNames: readonly string[] = []): string {
  const names = coloursFor(['blue', 'red', 'green', 'purple', 'orange', 'grey'], typeNames);
  return COLOURS[names[n % names.length]];
}

export interface Axis {
  title: string;
  /** By default, that of the data. Whatever lies outside is clipped. */
  range?: [number, number];
  log?: boolean;
  ticks?: number[];
}

export interface Series {
  /** For the legend. */
  name?: string;
  /** A line's errors are drawn as a band, and those of points as bars. */
  mark: 'line' | 'dashed' | 'bars' | 'circle' | 'square' | 'diamond' | 'triangle' | 'cross';
  colour: string;
  x: readonly number[];
  /** null leaves a gap. */
  y: readonly (number | null)[];
  error?: readonly (number | null)[];
  /** The area of a point, in px². */
  size?: number;
  hollow?: boolean;
}

export interface Plot {
  x: Axis;
  y: Axis;
  series: Series[];
  /** Drawn beneath the series, with its scale in place of their legend. */
  map?: ColourMap;
  /** Values of y that get a thin line across the plot. */
  levels?: number[];
  /** Shaded rectangles. An axis that is left out is spanned. */
  shades?: { x?: [number, number]; y?: [number, number]; colour?: string }[];
  legend?: 'top-right' | 'top-left' | 'bottom-right' | 'bottom-left' | 'top';
  /** Of the plotting area, in px. */
  size?: [width: number, height: number];
}

const FONT = 'Helvetica, Arial, sans-serif';
const DASH = [6, 4];
const CONFIG = {
  font: FONT,
  aria: false,
  view: { stroke: '#000' },
  axis: {
    grid: false,
    domain: false,
    tickColor: '#000',
    tickCount: 6,
    labelFontSize: 12,
    labelFlush: false,
    titleFontSize: 13,
    titleFontWeight: 'normal',
    titlePadding: 8,
  },
  axisY: { minExtent: 36 },
  legend: {
    labelFontSize: 12,
    labelLimit: 220,
    labelOffset: 8,
    offset: 10,
    padding: 4,
    symbolSize: 45,
    symbolStrokeWidth: 1.5,
  },
};

const isLine = ({ mark }: Series): boolean => mark === 'line' || mark === 'dashed';

function channel(field: string, { title, range, log, ticks }: Axis): object {
  return {
    field,
    type: 'quantitative',
    stack: null,
    scale: { type: log ? 'log' : 'linear', zero: false, ...(range ? { domain: range, nice: false } : { padding: 8 }) },
    axis: {
      title: plain(title),
      format: log ? '~g' : '.6~g',
      ...(log && { tickCount: 4 }),
      ...(ticks && { values: ticks }),
    },
  };
}

/** The layers of one series: its errors, then the series itself. */
function layersOf(series: Series, plot: Plot): object[] {
  const { mark, colour, size = 40, hollow = false } = series;
  const shown = (y: number | null): y is number => Number.isFinite(y) && (!plot.y.log || Number(y) > 0);
  const values = series.x.map((x, i) => {
    const [y, error] = [series.y[i], series.error?.[i] ?? 0];
    return shown(y) ? { x, y, low: shown(y - error) ? y - error : y, high: y + error } : { x, y: null, low: null };
  });
  const layer = (style: object, y: string, more: object = {}): object => ({
    data: { values },
    mark: { color: colour, clip: true, ...style },
    encoding: { x: channel('x', plot.x), y: channel(y, plot.y), ...more },
  });
  const errors = isLine(series) ? { type: 'area', opacity: 0.22 } : { type: 'rule', strokeWidth: 1.2 };
  const own = isLine(series)
    ? { type: 'line', strokeWidth: 1.8, order: false, ...(mark === 'dashed' && { strokeDash: DASH, strokeWidth: 1.3 }) }
    : mark === 'bars'
      ? { type: 'area', interpolate: 'step', opacity: 0.6 }
      : { type: 'point', shape: mark, size, filled: !hollow, opacity: 1, strokeWidth: 1 };
  return [...(series.error ? [layer(errors, 'low', { y2: { field: 'high' } })] : []), layer(own, 'y')];
}

function mapLayer(map: ColourMap, plot: Plot, height: number): object {
  const scale = { scheme: 'viridis', domain: map.range, nice: false, zero: false };
  const legend = {
    type: 'gradient',
    title: plain(map.title),
    titleFontSize: 13,
    titleFontWeight: 'normal',
    gradientLength: height - 26,
  };
  return {
    data: { values: cellsOf(map) },
    // A stroke of the same colour closes the seams between cells.
    mark: { type: 'rect', clip: true, strokeWidth: 0.6, stroke: { expr: "scale('color', datum.value)" } },
    encoding: {
      x: channel('x', plot.x),
      x2: { field: 'x2' },
      y: channel('y', plot.y),
      y2: { field: 'y2' },
      color: { field: 'value', type: 'quantitative', scale, legend },
    },
  };
}

function specificationOf(plot: Plot): TopLevelSpec {
  const [width, height] = plot.size ?? [360, 250];
  const shades = (plot.shades ?? []).map(({ x, y, colour = COLOURS.grey }) => ({
    data: { values: [{ x: x?.[0], x2: x?.[1], y: y?.[0], y2: y?.[1] }] },
    mark: { type: 'rect', color: colour, opacity: 0.15, clip: true },
    encoding: {
      ...(x && { x: channel('x', plot.x), x2: { field: 'x2' } }),
      ...(y && { y: channel('y', plot.y), y2: { field: 'y2' } }),
    },
  }));
  const levels = (plot.levels ?? []).map((y) => ({
    data: { values: [{ y }] },
    mark: { type: 'rule', color: '#666', strokeWidth: 0.7, clip: true },
    encoding: { y: channel('y', plot.y) },
  }));
  const series = plot.series.flatMap((one) => layersOf(one, plot));
  return {
    width,
    height,
    background: '#fff',
    config: CONFIG,
    layer: [...(plot.map ? [mapLayer(plot.map, plot, height)] : []), ...shades, ...levels, ...series],
  } as TopLevelSpec;
}

/** Adds a legend whose symbols are those of the series, which vega-lite cannot make for mixed marks. */
function withLegend(spec: Spec, { series, legend = 'top-right' }: Plot): Spec {
  const named = series.filter(({ name }) => name);
  if (named.length === 0) return spec;
  const each = (value: (one: Series) => unknown) => ({ signal: `${JSON.stringify(named.map(value))}[datum.value]` });
  const symbols = {
    shape: each((one) => (isLine(one) ? 'M-2.6,0L2.4,0' : one.mark === 'bars' ? 'square' : one.mark)),
    fill: each(({ colour, hollow }) => (hollow ? 'transparent' : colour)),
    strokeDash: each(({ mark }) => (mark === 'dashed' ? [4, 2] : [1, 0])),
  };
  const labels = { text: each(({ name = '' }) => plain(name)) };
  const scale = { domain: named.map((_, i) => i), range: named.map(({ colour }) => colour) };
  return {
    ...spec,
    scales: [...(spec.scales ?? []), { name: 'legend', type: 'ordinal', ...scale }],
    legends: [
      {
        stroke: 'legend',
        orient: legend,
        direction: legend === 'top' ? 'horizontal' : 'vertical',
        encode: { symbols: { update: symbols }, labels: { update: labels } },
      },
    ],
  };
}

/** A stand-alone SVG image. `id` keeps its clipping paths and gradients apart from those of other images in a page. */
export async function drawPlot(plot: Plot, id: string): Promise<string> {
  const [vega, { compile }] = await Promise.all([import('vega'), import('vega-lite')]);
  const logger = vega.logger(vega.Error);
  // Without a canvas, vega takes every letter for a wide one. These are about 0.53 em on average.
  Object.assign(Reflect.get(vega, 'textMetrics'), {
    width: ({ fontSize = 12 }, text: unknown) => 0.53 * fontSize * String(text).length,
  });
  const { spec } = compile(specificationOf(plot), { logger });
  const view = new vega.View(vega.parse(withLegend(spec, plot)), { renderer: 'none', logger });
  const svg = (await view.toSVG()).replace(/(id="|url\(#)(clip|gradient)/g, `$1${id}-$2`);
  view.finalize();
  return setIndices(svg, (position, index) => {
    return `<tspan baseline-shift="${position === 'sub' ? 'sub' : 'super'}" font-size="75%">${index}</tspan>`;
  });
}
