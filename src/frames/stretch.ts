import { allocate, type Frames } from './frames.js';
import type { Window } from './window.js';

/** The frames with each axis multiplied by its factor. */
export function stretchFrames(frames: Frames, factors: number[]): Frames {
  const { coordinates: original, dimension } = frames;
  const coordinates = allocate(Float64Array, original.length);
  for (let axis = 0; axis < dimension; axis++) {
    for (let at = axis; at < original.length; at += dimension) coordinates[at] = original[at] * factors[axis];
  }
  const stretch = ({ origin, size, periodic, tilt }: Window): Window => ({
    origin: origin.map((value, axis) => value * factors[axis]),
    size: size.map((value, axis) => value * factors[axis]),
    periodic,
    ...(tilt && { tilt: [tilt[0] * factors[0], tilt[1] * factors[0], tilt[2] * factors[1]] }),
  });
  return { ...frames, coordinates, window: stretch(frames.window), windows: frames.windows?.map(stretch) };
}
