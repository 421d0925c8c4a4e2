/** Turns the boundary of the filled cells of a map into circles and polygons. */
import { sum } from '../../base/numbers.js';
import type { FilledCells } from './filled-cells.js';
import { areaOf, clipped, cornersOf, type Point, type Shape } from './shape.js';

/** A point of the boundary, and whether it lies on the box rather than between two cells. */
interface Crossing {
  point: Point;
  onBox: boolean;
}

/** Anticlockwise. */
const WAYS = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
];

/** The outer boundary, unless it is the box, and then the holes. `depths` are those of the cells. */
export function traceOutline(cells: FilledCells, depths: Int8Array): { edge?: Shape; holes: Shape[] } {
  const { bounds } = cells.map;
  const side = (bounds[1] - bounds[0]) / cells.columns;
  const [outer, ...inner] = ringsOf(cells, depths);
  const shapeOf = (ring: Crossing[]): Shape => {
    const polygon = smoothed(ring);
    const free = polygon.filter((_, k) => !ring[k].onBox);
    const corner = (point: Point, k: number): boolean =>
      !point.some((x, axis) => [-1, 1].every((step) => polygon.at((k + step) % ring.length)?.[axis] === x));
    return circleThrough(free, polygon, bounds, side) ?? { polygon: polygon.filter(corner) };
  };
  return { ...(outer.some(({ onBox }) => !onBox) && { edge: shapeOf(outer) }), holes: inner.map(shapeOf) };
}

/** Walks round each boundary, from one side of a filled cell to the next. The first that is met is the outer one. */
function ringsOf(cells: FilledCells, depths: Int8Array): Crossing[][] {
  const { columns, filled } = cells;
  const walked = new Uint8Array(4 * filled.length);
  const rings: Crossing[][] = [];
  for (let start = 0; start < walked.length; start++) {
    // Sides are tried from the one that faces down, which in the first filled cell is on the outer boundary.
    let [i, j, way] = [(start >> 2) % columns, Math.floor((start >> 2) / columns), (start + 3) % 4];
    if (!filled[start >> 2] || cells.isFilled(i + WAYS[way][0], j + WAYS[way][1])) continue;
    const ring: Crossing[] = [];
    while (!walked[4 * (i + j * columns) + way]) {
      walked[4 * (i + j * columns) + way] = 1;
      ring.push(...crossingsAt(cells, depths, i, j, way));
      const [[outI, outJ], [onI, onJ]] = [WAYS[way], WAYS[(way + 1) % 4]];
      if (!cells.isFilled(i + onI, j + onJ)) way = (way + 1) % 4;
      else if (!cells.isFilled(i + onI + outI, j + onJ + outJ)) [i, j] = [i + onI, j + onJ];
      else [i, j, way] = [i + onI + outI, j + onJ + outJ, (way + 3) % 4];
    }
    if (ring.length > 0) rings.push(ring);
  }
  return rings;
}

/** A cell at the box with this share of the count further in is taken to be filled right up to it. */
const FULL = 0.75;

/**
 * Where the boundary leaves a filled cell: where the two cells' positions would end, packed at the density just further
 * in. At a corner of the box, the corner follows.
 */
function crossingsAt(cells: FilledCells, depths: Int8Array, i: number, j: number, way: number): Crossing[] {
  const { columns, rows, map } = cells;
  const { counts, bounds } = map;
  const [[outI, outJ], [onI, onJ]] = [WAYS[way], WAYS[(way + 1) % 4]];
  const cell = i + j * columns;
  const inward = cells.around(cell, 3).filter((k) => depths[k] > 1);
  const level = inward.length > 3 ? sum(inward.map((k) => counts[k])) / inward.length : cells.typical;
  const atBox = !cells.has(i + outI, j + outJ);
  const fill = (counts[cell] + (atBox ? 0 : counts[cell + outI + outJ * columns])) / level;
  const onBox = atBox && (fill > FULL || depths[cell] > 2);
  const reach = onBox ? 0.5 : Math.max(0.02, Math.min(fill - 0.5, 0.98));
  const at = (column: number, row: number): Crossing => ({
    point: [
      bounds[0] + ((column + 0.5) / columns) * (bounds[1] - bounds[0]),
      bounds[2] + ((row + 0.5) / rows) * (bounds[3] - bounds[2]),
    ],
    onBox,
  });
  const crossing = at(i + reach * outI, j + reach * outJ);
  return onBox && !cells.has(i + onI, j + onJ)
    ? [crossing, at(i + (outI + onI) / 2, j + (outJ + onJ) / 2)]
    : [crossing];
}

function smoothed(ring: Crossing[]): Point[] {
  return ring.map(({ point, onBox }, k) => {
    const [before, after] = [ring[(k + ring.length - 1) % ring.length].point, ring[(k + 1) % ring.length].point];
    return onBox ? point : ([0, 1].map((axis) => (before[axis] + 2 * point[axis] + after[axis]) / 4) as Point);
  });
}

/** A boundary is a circle if it is this near to one, in cells: in the root mean square, and everywhere. */
const ROUND = { typical: 0.22, most: 0.75 };

/**
 * The circle x² + y² = 2ax + 2by + c that fits the `free` points by linear least squares, if they lie on it and it
 * encloses as much of the box as the whole `polygon` does.
 */
function circleThrough(free: Point[], polygon: Point[], bounds: number[], side: number): Shape | undefined {
  const mean = (value: (point: Point) => number): number => sum(free.map(value)) / free.length;
  const [mx, my] = [mean(([x]) => x), mean(([, y]) => y)];
  const moment = (p: number, q: number): number => mean(([x, y]) => (x - mx) ** p * (y - my) ** q);
  const [xx, xy, yy] = [moment(2, 0), moment(1, 1), moment(0, 2)];
  const [u, v] = [moment(3, 0) + moment(1, 2), moment(2, 1) + moment(0, 3)];
  const twice = 2 * (xx * yy - xy * xy);
  const [cx, cy] = [mx + (u * yy - v * xy) / twice, my + (v * xx - u * xy) / twice];
  const radius = mean(([x, y]) => Math.hypot(x - cx, y - cy));
  const misses = free.map(([x, y]) => Math.abs(Math.hypot(x - cx, y - cy) - radius) / side);
  const near = Math.hypot(...misses) < ROUND.typical * Math.sqrt(free.length) && Math.max(...misses) < ROUND.most;
  // A straight edge lies on a huge circle.
  if (!(near && radius < Math.hypot(bounds[1] - bounds[0], bounds[3] - bounds[2]))) return undefined;
  const circle: Shape = { circle: [cx, cy, radius] };
  const excess = areaOf(clipped(cornersOf(circle), bounds)) - areaOf(polygon);
  return Math.abs(excess) < ROUND.typical * polygon.length * side ** 2 ? circle : undefined;
}
