/** The figures of the angular and three-body terms. */
import type { PotentialResult } from '../../analyses/result.js';
import { lengthText } from '../../base/units.js';
import { termRange } from '../energy-range.js';
import { lengthTitle } from '../numbers.js';
import { angularForm } from '../term-rows.js';
import { fieldFigures } from './field-figures.js';
import { type Axis, COLOURS } from './plot.js';
import type { Figure } from './report.js';

/** The figures of all that was fitted beside u(r). */
export function termFigures(result: PotentialResult): Figure[] {
  return [...angularFigures(result), ...threeBodyFigures(result), ...fieldFigures(result)];
}

function bandFigure(name: string, what: string, x: Axis, symbol: string, [r, u, error]: number[][]): Figure {
  return {
    name,
    caption: `${what} The band is one standard deviation.`,
    x: { ...x, range: [r[0], r[r.length - 1]] },
    y: { title: `${symbol} / kT`, range: termRange({ u, error }) },
    series: [{ mark: 'line', colour: COLOURS.blue, x: r, y: u, error }],
    levels: [0],
  };
}

function angularFigures({ angular, data }: PotentialResult): Figure[] {
  if (!angular) return [];
  const what = `The angular term. A pair at an angle θ to the axis has the energy ${angularForm(data.dimension)}.`;
  const { r, u2, error } = angular;
  return [bandFigure('angular', what, { title: lengthTitle('r', data) }, 'u₂(r)', [r, u2, error])];
}

function threeBodyFigures({ threeBody, data }: PotentialResult): Figure[] {
  if (!threeBody) return [];
  const { r, u3, error, bent } = threeBody;
  return [
    bandFigure(
      'three-body',
      'The energy of an equilateral triangle, beyond that of its three pairs.',
      { title: lengthTitle('side', data) },
      'u₃',
      [r, u3, error],
    ),
    bandFigure(
      'three-body-bent',
      `The same for a triangle with two sides of ${lengthText(bent.side, data)}, against the angle between them.`,
      { title: 'angle (degrees)', ticks: [60, 90, 120, 150, 180] },
      'u₃',
      [bent.angle, bent.u3, bent.error],
    ),
  ];
}
