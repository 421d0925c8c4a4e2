import type { PotentialResult } from '../../analyses/result.js';
import { lengthText } from '../../base/units.js';
import { ringsOf } from '../../frames/window/outline.js';
import { cornersOf, type Point } from '../../frames/window/shape.js';
import { blindFaces, boxOf, edgeVectors } from '../../frames/window/window.js';
import { lengthTitle } from '../numbers.js';
import { COLOURS, type Series } from './plot.js';
import type { Figure } from './report.js';

const ROLES = [
  { role: 'test', name: 'test particle', mark: 'circle', colour: COLOURS.blue },
  { role: 'edge', name: 'near an edge', mark: 'circle', colour: COLOURS.grey, hollow: true },
  { role: 'excluded', name: 'excluded', mark: 'square', colour: COLOURS.red },
] as const;

function closedLine(corners: Point[], colour: string): Series {
  const closed = [...corners, corners[0]];
  return { mark: 'line', colour, x: closed.map(([x]) => x), y: closed.map(([, y]) => y) };
}

/** One frame inside the window, seen along z, with what was given no weight. */
export function windowFigure({ data, exclusions }: PotentialResult): Figure | undefined {
  if (!exclusions) return undefined;
  const { margin, snapshot, stuck, regions, shapes = [] } = exclusions;
  const { origin, size, tilt, outline: shaped, cloud } = data.window;
  const [[width], [skew, height]] = edgeVectors(data.window);
  const blind = blindFaces(data.window).slice(0, 2);
  /** The window's box, moved in by `inset` from the faces that have a margin. */
  const outline = (inset: number): { x: number[]; y: number[] } => {
    const [[left, right], [low, high]] = blind.map((faces, axis) => faces.map((is) => (is ? inset / size[axis] : 0)));
    const across = [left, 1 - right, 1 - right, left, left];
    const up = [low, low, 1 - high, 1 - high, low];
    return {
      x: across.map((share, i) => origin[0] + share * width + up[i] * skew),
      y: up.map((share) => origin[1] + share * height),
    };
  };
  const hasMargin = margin > 0 && blind.flat().includes(true);
  const particles = ROLES.map(({ role, ...style }): Series => {
    const chosen = (_: number, i: number): boolean => snapshot.role[i] === role;
    const area = Math.min(30, 6000 / snapshot.x.length) * (role === 'excluded' ? 2 : 1);
    return { ...style, size: area, x: snapshot.x.filter(chosen), y: snapshot.y.filter(chosen) };
  });
  const series: Series[] = [
    { mark: 'line', colour: shaped || cloud ? COLOURS.grey : COLOURS.black, ...outline(0) },
    ...(hasMargin && !shaped ? [{ mark: 'dashed' as const, colour: COLOURS.grey, ...outline(margin) }] : []),
    ...(shaped ? ringsOf(shaped, boxOf(data.window)) : []).map((ring) => closedLine(ring, COLOURS.black)),
    ...shapes.map((shape) => closedLine(cornersOf(shape), COLOURS.red)),
    ...particles,
    {
      name: 'stuck',
      mark: 'diamond',
      hollow: true,
      colour: COLOURS.black,
      size: 110,
      x: stuck.map(([x]) => x),
      y: stuck.map(([, y]) => y),
    },
  ];
  const [x, y] = [
    [...outline(0).x, ...snapshot.x],
    [...outline(0).y, ...snapshot.y],
  ].map((values): [number, number] => {
    const pad = 0.02 * Math.max(width, height);
    return [Math.min(...values) - pad, Math.max(...values) + pad];
  });
  const scale = 360 / Math.max(x[1] - x[0], y[1] - y[0]);
  return {
    name: 'window',
    caption: [
      `The ${tilt ? 'tilted ' : ''}window and the particles of one frame${data.dimension === 3 ? ', seen along z' : ''}.`,
      hasMargin &&
        `Those within ${lengthText(margin + (shaped?.doubt ?? 0), data)} of ${shaped ? 'the outline (black)' : 'an open edge (dashed)'} only exert forces on others.`,
      cloud && 'Where the cloud thins out, there is no margin.',
      snapshot.role.includes('excluded') && 'So do excluded particles.',
      regions.length > 0 && 'Excluded regions are shaded.',
      shapes.length > 0 && 'Excluded shapes are outlined in red.',
    ]
      .filter(Boolean)
      .join(' '),
    x: { title: lengthTitle('x', data), range: x },
    y: { title: lengthTitle('y', data), range: y },
    size: [Math.max(60, scale * (x[1] - x[0])), Math.max(60, scale * (y[1] - y[0]))],
    legend: 'top',
    series: series.filter((each) => each.x.length > 0),
    shades: regions.map(([x0, x1, y0, y1]) => ({ x: [x0, x1], y: [y0, y1], colour: COLOURS.red })),
  };
}
