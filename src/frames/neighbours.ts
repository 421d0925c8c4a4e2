import { InputError } from '../errors.js';
import { type Frames, windowOf } from './frames.js';
import { edgeVectors, heightsOf, reciprocalVectors, type Window } from './window.js';

/** More neighbours than this within the search radius of one particle means that the input is wrong. */
export const MAX_NEIGHBOURS = 20_000;

/**
 * A cell-list neighbour search over one frame at a time, with buffers that are reused and grow as needed.
 *
 * `load` sorts the frame's particles, and their periodic images within the radius, into *slots*. `gather` then lists
 * the neighbours of one slot. No pair list is kept, so memory does not depend on the number of pairs.
 */
export class Neighbours {
  /** The number of slots in the loaded frame. */
  slots = 0;
  /** Each slot's coordinates from the window's origin. In 2D, z is 0. */
  x = new Float64Array(0);
  y = new Float64Array(0);
  z = new Float64Array(0);
  /** Each slot's index among all positions. An image of position p holds ~p, which is negative. */
  position = new Int32Array(0);

  /** After `gather`: the distance, the unit vector e = (xᵢ − xⱼ)/r and the slot of each neighbour j. */
  r = new Float64Array(64);
  ex = new Float64Array(64);
  ey = new Float64Array(64);
  ez = new Float64Array(64);
  other = new Int32Array(64);

  private radiusSquared = 0;
  private cell = new Int32Array(0);
  private cellStart = new Int32Array(0);
  /** From a cell to the middle of each row of three cells around it. */
  private rows = new Int32Array(0);
  private points = new Float64Array(0);
  private pointPosition = new Int32Array(0);
  private pointCell = new Int32Array(0);

  /** The radius may be as long as the shortest periodic side. */
  load(frames: Frames, frame: number, radius: number): void {
    const window = windowOf(frames, frame);
    let count = this.copyPoints(frames, frame, window);
    for (let axis = 0; axis < frames.dimension; axis++) {
      if (window.periodic[axis]) count = this.addImages(count, window, axis, radius);
    }
    this.radiusSquared = radius * radius;
    this.slots = count;
    this.sort(count, radius, frames.dimension);
  }

  /** Lists the neighbours of `slot` that are closer than the radius, and returns their number. */
  gather(slot: number): number {
    const { x, y, z, cellStart, rows } = this;
    const limit = this.radiusSquared;
    const xi = x[slot];
    const yi = y[slot];
    const zi = z[slot];
    const cell = this.cell[slot];
    let count = 0;
    for (let row = 0; row < rows.length; row++) {
      const from = cellStart[cell + rows[row] - 1];
      const to = cellStart[cell + rows[row] + 2];
      if (count + to - from >= this.other.length) this.growLists(count, count + to - from);
      const other = this.other;
      for (let j = from; j < to; j++) {
        const dx = xi - x[j];
        const dy = yi - y[j];
        const dz = zi - z[j];
        // Written always and kept by advancing the count: a branch here would be mispredicted half of the time.
        other[count] = j;
        count += +(dx * dx + dy * dy + dz * dz < limit) & +(j !== slot);
      }
    }
    if (count > MAX_NEIGHBOURS) throw tooCrowded();
    const { r, ex, ey, ez, other } = this;
    for (let k = 0; k < count; k++) {
      const j = other[k];
      const dx = xi - x[j];
      const dy = yi - y[j];
      const dz = zi - z[j];
      const distance = Math.sqrt(dx * dx + dy * dy + dz * dz);
      // The tiny term gives coincident particles e = 0 rather than NaN.
      const inverse = 1 / (distance + 1e-300);
      r[k] = distance;
      ex[k] = dx * inverse;
      ey[k] = dy * inverse;
      ez[k] = dz * inverse;
    }
    return count;
  }

  private copyPoints({ offsets, coordinates, dimension }: Frames, frame: number, { origin }: Window): number {
    const first = offsets[frame];
    const count = offsets[frame + 1] - first;
    this.growPoints(count);
    const { points, pointPosition } = this;
    const [x0, y0, z0 = 0] = origin;
    for (let i = 0, at = first * dimension; i < count; i++, at += dimension) {
      points[3 * i] = coordinates[at] - x0;
      points[3 * i + 1] = coordinates[at + 1] - y0;
      points[3 * i + 2] = dimension === 3 ? coordinates[at + 2] - z0 : 0;
      pointPosition[i] = first + i;
    }
    return count;
  }

