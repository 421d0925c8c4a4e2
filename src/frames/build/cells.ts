/** A cell gives the periods of a sample. Unlike a field of view, it need not say where the particles are. */

import { edgeVectors, reciprocalVectors, type Window } from '../window/window.js';
import type { Gathered } from './blocks.js';
import { type Box, HUGE } from './collector.js';
import { extentOf } from './extent.js';

/** Particles stray this far beyond a periodic face, as a share of the side, before a simulator wraps them. */
const STRAY = 0.05;

/** The range of the positions along one edge, as fractions of it. */
function rangeAlong({ coordinates, dimension, offsets }: Gathered, cells: Window[], axis: number): [number, number] {
  const frames = offsets.length - 1;
  const fractions = new Float64Array(offsets[frames]);
  for (let frame = 0; frame < frames; frame++) {
    const cell = cells[frame] ?? cells[0];
    const g = reciprocalVectors(cell)[axis];
    for (let at = offsets[frame]; at < offsets[frame + 1]; at++) {
      for (let k = 0; k < dimension; k++) fractions[at] += g[k] * (coordinates[at * dimension + k] - cell.origin[k]);
    }
  }
  const { low, high } = extentOf(fractions, 1, 0, fractions.length / frames);
  return [low, high];
}

/** Where a period begins, in a cell with no stated origin: at 0 or −½ as programs have it, or else around the data. */
function startOfPeriod(low: number, high: number): number {
  const starts = [0, -0.5, (low + high - 1) / 2];
  return starts.find((start) => low > start - STRAY && high < start + 1 + STRAY) ?? 0;
}

/** An open edge has no direction that matters, so it loses its tilts. */
function upright({ origin, size, periodic, tilt: [xy, xz, yz] = [0, 0, 0] }: Window): Window {
  const tilt: Window['tilt'] = [periodic[1] ? xy : 0, periodic[2] ? xz : 0, periodic[2] ? yz : 0];
  return { origin: [...origin], size: [...size], periodic, ...(tilt.some(Boolean) && { tilt }) };
}

/** The windows for cells of this `kind`, one for all frames or one for each. An open axis takes the data's extent. */
export function fitCells(data: Gathered, given: Window[], kind: Box['cell'], notes: string[]): Window[] {
  const cells = given.map(upright);
  const measured: string[] = [];
  // A side that the positions fill as well as chance allows is exact, where their extent is a little short.
  const slack = Math.min(0.05, Math.max(0.005, (10 * data.dimension) / data.coordinates.length));
  for (let axis = 0; axis < data.dimension; axis++) {
    const periodic = cells[0].periodic[axis];
    if (periodic && kind !== 'floating') continue;
    const [low, high] = rangeAlong(data, cells, axis);
    const fills = low >= 0 && low < slack && high <= 1 && high > 1 - slack;
    if (!periodic && (fills || !(high - low > 1 / HUGE))) continue;
    if (!periodic) measured.push('xyz'[axis]);
    for (const cell of cells) {
      const edge = edgeVectors(cell)[axis];
      const start = periodic ? startOfPeriod(low, high) : low;
      cell.origin = cell.origin.map((value, k) => value + start * edge[k]);
      if (!periodic) cell.size[axis] *= high - low;
    }
  }
  if (measured.length > 0) {
    notes.push(
      `The cell is open in ${measured.join(', ')}, so there the window is the data's extent; --window sets it.`,
    );
  }
  return cells;
}
