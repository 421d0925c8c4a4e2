/** The positions of many frames, laid over one another and counted on a grid. */
import { evenPoint } from '../../base/even-points.js';
import { product } from '../../base/numbers.js';
import type { Gathered } from '../build/blocks.js';

export type Positions = Pick<Gathered, 'coordinates' | 'dimension' | 'offsets'>;

/** The coordinates of whole frames, spread evenly over the run, that hold about this many positions. */
export function pooledFrames({ coordinates, dimension, offsets }: Positions, positions: number): Float64Array[] {
  const total = offsets.length - 1;
  const count = Math.min(total, Math.ceil((positions * total) / offsets[total]));
  return Array.from({ length: count }, (_, k) => {
    const frame = Math.floor(((k + 0.5) * total) / count);
    return coordinates.subarray(offsets[frame] * dimension, offsets[frame + 1] * dimension);
  });
}

/** As `pooledFrames`, but of a frame that is far too full it takes only some rows. That is enough for a first look. */
export function glimpseOf(data: Positions, positions: number): Float64Array[] {
  const { dimension } = data;
  return pooledFrames(data, positions).map((points) => {
    const count = points.length / dimension;
    if (count < 4 * positions) return points;
    const some = new Float64Array(dimension * positions);
    for (let k = 0; k < positions; k++) {
      const row = Math.floor(((k + evenPoint(k, 0)) * count) / positions);
      for (let axis = 0; axis < dimension; axis++) some[k * dimension + axis] = points[row * dimension + axis];
    }
    return some;
  });
}

export class DensityMap {
  /** x runs fastest. */
  readonly counts: Uint32Array;
  total = 0;
  /** For x, y and z in turn: the lower bound, the cells in a unit of length, and the number of cells. */
  private readonly grid = Float64Array.of(0, 0, 1, 0, 0, 1, 0, 0, 1);

  /** `cells` is their number along each axis. With only two, 3D positions are projected along z. */
  constructor(
    pooled: Float64Array[],
    dimension: number,
    readonly bounds: number[],
    readonly cells: number[],
  ) {
    this.counts = new Uint32Array(product(cells));
    cells.forEach((count, axis) => {
      this.grid.set([bounds[2 * axis], count / (bounds[2 * axis + 1] - bounds[2 * axis]), count], 3 * axis);
    });
    for (const points of pooled) this.add(points, dimension);
  }

  /** A point beyond the bounds belongs to the nearest cell. */
  cellOf(x: number, y: number, z: number): number {
    const { grid } = this;
    const column = Math.max(0, Math.min((x - grid[0]) * grid[1], grid[2] - 1)) | 0;
    const row = Math.max(0, Math.min((y - grid[3]) * grid[4], grid[5] - 1)) | 0;
    const layer = Math.max(0, Math.min((z - grid[6]) * grid[7], grid[8] - 1)) | 0;
    return column + grid[2] * (row + grid[5] * layer);
  }

  /** The mean over the positions of how many others share their cell. */
  get company(): number {
    return this.counts.reduce((total, count) => total + count * (count - 1), 0) / this.total;
  }

  private add(points: Float64Array, dimension: number): void {
    for (let at = 0; at < points.length; at += dimension)
      this.counts[this.cellOf(points[at], points[at + 1], points[at + dimension - 1])]++;
    this.total += points.length / dimension;
  }
}

/** The company that is wanted in a map of a cloud, and the fewest and most cells along a side. */
const CLOUD = { company: 20, fewest: 4, most: 48 };

/** A map as fine as the counts in the dense part allow. A `column` is taken to be even across x and y. */
export function cloudMap(pooled: Float64Array[], dimension: number, bounds: number[], column: boolean): DensityMap {
  const mapWith = (cells: number): DensityMap => {
    const side = Math.max(CLOUD.fewest, Math.min(Math.round(cells), CLOUD.most));
    return new DensityMap(pooled, dimension, bounds, column ? [1, 1, side] : Array(dimension).fill(side));
  };
  const rough = mapWith(12);
  return mapWith(12 * (rough.company / CLOUD.company) ** (column ? 1 : 1 / dimension));
}
