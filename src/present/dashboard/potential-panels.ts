import type { Units } from '../../base/units.js';
import { tailRange, wholeRange } from '../energy-range.js';
import { lengthTitle, unitText } from '../numbers.js';
import { type Panel, type Tone, toned, waiting } from './board.js';
import { drawChart, type Trace } from './chart.js';

export interface NamedCurve {
  name: string;
  r: readonly number[];
  u: readonly (number | null)[];
  error?: readonly number[];
  tone: Tone;
}

/** Columns between the marks of the truth. */
const MARK_SPACING = 4;

/** u(r) over its whole range and, where the wall dwarfs the rest, with the tail magnified. */
export function potentialPanels(
  curves: readonly NamedCurve[],
  truth: { r: readonly number[]; u: readonly number[] } | undefined,
  units: Units,
): Panel[] {
  const all = [...curves, ...(truth ? [truth] : [])];
  const xRange: [number, number] = [
    Math.min(...all.map(({ r }) => r[0])),
    Math.max(...all.map(({ r }) => r[r.length - 1])),
  ];
  const bands = all.map(({ u }) => ({ u: u.map((value) => value ?? 0) }));
  const [whole, tail] = [wholeRange(bands), tailRange(bands)];
  const names = new Map(curves.map(({ name, tone }) => [name, tone]));
  const legend = [
    ...[...names].map(([name, tone]) => toned(tone, ` ⠒ ${name}`)),
    truth ? toned('yellow', ' + truth') : '',
  ];
  const panel = (title: string, yRange: [number, number], withErrors: boolean): Panel => ({
    title,
    legend,
    draw(width, height) {
      if (all.length === 0) return waiting();
      const edges = curves.flatMap(({ r, u, error }) =>
        error && withErrors
          ? [-1, 1].map((side): Trace => ({ x: r, y: error.map((size, i) => (u[i] ?? 0) + side * size), tone: 'dim' }))
          : [],
      );
      const traces = [...edges, ...curves.map(({ r, u, tone }): Trace => ({ x: r, y: u, tone }))];
      if (truth) {
        const columnOf = (r: number): number =>
          Math.floor(((r - xRange[0]) / (xRange[1] - xRange[0])) * (width / MARK_SPACING));
        const marked = (_: number, i: number): boolean => i === 0 || columnOf(truth.r[i]) > columnOf(truth.r[i - 1]);
        traces.push({ x: truth.r.filter(marked), y: truth.u.filter(marked), tone: 'yellow', glyph: '+' });
      }
      // In a few lines, a tall wall would leave a well less than one dot.
      const top = height < 14 ? Math.min(yRange[1], tail && tail[0] < -0.15 ? -4 * tail[0] : 6.3) : yRange[1];
      const bottom = top < yRange[1] && tail ? Math.min(tail[0], -0.04 * top) : yRange[0];
      return drawChart(
        { xRange, yRange: [bottom, top], xTitle: unitText(units) ? lengthTitle('r', units) : 'r', level: 0, traces },
        width,
        height,
      );
    },
  });
  return [panel('u(r)/kT', whole, false), ...(tail ? [panel('u(r)/kT, magnified', tail, true)] : [])];
}
