/** The box that three edge vectors span. */
import { dot } from '../../search/algebra.js';
import type { Box } from '../frames/build/collector.js';
import type { Reading } from './reading.js';

export interface Cell extends Pick<Box, 'periodic' | 'cell'> {
  edges: number[][];
  origin?: number[];
}

/** An edge of no length, as programs write for an axis that is open or absent, becomes a unit normal to the others. */
function withLengths({ edges, periodic }: Cell): number[][] {
  return edges.map((edge, axis) => {
    if (edge.some(Boolean)) return edge;
    const [a, b] = [1, 2].map((step) => edges[(axis + step) % 3]);
    const normal = [0, 1, 2].map((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
    const length = Math.hypot(...normal);
    const unit = normal.map((value, k) => (length ? value / length : Number(k === axis)));
    return axis === 2 || !periodic[axis] ? unit : edge;
  });
}

/**
 * Begins a frame in a cell, which Gram-Schmidt turns so that its first edge lies along x and its second in the xy
 * plane. A cell with no volume, as some programs write for none, gives no box.
 */
export function beginFrame(reading: Reading, cell: Cell | undefined, timed = false): void {
  const { collector } = reading;
  const edges = cell?.edges.flat().some(Boolean) ? withLengths(cell) : [];
  const axes: number[][] = [];
  for (const edge of edges) {
    const rest = edge.map((value, k) => axes.reduce((left, axis) => left - dot(edge, axis) * axis[k], value));
    axes.push(rest.map((value) => value / Math.hypot(...rest)));
  }
  collector.clearRow();
  if (!cell || axes.length === 0 || !axes.flat().every(Number.isFinite)) {
    collector.beginPart(undefined, timed);
    return;
  }
  const [, b, c] = edges;
  const box: Box = {
    origin: axes.map((axis) => dot(axis, cell.origin ?? [0, 0, 0])),
    size: edges.map((edge, k) => dot(edge, axes[k])),
    periodic: cell.periodic.map((periodic, k) => periodic && cell.edges[k].some(Boolean)),
    tilt: [dot(b, axes[0]), dot(c, axes[0]), dot(c, axes[1])],
    // An edge that was made up bounds nothing.
    cell: cell.cell ?? (cell.edges[2].some(Boolean) ? undefined : 'anchored'),
  };
  collector.beginPart(box, timed);
  if (axes.every((axis, k) => axis[k] === 1)) return;
  collector.transform = axes.flatMap((axis) => [...axis, 0]);
  reading.notes.add('The box was turned so that its first edge lies along x.');
}
