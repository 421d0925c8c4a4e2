/** Chooses the window, from the options, the file's box or the data's extent, and puts the positions inside it. */

import { InputError, type Warning } from '../../base/errors.js';
import type { Source } from '../frames.js';
import { refuseLine } from '../window/narrow.js';
import { inViewTest } from '../window/outline.js';
import { boundsOf, type Shape } from '../window/shape.js';
import { boundsAndShapes } from '../window/shape-option.js';
import type { Window } from '../window/window.js';
import type { Gathered } from './blocks.js';
import { HUGE } from './collector.js';
import { confine, cropTo } from './confine.js';
import { extentOf } from './extent.js';

export interface Placement {
  /** One for all frames, or one for each. */
  windows: Window[];
  windowFrom: Source['windowFrom'];
  warnings: Warning[];
}

/** Sides that agree to this fraction are the same side, typed with fewer digits. */
const SAME_SIDE = 1e-5;

function checkBounds(bounds: number[]): void {
  if (bounds.length !== 4 && bounds.length !== 6) {
    throw new InputError(`--window takes x0,x1,y0,y1 or x0,x1,y0,y1,z0,z1, not ${bounds.length} values.`);
  }
  for (let axis = 0; 2 * axis < bounds.length; axis++) {
    if (bounds[2 * axis + 1] > bounds[2 * axis]) continue;
    const name = 'xyz'[axis];
    throw new InputError(`--window: ${name}1 must be above ${name}0. The order is x0,x1,y0,y1 and then z0,z1.`);
  }
}

/** A rectangular window from `bounds`. Axes that they leave out come from the box, or else from the data. */
function rectangle(data: Gathered, bounds: number[], box: Window | undefined): { window: Window; trimmed: boolean } {
  const { coordinates, dimension, offsets } = data;
  const window: Window = { origin: [], size: [], periodic: [] };
  let trimmed = false;
  for (let axis = 0; axis < dimension; axis++) {
    let [low, high] = bounds.slice(2 * axis);
    if (low === undefined && box) [low, high] = [box.origin[axis], box.origin[axis] + box.size[axis]];
    if (low === undefined) {
      const extent = extentOf(coordinates, dimension, axis, coordinates.length / dimension / (offsets.length - 1));
      ({ low, high } = extent);
      trimmed ||= extent.trimmed;
    }
    if (!(high - low > 1 / HUGE)) {
      refuseLine(data);
      const remedy = 'Name the coordinates with --columns, or give --window.';
      throw new InputError(`The positions span no range of ${'xyz'[axis]}: it is ${low} throughout. ${remedy}`);
    }
    const wholeBox = box && !box.tilt && Math.abs((high - low) / box.size[axis] - 1) < SAME_SIDE;
    window.origin.push(low + 0);
    window.size.push(high - low);
    window.periodic.push(wholeBox ? box.periodic[axis] : false);
  }
  return { window, trimmed };
}

/** The box of `--window`, and any shape in it. Beside a shape, bounds are a box that cuts it, or only z0 and z1. */
function boundsAndEdge(given: (number | Shape)[], periodic?: boolean): { bounds: number[]; edge?: Shape } {
  const { bounds, shapes } = boundsAndShapes(given);
  const [edge] = shapes;
  if (shapes.length > 1) throw new InputError('--window takes one shape. Cut holes in it with --exclude-region.');
  if (edge && periodic) throw new InputError('A circle or a polygon cannot be a periodic box. Leave out --periodic.');
  const own = edge ? boundsOf(edge).slice(0, 4) : [];
  const box = edge && (bounds.length === 0 || bounds.length === 2) ? [...own, ...bounds] : bounds;
  checkBounds(box);
  const cut = box.map((bound, i) => (i % 2 ? Math.min : Math.max)(bound, own[i] ?? bound));
  if (cut[0] >= cut[1] || cut[2] >= cut[3])
    throw new InputError('--window: the shape lies outside the box that is given with it. Leave out one of them.');
  return { bounds: cut, edge };
}

export function place(data: Gathered, boxes?: Window[], given?: (number | Shape)[], periodic?: boolean): Placement {
  const { bounds, edge } = given ? boundsAndEdge(given, periodic) : {};
  const total = data.coordinates.length / data.dimension;
  const windowFrom = bounds ? 'option' : boxes ? 'file' : 'extent';
  const warnings: Warning[] = [];

  // Unwrapped coordinates go back into their own box before a part of it is cut out, or its faces are opened.
  let outside = boxes && (bounds || periodic === false) ? confine(data, boxes, false) : 0;
  const made = boxes && !bounds ? undefined : rectangle(data, bounds ?? [], boxes?.[0]);
  let windows = made ? [made.window] : (boxes as Window[]);
  if (periodic !== undefined)
    windows = windows.map((window) => ({ ...window, periodic: window.size.map(() => periodic) }));
  const outline = edge && { edge, holes: [], doubt: 0 };
  if (outline)
    windows = [{ ...windows[0], periodic: windows[0].periodic.map((is, axis) => is && axis === 2), outline }];

  if (windowFrom !== 'extent') outside += confine(data, windows, true);
  else if (made?.trimmed) outside += confine(data, [made.window], true);
  if (outline) outside += cropTo(data, inViewTest(outline));

  if (outside === total) {
    const remedy = bounds ? 'It is in the working unit: µm after --pixel-size.' : 'Give --window.';
    throw new InputError(`No position lies inside ${bounds ? '--window' : "the file's box"}. ${remedy}`);
  }
  if (outside > 0) {
    const where = {
      option: 'outside --window, and were left out. The window is in the working unit: µm after --pixel-size.',
      file: "outside the file's box, and were left out. If the box is periodic, add --periodic; or give --window.",
      extent: 'far from all the others, and were left out as wild. To keep them, give --window.',
    }[windowFrom];
    warnings.push({ code: 'rows-cropped', message: `${outside} of ${total} positions lie ${where}` });
  }
  if (periodic && windowFrom === 'extent') {
    const message =
      "The periodic box was taken from the data's extent, which is a little too small, and wrong for unwrapped " +
      'coordinates. Give the true box with --window.';
    warnings.push({ code: 'box-guessed', message });
  }
  return { windows, windowFrom, warnings };
}
