import { edgeVectors, reciprocalVectors, type Window } from '../window/window.js';
import type { Gathered } from './blocks.js';

/** Rounding can put a position that is on a face this far outside, as a fraction of the side. */
const ROUNDING = 1e-12;

/** Wraps one frame along periodic axes, and marks with NaN what lies outside the open ones. Returns how many do. */
function confineFrame(coordinates: Float64Array, from: number, to: number, window: Window, crop: boolean): number {
  const dimension = window.size.length;
  const [edges, reciprocal] = [edgeVectors(window), reciprocalVectors(window)];
  const [x0, y0, z0] = window.origin;
  let outside = 0;
  for (let axis = dimension - 1; axis >= 0; axis--) {
    const periodic = window.periodic[axis];
    if (!periodic && !crop) continue;
    const [gx, gy, gz] = reciprocal[axis];
    const edge = edges[axis];
    for (let at = from * dimension; at < to * dimension; at += dimension) {
      let fraction = gx * (coordinates[at] - x0) + gy * (coordinates[at + 1] - y0);
      if (dimension === 3) fraction += gz * (coordinates[at + 2] - z0);
      if (!(fraction < 0 || fraction >= 1)) continue;
      // So many boxes away, a coordinate has no digits left that say where in the box it is.
      if (periodic && Math.abs(fraction) < 1 / ROUNDING) {
        for (let k = 0; k <= axis; k++) coordinates[at + k] -= Math.floor(fraction) * edge[k];
      } else if (fraction < -ROUNDING || fraction > 1 + ROUNDING) {
        coordinates[at] = Number.NaN;
        outside++;
      }
    }
  }
  return outside;
}

/** Removes the positions whose x is NaN. */
export function removeMarked(data: Gathered): void {
  const { coordinates, dimension, offsets, tracks, types, radii } = data;
  let kept = 0;
  for (let frame = 1, position = 0; frame < offsets.length; frame++) {
    for (; position < offsets[frame]; position++) {
      if (Number.isNaN(coordinates[position * dimension])) continue;
      for (let k = 0; k < dimension; k++) coordinates[kept * dimension + k] = coordinates[position * dimension + k];
      if (tracks) tracks[kept] = tracks[position];
      if (types) types[kept] = types[position];
      if (radii) radii[kept] = radii[position];
      kept++;
    }
    offsets[frame] = kept;
  }
  data.coordinates = coordinates.subarray(0, kept * dimension);
  if (tracks) data.tracks = tracks.subarray(0, kept);
  if (types) data.types = types.subarray(0, kept);
  if (radii) data.radii = radii.subarray(0, kept);
}

/** Removes the positions whose x and y fail the test, in place, and returns their number. */
export function cropTo(data: Gathered, keeps: (x: number, y: number) => boolean): number {
  const { coordinates, dimension } = data;
  let outside = 0;
  for (let at = 0; at < coordinates.length; at += dimension) {
    if (keeps(coordinates[at], coordinates[at + 1])) continue;
    coordinates[at] = Number.NaN;
    outside++;
  }
  if (outside > 0) removeMarked(data);
  return outside;
}

/**
 * Wraps each frame into its window along periodic axes and, with `crop`, removes what lies outside the open ones.
 * Works in place, and returns the number removed.
 */
export function confine(data: Gathered, windows: Window[], crop: boolean): number {
  const { coordinates, offsets } = data;
  let outside = 0;
  if (windows.length === 1) outside = confineFrame(coordinates, 0, offsets[offsets.length - 1], windows[0], crop);
  else {
    for (const [frame, window] of windows.entries()) {
      outside += confineFrame(coordinates, offsets[frame], offsets[frame + 1], window, crop);
    }
  }
  if (outside > 0) removeMarked(data);
  return outside;
}
