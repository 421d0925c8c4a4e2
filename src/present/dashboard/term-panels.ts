/** A chart of each term that was fitted beside u(r). */
import type { PotentialResult } from '../../analyses/result.js';
import { termRange } from '../energy-range.js';
import { cutsOf } from '../field-cuts.js';
import { fieldName } from '../field-rows.js';
import { lengthTitle, unitText } from '../numbers.js';
import { strongestOf } from '../term-rows.js';
import { type Panel, toned } from './board.js';
import { drawChart, type Trace } from './chart.js';

const CUT_TONES = ['cyan', 'magenta', 'green'] as const;

export function termPanels({ angular, threeBody, field, data }: PotentialResult): Panel[] {
  const titled = (symbol: string): string => (unitText(data) ? lengthTitle(symbol, data) : symbol);
  const panels: Panel[] = [];
  if (angular) {
    const { r, u2, error, axis, inclination } = angular;
    const known = !inclination && strongestOf(r, u2, error);
    panels.push(bandPanel(`u₂(r)/kT${known ? `, axis ${Math.round(axis.value)}°` : ''}`, titled('r'), r, u2, error));
  }
  if (threeBody) panels.push(bandPanel('u₃/kT, equilateral', titled('r'), threeBody.r, threeBody.u3, threeBody.error));
  const cuts = field ? cutsOf(field) : [];
  if (field && cuts.length > 0) {
    const traces = cuts.map(({ x, energy }, n): Trace => ({ x, y: energy, tone: CUT_TONES[n] }));
    const places = cuts.flatMap(({ x }) => x);
    const energies = cuts.flatMap(({ energy }) => energy.filter((value) => value !== null));
    const [xRange, yRange] = [places, energies].map((all): [number, number] => [Math.min(...all), Math.max(...all)]);
    panels.push({
      title: `V/kT, ${fieldName(field)}`,
      legend: cuts.map(({ axis }, n) => toned(CUT_TONES[n], ` ⠒ ${axis}`)),
      draw: (width, height) => drawChart({ xRange, yRange, xTitle: unitText(data), traces }, width, height),
    });
  }
  return panels;
}

function bandPanel(title: string, xTitle: string, r: number[], u: number[], error: number[]): Panel {
  const edges = [-1, 1].map((side): Trace => ({ x: r, y: u.map((value, i) => value + side * error[i]), tone: 'dim' }));
  const traces: Trace[] = [...edges, { x: r, y: u, tone: 'cyan' }];
  const xRange: [number, number] = [r[0], r[r.length - 1]];
  const yRange = termRange({ u, error });
  return { title, draw: (width, height) => drawChart({ xRange, yRange, xTitle, level: 0, traces }, width, height) };
}
