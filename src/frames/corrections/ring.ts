/** Particles in a ring trap are fitted as on a line, since no field that pairfit fits is so narrow and curved. */
import { median, rounded } from '../../base/numbers.js';
import { lengthText } from '../../base/units.js';
import { allocate, type Frames } from '../frames.js';
import { pooledFrames } from '../window/density-map.js';
import { findCloud } from '../window/find-cloud.js';
import { type Ring, ringOf } from '../window/narrow.js';
import { withCorrection } from './record.js';

/**
 * As shares of the radius: the half width of the ring, and the distance of close neighbours. Within these, unrolling
 * blurs a distance by under 2%, and lengthens it by 0.3%.
 */
const MOST = { width: 0.05, distance: 0.25 };

export function unrollRing(frames: Frames): Frames {
  const ring = ringOf(frames, MOST.width);
  if (!ring || frames.windows || !(closeAngle(frames, ring) < MOST.distance)) return frames;
  const { x, y, radius } = ring;
  const coordinates = allocate(Float64Array, frames.coordinates.length);
  let [inner, outer] = [Infinity, 0];
  for (let at = 0; at < coordinates.length; at += 2) {
    const [dx, dy] = [frames.coordinates[at] - x, frames.coordinates[at + 1] - y];
    coordinates[at] = radius * (Math.PI + Math.atan2(dy, dx));
    coordinates[at + 1] = Math.hypot(dx, dy);
    [inner, outer] = [Math.min(inner, coordinates[at + 1]), Math.max(outer, coordinates[at + 1])];
  }
  const box = { origin: [0, inner], size: [2 * Math.PI * radius, outer - inner], periodic: [false, false] };
  const cloud = findCloud({ ...frames, coordinates }, box);
  if (!cloud) return frames;
  const exact = (value: number) => ({ value, error: 0 });
  // Rows that are in order around the ring look like a walk.
  const warnings = frames.warnings.filter(({ code }) => code !== 'frames-are-walks');
  return withCorrection(
    { ...frames, coordinates, warnings, window: { ...box, cloud }, density: undefined },
    {
      name: 'ring',
      origin: 'measured',
      values: { x: exact(x), y: exact(y), radius: exact(radius) },
      description: `a ring of radius ${lengthText(radius, frames)} about (${rounded(x, 4)}, ${rounded(y, 4)}) was unrolled: x is along it, and y is the distance from its centre`,
    },
  );
}

/** The typical angle between the closest two particles of a frame. */
function closeAngle(frames: Frames, { x, y }: Ring): number {
  const least = pooledFrames(frames, 4000).map((points) => {
    const angles = new Float64Array(points.length / 2).map((_, k) =>
      Math.atan2(points[2 * k + 1] - y, points[2 * k] - x),
    );
    return angles.sort().reduce((gap, angle, k) => (k > 0 ? Math.min(gap, angle - angles[k - 1]) : gap), Infinity);
  });
  return median(least);
}
