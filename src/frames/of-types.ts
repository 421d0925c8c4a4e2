/** Bare positions, parted and joined by type. Every frame is kept, even if it is left empty. */
import { allocate, type Frames, frameCount, positionCount } from './frames.js';

function bare({ dimension, labels, window, windows, lengthUnit, warnings }: Frames, positions: number): Frames {
  const [coordinates, offsets] = [
    allocate(Float64Array, dimension * positions),
    allocate(Uint32Array, labels.length + 1),
  ];
  return { dimension, coordinates, offsets, labels, window, windows, lengthUnit, warnings };
}

/** The positions of one type. */
export function ofType(frames: Frames, type: number): Frames {
  const { dimension, coordinates, offsets, types = new Uint16Array() } = frames;
  const own = bare(
    frames,
    types.reduce((count, each) => count + Number(each === type), 0),
  );
  for (let frame = 0, kept = 0; frame < frameCount(frames); frame++) {
    for (let position = offsets[frame]; position < offsets[frame + 1]; position++) {
      if (types[position] !== type) continue;
      for (let axis = 0; axis < dimension; axis++)
        own.coordinates[dimension * kept + axis] = coordinates[dimension * position + axis];
      kept++;
    }
    own.offsets[frame + 1] = kept;
  }
  return own;
}

/** Two sets of positions in the same frames, as types 0 and 1. */
export function asTwoTypes(first: Frames, second: Frames): Frames {
  const { dimension } = first;
  const both = bare(first, positionCount(first) + positionCount(second));
  const types = allocate(Uint16Array, positionCount(first) + positionCount(second));
  for (let frame = 0, kept = 0; frame < frameCount(first); frame++) {
    for (const [type, { coordinates, offsets }] of [first, second].entries()) {
      const [from, to] = [offsets[frame], offsets[frame + 1]];
      both.coordinates.set(coordinates.subarray(dimension * from, dimension * to), dimension * kept);
      types.fill(type, kept, kept + to - from);
      kept += to - from;
    }
    both.offsets[frame + 1] = kept;
  }
  return { ...both, types, typeNames: ['0', '1'] };
}
