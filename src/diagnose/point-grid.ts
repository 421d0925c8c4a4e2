import { heightsOf, reciprocalVectors, type Window } from '../frames/window.js';

/** Finds the points of one set that lie near any place, such as the position of a particle in another frame. */
export class PointGrid {
  /** After `nearest`: the distance to the point found, by the minimum image. */
  distance = 0.5;

  private readonly dimension: number;
  private readonly head: Int32Array;
  private readonly next: Int32Array;
  /** Seven numbers an axis: the cell coordinate is [0..2] · x + [3]; then cells, cells per length, and the period. */
  private readonly axes = new Float64Array(21);
  private readonly tilt: Float64Array;

  /** Holds the points from `first` up to `end` of `coordinates`, in cells at least `side` wide. */
  constructor(
    private readonly coordinates: Float64Array,
    private readonly first: number,
    end: number,
    window: Window,
    side: number,
  ) {
    const { axes } = this;
    const dimension = window.size.length;
    const reciprocal = reciprocalVectors(window);
    const heights = heightsOf(window);
    const cellsAlong = (height: number): number => Math.max(1, Math.floor(height / side));
    while (heights.reduce((cells, height) => cells * cellsAlong(height), 1) > 4 * (end - first) + 4096) side *= 1.25;
    axes[18] = 1;
    for (let axis = 0; axis < dimension; axis++) {
      const cells = cellsAlong(heights[axis]);
      for (let k = 0; k < dimension; k++) {
        axes[7 * axis + k] = cells * reciprocal[axis][k];
        axes[7 * axis + 3] -= cells * reciprocal[axis][k] * window.origin[k];
      }
      axes[7 * axis + 4] = cells;
      axes[7 * axis + 5] = cells / heights[axis];
      axes[7 * axis + 6] = window.periodic[axis] ? window.size[axis] : 0;
    }
    this.dimension = dimension;
    this.tilt = Float64Array.from(window.tilt ?? [0, 0, 0]);
    this.head = new Int32Array(axes[4] * axes[11] * axes[18]);
    this.next = new Int32Array(end - first + 1);
    this.fill();
  }

  /**
   * The nearest point within `radius` of point `index` of `from`, or −1.
   * All the points within the radius are appended to `found`, if given, each with its distance.
   */
  nearest(from: Float64Array, index: number, radius: number, found?: [point: number, distance: number][]): number {
    const { axes, head, next, coordinates, dimension, first, tilt } = this;
    const x = from[dimension * index];
    const y = from[dimension * index + 1];
    const z = dimension === 3 ? from[3 * index + 2] : 0;
    const nx = axes[4] | 0;
    const ny = axes[11] | 0;
    const nz = axes[18] | 0;
    const lx = axes[6];
    const ly = axes[13];
    const lz = axes[20];
    const u = axes[0] * x + axes[1] * y + axes[2] * z + axes[3];
    const v = axes[8] * y + axes[9] * z + axes[10];
    const w = axes[16] * z + axes[17];
    // Cells are counted from one period up, so that they are positive. An open axis wraps too, which finds nothing.
    const i0 = (u + nx - Math.min(radius * axes[5], nx / 2)) | 0;
    const j0 = (v + ny - Math.min(radius * axes[12], ny / 2)) | 0;
    const k0 = (w + nz - Math.min(radius * axes[19], nz / 2)) | 0;
    const i1 = Math.min(u + nx + radius * axes[5], i0 + nx - 1) | 0;
    const j1 = Math.min(v + ny + radius * axes[12], j0 + ny - 1) | 0;
    const k1 = Math.min(w + nz + radius * axes[19], k0 + nz - 1) | 0;
    let least = radius * radius;
    let best = -1;
    for (let k = k0; k <= k1; k++) {
      for (let j = j0; j <= j1; j++) {
        const row = ((k % nz) * ny + (j % ny)) * nx;
        for (let i = i0; i <= i1; i++) {
          for (let link = head[row + (i % nx)]; link > 0; link = next[link]) {
            const point = first + link - 1;
            let dx = coordinates[dimension * point] - x;
            let dy = coordinates[dimension * point + 1] - y;
            let dz = dimension === 3 ? coordinates[3 * point + 2] - z : 0;
            if (lz > 0 && 2 * Math.abs(dz) > lz) {
              const turns = Math.round(dz / lz);
              dz -= turns * lz;
              dy -= turns * tilt[2];
              dx -= turns * tilt[1];
            }
            if (ly > 0 && 2 * Math.abs(dy) > ly) {
              const turns = Math.round(dy / ly);
              dy -= turns * ly;
              dx -= turns * tilt[0];
            }
            if (lx > 0 && 2 * Math.abs(dx) > lx) dx -= Math.round(dx / lx) * lx;
            const squared = dx * dx + dy * dy + dz * dz;
            if (found && squared <= radius * radius) found.push([point, Math.sqrt(squared)]);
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

  private fill(): void {
    const { axes, head, next, coordinates, dimension, first } = this;
    const nx = axes[4] | 0;
    const ny = axes[11] | 0;
    const nz = axes[18] | 0;
    for (let link = 1, at = first * dimension; link < next.length; link++, at += dimension) {
      const y = coordinates[at + 1];
      const z = dimension === 3 ? coordinates[at + 2] : 0;
      const i = (axes[0] * coordinates[at] + axes[1] * y + axes[2] * z + axes[3]) | 0;
      const j = (axes[8] * y + axes[9] * z + axes[10]) | 0;
      const k = (axes[16] * z + axes[17]) | 0;
      const cell = ((k < nz ? k : 0) * ny + (j < ny ? j : 0)) * nx + (i < nx ? i : 0);
      next[link] = head[cell];
      head[cell] = link;
    }
  }
}
