import { dot } from '../../../search/algebra.js';
import { type Frames, frameCount, windowOf } from '../../frames/frames.js';
import { heightsOf, reciprocalVectors } from '../../frames/window.js';
import type { Surveyed } from '../../measure/weights.js';
import type { Exclusions } from '../result.js';

const MOST_SHOWN = 2000;

/** What was left out, with a picture of the middle frame. `frames` are as they were read, before any change of aspect. */
export function exclusionsOf(
  frames: Frames,
  { survey, flags, regions = [] }: Surveyed,
  margin: number,
  stuck: number[][],
): Exclusions {
  const { dimension, coordinates, offsets } = frames;
  const frame = frameCount(frames) >> 1;
  const window = windowOf(frames, frame);
  const [heights, reciprocal] = [heightsOf(window), reciprocalVectors(window)];
  const snapshot: Exclusions['snapshot'] = { x: [], y: [], role: [] };
  const stride = Math.ceil((offsets[frame + 1] - offsets[frame]) / MOST_SHOWN);
  for (let position = offsets[frame]; position < offsets[frame + 1]; position += stride) {
    const point = Array.from(coordinates.subarray(position * dimension, (position + 1) * dimension));
    const inside = point.map((value, axis) => value - window.origin[axis]);
    const atEdge = heights.some((height, axis) => {
      return !window.periodic[axis] && (0.5 - Math.abs(dot(inside, reciprocal[axis]) - 0.5)) * height < margin;
    });
    const nearRegion = regions.some((box) => {
      return (
        Math.hypot(...point.map((value, axis) => Math.max(0, box[2 * axis] - value, value - box[2 * axis + 1]))) <
        margin
      );
    });
    snapshot.x.push(point[0] + 0);
    snapshot.y.push(point[1] + 0);
    snapshot.role.push(flags?.[position] || nearRegion ? 'excluded' : atEdge ? 'edge' : 'test');
  }
  const { closePairs } = survey;
  return {
    margin: window.periodic.every(Boolean) ? 0 : margin,
    ...(closePairs && { closePairs: { distance: closePairs.distance, count: closePairs.count } }),
    stuck,
    regions,
    snapshot,
  };
}
