/** The geometry of a field of view that is not a rectangle. */
import { sum } from '../../base/numbers.js';
import { areaOf, clipped, cornersOf, depthIn, insideTest, type Point, perimeterOf, type Shape } from './shape.js';

/** The part of a window's box that is in view. */
export interface Outline {
  /** Nothing outside it is seen. It may reach beyond the box. */
  edge?: Shape;
  /** Nothing inside them is seen. */
  holes: Shape[];
  /** How far an outline that was found from the data may be from the true one. It is added to the margin. */
  doubt: number;
}

interface Measures {
  area: number;
  perimeter: number;
  /** The greatest distance of any point from the boundary, less the doubt. */
  deepest: number;
}

/** The edge as the box x0, x1, y0, y1 cuts it, and then the holes. */
export function ringsOf({ edge, holes }: Outline, bounds: number[]): Point[][] {
  return [edge ?? bounds, ...holes].map((region) => clipped(cornersOf(region), bounds));
}

export function inViewTest({ edge, holes }: Outline): (x: number, y: number) => boolean {
  const [inEdge, inHoles] = [edge && insideTest(edge), holes.map(insideTest)];
  return (x, y) => {
    for (let k = 0; k < inHoles.length; k++) if (inHoles[k](x, y, 0)) return false;
    return !inEdge || inEdge(x, y, 0);
  };
}

/** How far a point is sure to be from what the outline hides. */
export function depthInView({ edge, holes, doubt }: Outline, x: number, y: number): number {
  return Math.min(edge ? depthIn(edge, x, y) : Infinity, ...holes.map((hole) => -depthIn(hole, x, y))) - doubt;
}

const measured = new WeakMap<Outline, Measures>();

/** `bounds` are those of the outline's own window. */
export function measuresOf(outline: Outline, bounds: number[]): Measures {
  let measures = measured.get(outline);
  if (!measures) {
    const rings = ringsOf(outline, bounds);
    measures = {
      area: areaOf(rings[0]) - sum(rings.slice(1).map(areaOf)),
      perimeter: sum(rings.map(perimeterOf)),
      deepest: deepestIn(outline, bounds),
    };
    measured.set(outline, measures);
  }
  return measures;
}

/** Points along each side of a grid on which the deepest point is sought. */
const SEARCH = 24;

/** A grid over the whole, and then ever finer ones about the best point so far. */
function deepestIn(outline: Outline, [x0, x1, y0, y1]: number[]): number {
  let best = { x: (x0 + x1) / 2, y: (y0 + y1) / 2, depth: -Infinity };
  for (let [points, span] = [SEARCH, 1]; span > 1e-3; [points, span] = [6, (2 * span) / points]) {
    const centre = best;
    for (let k = 0; k < points * points; k++) {
      const x = centre.x + span * (x1 - x0) * (((k % points) + 0.5) / points - 0.5);
      const y = centre.y + span * (y1 - y0) * ((Math.floor(k / points) + 0.5) / points - 0.5);
      const depth = Math.min(depthInView(outline, x, y), x - x0, x1 - x, y - y0, y1 - y);
      if (depth > best.depth) best = { x, y, depth };
    }
  }
  return Math.max(0, best.depth);
}