  /** Appends the images along one axis of the points so far, so that corners get theirs too. */
  private addImages(count: number, window: Window, axis: number, radius: number): number {
    const [ax, ay, az] = edgeVectors(window)[axis];
    const [gx, gy, gz] = reciprocalVectors(window)[axis];
    // A little more than the radius, for points that added noise has moved out of the box.
    const margin = (1.25 * radius) / heightsOf(window)[axis];
    if (margin > 1.25) throw new RangeError('The search radius must not exceed the periodic box.');
    let total = count;
    for (let i = 0; i < count; i++) {
      const fraction = gx * this.points[3 * i] + gy * this.points[3 * i + 1] + gz * this.points[3 * i + 2];
      for (let shift = -1; shift <= 1; shift += 2) {
        if (fraction + shift < -margin || fraction + shift > 1 + margin) continue;
        this.growPoints(total + 1);
        const { points, pointPosition } = this;
        points[3 * total] = points[3 * i] + shift * ax;
        points[3 * total + 1] = points[3 * i + 1] + shift * ay;
        points[3 * total + 2] = points[3 * i + 2] + shift * az;
        pointPosition[total++] = pointPosition[i] < 0 ? pointPosition[i] : ~pointPosition[i];
      }
    }
    return total;
  }

  /** Lays a grid over the points, with an empty border so that every cell has all its neighbours, and sorts them. */
  private sort(count: number, radius: number, dimension: number): void {
    if (count === 0) return;
    const [x0, width] = this.extent(0, count);
    const [y0, height] = this.extent(1, count);
    const [z0, depth] = this.extent(2, count);
    // Wider cells in a sparse frame keep the grid in proportion to the particles.
    let side = radius;
    while ((width / side + 1) * (height / side + 1) * (depth / side + 1) > 4 * count + 64) side *= 1.25;
    const scale = 1 / side;
    const nx = Math.floor(width * scale) + 3;
    const layer = nx * (Math.floor(height * scale) + 3);
    const cells = dimension === 3 ? layer * (Math.floor(depth * scale) + 3) : layer;
    if (this.rows.length !== 3 ** (dimension - 1)) this.rows = new Int32Array(3 ** (dimension - 1));
    for (let row = 0; row < this.rows.length; row++) {
      this.rows[row] = ((row % 3) - 1) * nx + (dimension === 3 ? (Math.floor(row / 3) - 1) * layer : 0);
    }
    if (this.cellStart.length < cells + 2) this.cellStart = new Int32Array(Math.ceil(1.2 * cells) + 2);
    else this.cellStart.fill(0, 0, cells + 2);

    const { points, pointPosition, pointCell, cellStart, x, y, z, position, cell } = this;
    const border = 1 + nx + (dimension === 3 ? layer : 0);
    for (let i = 0; i < count; i++) {
      const at =
        border +
        (((points[3 * i] - x0) * scale) | 0) +
        (((points[3 * i + 1] - y0) * scale) | 0) * nx +
        (((points[3 * i + 2] - z0) * scale) | 0) * layer;
      pointCell[i] = at;
      cellStart[at + 2]++;
    }
    for (let at = 2; at < cells + 2; at++) cellStart[at] += cellStart[at - 1];
    for (let i = 0; i < count; i++) {
      const slot = cellStart[pointCell[i] + 1]++;
      x[slot] = points[3 * i];
      y[slot] = points[3 * i + 1];
      z[slot] = points[3 * i + 2];
      position[slot] = pointPosition[i];
      cell[slot] = pointCell[i];
    }
  }

  private extent(axis: number, count: number): [low: number, span: number] {
    const { points } = this;
    let low = points[axis];
    let high = low;
    for (let at = axis; at < 3 * count; at += 3) {
      if (points[at] < low) low = points[at];
      if (points[at] > high) high = points[at];
    }
    return [low, high - low];
  }

  private growPoints(needed: number): void {
    if (needed <= this.pointPosition.length) return;
    const capacity = Math.ceil(1.25 * needed) + 64;
    const { points, pointPosition } = this;
    this.points = new Float64Array(3 * capacity);
    this.points.set(points);
    this.pointPosition = new Int32Array(capacity);
    this.pointPosition.set(pointPosition);
    [this.x, this.y, this.z] = [0, 1, 2].map(() => new Float64Array(capacity));
    [this.position, this.cell, this.pointCell] = [0, 1, 2].map(() => new Int32Array(capacity));
  }

  private growLists(kept: number, needed: number): void {
    const found = this.other.subarray(0, kept);
    this.other = new Int32Array(2 * needed);
    this.other.set(found);
    [this.r, this.ex, this.ey, this.ez] = [0, 1, 2, 3].map(() => new Float64Array(2 * needed));
  }
}

function tooCrowded(): InputError {
  return new InputError(
    `One particle has more than ${MAX_NEIGHBOURS} neighbours within the search radius. If many frames were read as ` +
      'one, name the frame column with --columns; otherwise give a shorter --cutoff or a tighter --window.',
  );
}
