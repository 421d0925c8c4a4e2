/** Regions that are left out of a window. */
import { allocate, enclosingWindow, type Frames, frameCount, windowOf } from '../frames.js';
import { inViewTest } from './outline.js';
import { boundsOf, insideTest, type Region } from './shape.js';
import { edgeVectors, type Window } from './window.js';

/** The shifts that take a region to itself and to its images across the periodic faces. */
export function imageShifts(region: Region, window: Window): number[][] {
  let shifts = [[0, 0, 0]];
  edgeVectors(window).forEach((edge, axis) => {
    // A prism is its own image along z.
    if (!window.periodic[axis] || (axis === 2 && !Array.isArray(region))) return;
    shifts = shifts.flatMap((shift) => [-1, 0, 1].map((turns) => shift.map((x, k) => x + turns * edge[k])));
  });
  return shifts;
}

/** A quick test of whether a point of the window lies in any region, or in an image of one. */
export function excludedTest(regions: Region[], window: Window): (x: number, y: number, z: number) => boolean {
  const { origin, size, tilt } = window;
  const images = regions.flatMap((region) => {
    const [inside, bounds] = [insideTest(region), boundsOf(region)];
    const meets = (shift: number[]): boolean =>
      origin.every((low, k) => bounds[2 * k + 1] + shift[k] >= low && bounds[2 * k] + shift[k] <= low + size[k]);
    return imageShifts(region, window).flatMap((shift) => (tilt || meets(shift) ? { inside, shift } : []));
  });
  return (x, y, z) => {
    for (let k = 0; k < images.length; k++) {
      const { inside, shift } = images[k];
      if (inside(x - shift[0], y - shift[1], z - shift[2])) return true;
    }
    return false;
  };
}

/**
 * The bare positions, without tracks or types, that lie in none of the regions and inside any outline. One that was
 * found from the data leaves some just outside.
 */
export function positionsInView(frames: Frames, regions: Region[]): Frames {
  const { outline } = frames.window;
  if (regions.length === 0 && !outline?.doubt) return frames;
  let inView = outline && inViewTest(outline);
  const { dimension, coordinates: all, labels, window, windows, lengthUnit, warnings } = frames;
  const excluded = excludedTest(regions, enclosingWindow(frames));
  const coordinates = allocate(Float64Array, all.length);
  const offsets = allocate(Uint32Array, frames.offsets.length);
  for (let frame = 0, at = 0, kept = 0; frame < frameCount(frames); frame++) {
    const own = windows && windowOf(frames, frame).outline;
    if (own) inView = inViewTest(own);
    for (; at < dimension * frames.offsets[frame + 1]; at += dimension) {
      if (inView?.(all[at], all[at + 1]) === false) continue;
      if (excluded(all[at], all[at + 1], dimension === 3 ? all[at + 2] : 0)) continue;
      for (let axis = 0; axis < dimension; axis++) coordinates[kept++] = all[at + axis];
    }
    offsets[frame + 1] = kept / dimension;
  }
  const kept = coordinates.subarray(0, dimension * offsets[frameCount(frames)]);
  return { dimension, coordinates: kept, offsets, labels, window, windows, lengthUnit, warnings };
}
