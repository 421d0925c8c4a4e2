/** Lays out the outline and the excluded regions as `kernels/place.as.ts` reads them. */
import { imageShifts } from '../frames/window/regions.js';
import { boundsOf, cornersOf, type Point, type Region } from '../frames/window/shape.js';
import type { Window } from '../frames/window/window.js';
import type { Ramp, Weighting } from './weighting.js';

/** The number of barriers, and then each of them. Coordinates are from the window's origin. */
export function boundariesOf(window: Window, { edge, clearance = edge, regions = [] }: Weighting): number[] {
  const { outline, origin } = window;
  const placed = (region: Region, keepsIn: boolean, ramp: Ramp, shift = [0, 0, 0]): number[] => {
    const offset = shift.map((length, axis) => length - (origin[axis] ?? 0));
    const corners = cornersOf(region).map(([x, y]): Point => [x + offset[0], y + offset[1]]);
    const bounds = boundsOf(region).map((bound, i) => bound + offset[i >> 1]);
    const runs = runsOf(corners);
    return [runs.length, Number(keepsIn), ramp.inner, ramp.outer, ...bounds, ...runs];
  };
  const boundaries = regions.flatMap((region) =>
    imageShifts(region, window).map((shift) => placed(region, false, clearance, shift)),
  );
  if (outline && edge.outer >= 0) {
    const ramp = { inner: edge.inner + outline.doubt, outer: edge.outer + outline.doubt };
    if (outline.edge) boundaries.push(placed(outline.edge, true, ramp));
    boundaries.push(...outline.holes.map((hole) => placed(hole, false, ramp)));
  }
  return [boundaries.length, ...boundaries.flat()];
}

/** About √n runs of √n edges, each as its number of edges, its bounds in x and y, and its corners. */
function runsOf(corners: Point[]): number[] {
  const closed = [...corners, corners[0]];
  const edges = Math.max(4, Math.ceil(Math.sqrt(corners.length)));
  return Array.from({ length: Math.ceil(corners.length / edges) }, (_, k) => {
    const polygon = closed.slice(k * edges, (k + 1) * edges + 1);
    return [polygon.length - 1, ...boundsOf({ polygon }).slice(0, 4), ...polygon.flat()];
  }).flat();
}
