import { dot } from '../../../search/algebra.js';
import { type Frames, frameCount, windowOf } from '../../frames/frames.js';
import { depthInView } from '../../frames/window/outline.js';
import { depthIn, type Region, type Shape, stretchRegion } from '../../frames/window/shape.js';
import { blindFaces, heightsOf, reciprocalVectors } from '../../frames/window/window.js';
import type { Sample } from '../../measure/sample.js';
import type { Exclusions } from '../result.js';

/** More dots would run together in the picture, and would swell every saved result and report. */
const MOST_SHOWN = 2000;

/** What was left out, with a picture of one frame. `frames` are as they were read, before any change of aspect. */
export function exclusionsOf(
  frames: Frames,
  { survey, flags, regions: stretched = [], frames: corrected }: Sample,
  margin: number,
  stuck: number[][],
): Exclusions {
  const { dimension, coordinates, offsets } = frames;
  // The picture is drawn in the result's window, which is the first.
  const frame = frames.windows ? 0 : frameCount(frames) >> 1;
  const window = windowOf(frames, frame);
  const [heights, reciprocal] = [heightsOf(window), reciprocalVectors(window)];
  const blind = blindFaces(window);
  const factors = frames.window.size.map((side, axis) => side / corrected.window.size[axis]);
  const regions = stretched.map((region) => stretchRegion(region, factors));
  const shapes = regions.filter((region): region is Shape => !Array.isArray(region));
  const snapshot: Exclusions['snapshot'] = { x: [], y: [], role: [] };
  const stride = Math.ceil((offsets[frame + 1] - offsets[frame]) / MOST_SHOWN);
  for (let position = offsets[frame]; position < offsets[frame + 1]; position += stride) {
    const point = Array.from(coordinates.subarray(position * dimension, (position + 1) * dimension));
    const inside = point.map((value, axis) => value - window.origin[axis]);
    const atFace = heights.some((height, axis) => {
      const depth = dot(inside, reciprocal[axis]) * height;
      return (blind[axis][0] && depth < margin) || (blind[axis][1] && height - depth < margin);
    });
    const atEdge = atFace || (window.outline && depthInView(window.outline, point[0], point[1]) < margin);
    const nearRegion = regions.some((region) => distanceTo(region, point) < margin);
    snapshot.x.push(point[0] + 0);
    snapshot.y.push(point[1] + 0);
    snapshot.role.push(flags?.[position] || nearRegion ? 'excluded' : atEdge ? 'edge' : 'test');
  }
  const { closePairs } = survey;
  return {
    margin: blind.flat().includes(true) ? margin : 0,
    ...(closePairs && { closePairs: { distance: closePairs.distance, count: closePairs.count } }),
    stuck,
    regions: regions.filter((region) => Array.isArray(region)),
    ...(shapes.length > 0 && { shapes }),
    snapshot,
  };
}

function distanceTo(region: Region, point: number[]): number {
  if (!Array.isArray(region)) return -depthIn(region, point[0], point[1]);
  return Math.hypot(...point.map((value, axis) => Math.max(0, region[2 * axis] - value, value - region[2 * axis + 1])));
}
