import { product } from '../../base/numbers.js';
import { allocate, type Frames } from '../frames.js';
import { stretchShape } from '../window/shape.js';
import type { Window } from '../window/window.js';

/** The frames with each axis multiplied by its factor. */
export function stretchFrames(frames: Frames, factors: number[]): Frames {
  const { coordinates: original, dimension } = frames;
  const coordinates = allocate(Float64Array, original.length);
  for (let axis = 0; axis < dimension; axis++) {
    for (let at = axis; at < original.length; at += dimension) coordinates[at] = original[at] * factors[axis];
  }
  return { ...stretchedView(frames, factors), coordinates, distortion: undefined };
}

/** The same for a pass alone, with no copy of the coordinates. */
export function stretchedView(frames: Frames, factors: number[]): Frames {
  const growth = product(factors);
  const stretch = ({ origin, size, periodic, tilt, outline, cloud }: Window): Window => ({
    origin: origin.map((value, axis) => value * factors[axis]),
    size: size.map((value, axis) => value * factors[axis]),
    periodic,
    ...(tilt && { tilt: [tilt[0] * factors[0], tilt[1] * factors[0], tilt[2] * factors[1]] }),
    ...(outline && {
      outline: {
        ...outline,
        ...(outline.edge && { edge: stretchShape(outline.edge, factors) }),
        holes: outline.holes.map((hole) => stretchShape(hole, factors)),
      },
    }),
    ...(cloud && {
      cloud: { ...cloud, bulk: cloud.bulk.map((bound, i) => bound * factors[i >> 1]), volume: cloud.volume * growth },
    }),
  });
  const density = frames.density && frames.density / growth;
  return {
    ...frames,
    distortion: { factors },
    density,
    window: stretch(frames.window),
    windows: frames.windows?.map(stretch),
  };
}
