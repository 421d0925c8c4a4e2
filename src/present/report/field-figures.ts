/** The external energy V: its maps, and cuts through them with their bands. */
import type { PotentialResult } from '../../analyses/result.js';
import type { FieldMap } from '../../analyses/terms/field-map.js';
import { cutsOf } from '../field-cuts.js';
import { lengthTitle } from '../numbers.js';
import { COLOURS, type Series } from './plot.js';
import type { Figure } from './report.js';
import { windowFigure } from './window-figure.js';

const CUT_COLOURS = [COLOURS.blue, COLOURS.red, COLOURS.green];

/** The longer side of a map, and the least for the shorter, in px. */
const SIDES = { longer: 300, shorter: 110 };

export function fieldFigures(result: PotentialResult): Figure[] {
  const { field, data } = result;
  if (!field) return [];
  const cuts = cutsOf(field).map(({ axis, x, energy, error }, n): Series => {
    return { name: `along ${axis}`, mark: 'line', colour: CUT_COLOURS[n], x, y: energy, error };
  });
  const profile: Figure = {
    name: 'field-cuts',
    caption: 'V along each axis through the middle of the map, with a band of one standard deviation.',
    x: { title: lengthTitle('position', data) },
    y: { title: 'V / kT' },
    series: cuts,
    levels: [0],
    legend: 'top',
  };
  const known = field.maps.filter(({ energy }) => energy.flat().some((value) => value !== null));
  // One scale serves every plane, so that noise in a level plane does not look like a field.
  const values = known.flatMap(({ energy }) => energy.flat().filter((value) => value !== null));
  const range: [number, number] = [Math.min(...values), Math.max(...values)];
  return [...known.map((map) => mapFigure(map, range, result)), ...(cuts.length > 0 ? [profile] : [])];
}

function mapFigure({ axes, x, y, energy }: FieldMap, range: [number, number], result: PotentialResult): Figure {
  const { data, field } = result;
  const [across, up] = axes.map((axis) => 'xyz'[axis]);
  const [width, height] = [x, y].map((line) => line[line.length - 1] - line[0]);
  const side = (length: number): number => Math.max(SIDES.shorter, (SIDES.longer * length) / Math.max(width, height));
  const shaped = axes[1] === 1 && data.window.outline;
  const outlines = shaped ? windowFigure(result)?.series.filter(({ mark }) => mark === 'line') : undefined;
  return {
    name: data.dimension === 2 ? 'field' : `field-${across}${up}`,
    caption: [
      `The external energy V, minus its mean over the particles${data.dimension === 3 ? `, in the ${across}${up} plane through their centre` : ''}.`,
      field?.waves && width < data.window.size[axes[0]] / 2 && 'Of a fine pattern, only the middle is shown.',
      energy.flat().includes(null) && 'The data do not fix it in the blank parts.',
      outlines && 'The black line is the outline of the window.',
    ]
      .filter(Boolean)
      .join(' '),
    x: { title: lengthTitle(across, data), range: [x[0], x[x.length - 1]] },
    y: { title: lengthTitle(up, data), range: [y[0], y[y.length - 1]] },
    size: [side(width), side(height)],
    map: { title: 'V / kT', x, y, values: energy, range },
    series: outlines ?? [],
  };
}
