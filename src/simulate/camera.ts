import type { Random } from '../base/random.js';
import type { Window } from '../frames/window/window.js';
import { type Box, particleCount, wrapped } from './box.js';

/** What stands between the particles and the file. Every array has one entry per dimension. */
export interface Camera {
  /** The size of the picture, which looks at the middle of the box. Without it, the whole periodic box is seen. */
  fieldOfView?: number[];
  /** The axes along which that picture spans the whole periodic box. */
  periodic?: boolean[];
  /** The standard deviation of the localisation error. */
  noise: number[];
  /** How long the shutter is open, as a share of the time between frames. */
  exposure: number;
  /** In a stack that is scanned along z: D over the speed of the scan. */
  scanDelay?: number;
  /** The apparent length of a unit length. */
  scale: number[];
  /** How far the sample moves from one frame to the next. */
  drift?: number[];
  /** The chance that a particle is not detected in a frame. */
  missed: number;
  /** The chance that a particle is detected twice in a frame. */
  twins: number;
  /** A false twin lies at a uniformly random distance below this. */
  twinDistance: number;
}

/** One frame as the camera saw it. */
export interface Picture {
  coordinates: Float64Array;
  tracks: Int32Array;
  types?: Uint16Array;
}

/** The window that holds every picture of a box of this size. */
export function windowSeen({ fieldOfView, periodic, scale }: Camera, size: number[]): Window {
  return {
    origin: size.map(() => 0),
    size: fieldOfView ?? size.map((side, axis) => side * scale[axis]),
    periodic: periodic ?? size.map(() => !fieldOfView),
  };
}

/** Whether particle i truly lies in the field of view. */
export function inView({ fieldOfView, scale }: Camera, { size, coordinates }: Box, i: number): boolean {
  return (fieldOfView ?? []).every((side, axis) => {
    return Math.abs(coordinates[i * size.length + axis] - size[axis] / 2) * scale[axis] < side / 2;
  });
}

export function randomDirection(dimension: number, random: Random): number[] {
  const vector = Array.from({ length: dimension }, () => random.normal());
  const length = Math.hypot(...vector);
  return vector.map((component) => component / length);
}

/** Returns a function that takes a picture of the box as it then is. Each false twin gets a track of its own. */
export function aimCamera(camera: Camera, box: Box, random: Random): () => Picture {
  const { noise, scale, drift, missed, twins, twinDistance } = camera;
  const { size } = box;
  const d = size.length;
  const count = particleCount(box);
  const view = windowSeen(camera, size).size;
  const whole = size.map((side, axis) => side * scale[axis]);
  const coordinates = new Float64Array((twins ? 2 : 1) * count * d);
  const tracks = new Int32Array(coordinates.length / d);
  const types = box.types && new Uint16Array(tracks.length);
  let seen = 0;
  let nextTrack = count;
  let drifted = size.map(() => 0);

  const detect = (i: number, track: number, offset?: number[]): void => {
    let inside = true;
    for (let axis = 0; axis < d; axis++) {
      const error = (offset?.[axis] ?? 0) + (noise[axis] && noise[axis] * random.normal());
      const apparent = wrapped((box.coordinates[i * d + axis] + drifted[axis] + error) * scale[axis], whole[axis]);
      const x = apparent - (whole[axis] - view[axis]) / 2;
      coordinates[seen * d + axis] = x;
      inside &&= x >= 0 && x < view[axis];
    }
    if (types && box.types) types[seen] = box.types[i];
    if (inside) tracks[seen++] = track;
  };

  return () => {
    seen = 0;
    for (let i = 0; i < count; i++) {
      if (missed && random.uniform() < missed) continue;
      detect(i, i);
      if (twins && random.uniform() < twins) {
        const distance = twinDistance * random.uniform();
        const offset = randomDirection(d, random).map((component) => component * distance);
        detect(i, nextTrack++, offset);
      }
    }
    if (drift) drifted = drifted.map((shift, axis) => (shift + drift[axis]) % size[axis]);
    return { coordinates: coordinates.slice(0, seen * d), tracks: tracks.slice(0, seen), types: types?.slice(0, seen) };
  };
}
