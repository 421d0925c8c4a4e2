/**
 * Gives each frame its own window where the view moves, as it does after drift is subtracted. The union of all the views
 * would be too large: particles at the true edge would seem to lack neighbours, which looks like an attraction.
 */
import { percent, sum } from '../../base/numbers.js';
import { lengthText } from '../../base/units.js';
import { type Frames, frameCount, isSimulated, positionCount } from '../frames.js';
import type { Positions } from '../window/density-map.js';
import { findCloud } from '../window/find-cloud.js';
import { findOutline } from '../window/find-outline.js';
import { findView } from '../window/find-view.js';
import type { Outline } from '../window/outline.js';
import { shiftShape } from '../window/shape.js';
import type { Window } from '../window/window.js';
import { withCorrection } from './record.js';

/** The positions from which the shape of the view is found. */
const POSITIONS = 200_000;

export function followView(frames: Frames): Frames {
  const { window, source } = frames;
  if (frames.windows || window.tilt || isSimulated(frames)) return frames;
  const view = findView(frames, window);
  if (!view) return frames;
  const boxes = view.boxes.map(
    (bounds): Window => ({
      origin: window.origin.map((_, axis) => bounds[2 * axis]),
      size: window.size.map((_, axis) => bounds[2 * axis + 1] - bounds[2 * axis]),
      periodic: window.periodic,
    }),
  );
  const size = window.size.map((_, axis) => sum(boxes.map((box) => box.size[axis])) / boxes.length);
  const mean: Window = { origin: size.map(() => 0), size, periodic: window.periodic };
  const shifts = boxes.map((box) => size.map((side, axis) => box.origin[axis] + (box.size[axis] - side) / 2));
  const seen = seenFromView(frames, shifts);
  const cloud = findCloud(seen, mean);
  // Particles that thin out towards an edge that moves are a cloud that moves.
  if (view.axes.some((axis) => cloud?.fades[2 * axis] || cloud?.fades[2 * axis + 1])) return frames;

  const given = source?.windowFrom === 'option';
  const outline = given ? undefined : findOutline(seen, mean);
  const windows = boxes.map((box, frame): Window => {
    const shift = shifts[frame];
    const own = given ? window.outline && { ...window.outline } : outline && shifted(outline, shift);
    const thinning = !given && cloud && { ...cloud, bulk: cloud.bulk.map((bound, face) => bound + shift[face >> 1]) };
    return { ...box, ...(own && { outline: own }), ...(thinning && { cloud: thinning }) };
  });

  const travels = view.axes.map((axis) => {
    const ranges = [0, 1].map((side) => rangeOf(view.boxes.map((bounds) => bounds[2 * axis + side])));
    return { name: 'xyz'[axis], travel: Math.max(...ranges) };
  });
  const distances = travels.map(({ name, travel }) => `${lengthText(travel, frames)} along ${name}`).join(' and ');
  const share = size.reduce((all, side, axis) => (all * side) / window.size[axis], 1);
  return withCorrection(
    { ...frames, window: windows[0], windows },
    {
      name: 'moving-view',
      origin: 'measured',
      values: Object.fromEntries(travels.map(({ name, travel }) => [name, { value: travel, error: 0 }])),
      description: `a view that moves by ${distances}`,
    },
    {
      code: 'moving-view',
      message:
        `The edges of the view move by ${distances}, as they do after drift is subtracted, so a frame covers only ${percent(share)} of the whole window. ` +
        'Each frame was given its own window, and no data were dropped. Uniform drift changes no distance within a frame, so there is no need to subtract it. --fixed-view turns this off.',
    },
  );
}

/** Some of the frames, each moved back by its shift. */
function seenFromView(frames: Frames, shifts: number[][]): Positions {
  const { coordinates: all, dimension } = frames;
  const stride = Math.ceil(positionCount(frames) / POSITIONS);
  const chosen = Array.from({ length: Math.ceil(frameCount(frames) / stride) }, (_, k) => k * stride);
  const offsets = new Uint32Array(chosen.length + 1);
  for (const [k, frame] of chosen.entries())
    offsets[k + 1] = offsets[k] + frames.offsets[frame + 1] - frames.offsets[frame];
  const coordinates = new Float64Array(offsets[chosen.length] * dimension);
  for (const [k, frame] of chosen.entries()) {
    const own = all.subarray(frames.offsets[frame] * dimension, frames.offsets[frame + 1] * dimension);
    for (let at = 0; at < own.length; at++)
      coordinates[offsets[k] * dimension + at] = own[at] - shifts[frame][at % dimension];
  }
  return { coordinates, dimension, offsets };
}

function shifted({ edge, holes, doubt }: Outline, shift: number[]): Outline {
  return { ...(edge && { edge: shiftShape(edge, shift) }), holes: holes.map((hole) => shiftShape(hole, shift)), doubt };
}

function rangeOf(values: number[]): number {
  const sorted = Float64Array.from(values).sort();
  return sorted[sorted.length - 1] - sorted[0];
}
