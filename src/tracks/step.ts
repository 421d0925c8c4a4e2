import { type Frames, windowOf } from '../frames/frames.js';
import { edgeVectors } from '../frames/window/window.js';

/**
 * Writes the vector from one position to another into `into`, from `at` on, by the minimum image in the window of `frame`.
 * Returns false if it leaps over half of an open window, as wrapped coordinates do.
 */
export function stepBetween(
  frames: Frames,
  frame: number,
  from: number,
  to: number,
  into: Float64Array,
  at = 0,
): boolean {
  const { coordinates, dimension } = frames;
  const window = windowOf(frames, frame);
  for (let axis = 0; axis < dimension; axis++) {
    into[at + axis] = coordinates[to * dimension + axis] - coordinates[from * dimension + axis];
  }
  for (let axis = dimension - 1; axis >= 0; axis--) {
    if (2 * Math.abs(into[at + axis]) < window.size[axis]) continue;
    if (!window.periodic[axis]) return false;
    const turns = Math.round(into[at + axis] / window.size[axis]);
    const edge = edgeVectors(window)[axis];
    for (let k = 0; k <= axis; k++) into[at + k] -= turns * edge[k];
  }
  return true;
}
