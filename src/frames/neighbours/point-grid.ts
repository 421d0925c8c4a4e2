import { heightsOf, reciprocalVectors, type Window } from '../window/window.js';

/**
 * Finds the points of one set that lie near any place, such as the position of a particle in another frame.
 * The loops are short and have few branches, because on ordinary data compiling them costs more than running them.
 */
export class PointGrid {
  /** After `nearest`: the distance to the point found, by the minimum image; the radius if there is none. */
  distance = Number.NaN;

  private readonly dimension: number;
  private readonly cells = Int32Array.of(1, 1, 1);
  /** Eight numbers an axis: [0..2] · x + [3] is the cell coordinate; then cells per length, period, 1/period, a tilt. */
  private readonly axes = new Float64Array(24);
  /** Linked lists of the points in each cell, counted from 1. */
  private readonly head: Int32Array;
  private readonly next: Int32Array;

  /** Holds the points from `first` up to `end` of `coordinates`, in cells at least `side` wide. */
  constructor(
    private readonly coordinates: Float64Array,
    private readonly first: number,
    end: number,
    window: Window,
    side: number,
  ) {
    const { axes, cells } = this;
    const { origin, size, periodic, tilt } = window;
    const reciprocal = reciprocalVectors(window);
    const heights = heightsOf(window);
    const cellsAlong = (height: number): number => Math.max(1, Math.floor(height / side));
    while (heights.reduce((total, height) => total * cellsAlong(height), 1) > 4 * (end - first) + 256) side *= 1.25;
    this.dimension = size.length;
    for (let axis = 0; axis < size.length; axis++) {
      cells[axis] = cellsAlong(heights[axis]);
      for (let k = 0; k < size.length; k++) {
        axes[8 * axis + k] = cells[axis] * reciprocal[axis][k];
        axes[8 * axis + 3] -= cells[axis] * reciprocal[axis][k] * origin[k];
      }
      axes[8 * axis + 4] = cells[axis] > 1 ? cells[axis] / heights[axis] : 0;
      axes[8 * axis + 5] = size[axis];
      axes[8 * axis + 6] = periodic[axis] ? 1 / size[axis] : 0;
      axes[8 * axis + 7] = tilt?.[axis] ?? 0;
    }
    this.head = new Int32Array(cells[0] * cells[1] * cells[2]);
    this.next = new Int32Array(end - first + 1);
    this.fill();
  }

  /**
   * The nearest point within `radius`, at most 16 cells, of point `index` of `from`; or −1.
   * All the points within the radius are entered in `found`, if given, with their squared distances.
   */
  nearest(from: Float64Array, index: number, radius: number, found?: Map<number, number>): number {
    const { axes, cells, head, next, coordinates, dimension, first } = this;
    const solid = dimension === 3;
    const x = from[dimension * index];
    const y = from[dimension * index + 1];
    const z = solid ? from[3 * index + 2] : 0;
    const nx = cells[0];
    const ny = cells[1];
    const nz = cells[2];
    // Cells are counted from eight periods up, so that they are positive. An open axis wraps too, and finds nothing.
    const u = axes[0] * x + axes[1] * y + axes[2] * z + axes[3] + 8 * nx;
    const v = axes[9] * y + axes[10] * z + axes[11] + 8 * ny;
    const w = axes[18] * z + axes[19] + 8 * nz;
    const du = radius * axes[4];
    const dv = radius * axes[12];
    const dw = radius * axes[20];
    const limit = radius * radius;
    let least = limit;
    let best = -1;
    for (let k = (w - dw) | 0; k <= w + dw; k++) {
      for (let j = (v - dv) | 0; j <= v + dv; j++) {
        const row = ((k % nz) * ny + (j % ny)) * nx;
        for (let i = (u - du) | 0; i <= u + du; i++) {
          for (let link = head[row + (i % nx)]; link > 0; link = next[link]) {
            const point = first + link - 1;
            let dx = coordinates[dimension * point] - x;
            let dy = coordinates[dimension * point + 1] - y;
            let dz = 0;
            if (solid) {
              dz = coordinates[3 * point + 2] - z;
              const turns = ((dz * axes[22] + 8.5) | 0) - 8;
              dz -= turns * axes[21];
              dy -= turns * axes[23];
              dx -= turns * axes[15];
            }
            const turns = ((dy * axes[14] + 8.5) | 0) - 8;
            dy -= turns * axes[13];
            dx -= turns * axes[7];
            dx -= (((dx * axes[6] + 8.5) | 0) - 8) * axes[5];
            const squared = dx * dx + dy * dy + dz * dz;
            if (found && squared <= limit) found.set(point, squared);
            if (squared > least) continue;
            least = squared;
            best = point;
          }
        }
      }
    }
    this.distance = Math.sqrt(least);
    return best;
  }

  /** About `count` of the points, from cells spread over the window, whatever the order of the points or of x and y. */
  sample(count: number): number[] {
    const { cells, head, next, first } = this;
    if (next.length <= 2 * count) return Array.from({ length: next.length - 1 }, (_, k) => first + k);
    const points: number[] = [];
    // The multiples of these irrational numbers fill the unit cube evenly.
    for (let k = 1; points.length < count && k < 20 * count; k++) {
      const a = (k * 0.819172513) % 1;
      const b = (k * 0.671043607) % 1;
      const layer = (((k * 0.549700478) % 1) * cells[2]) | 0;
      for (let mirror = 0; mirror < 2; mirror++) {
        const cell =
          (layer * cells[1] + (((mirror ? a : b) * cells[1]) | 0)) * cells[0] + (((mirror ? b : a) * cells[0]) | 0);
        for (let link = head[cell]; link > 0; link = next[link]) points.push(first + link - 1);
      }
    }
    return points;
  }

  private fill(): void {
    const { axes, cells, head, next, coordinates, dimension, first } = this;
    // Shrunk a little, so that a point on the far face stays in the last cell.
    const inside = 1 - 1e-9;
    for (let link = 1, at = first * dimension; link < next.length; link++, at += dimension) {
      const y = coordinates[at + 1];
      const z = coordinates[at + dimension - 1];
      const i = ((axes[0] * coordinates[at] + axes[1] * y + axes[2] * z + axes[3]) * inside) | 0;
      const j = ((axes[9] * y + axes[10] * z + axes[11]) * inside) | 0;
      const k = ((axes[18] * z + axes[19]) * inside) | 0;
      const cell = (k * cells[1] + j) * cells[0] + i;
      next[link] = head[cell];
      head[cell] = link;
    }
  }
}
