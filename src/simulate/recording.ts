/** What happens to the pictures after the camera: in the focal plane, the locator, a converter and the user's script. */
import type { Random } from '../base/random.js';
import { PointGrid } from '../frames/neighbours/point-grid.js';
import type { Window } from '../frames/window/window.js';
import type { Picture } from './camera.js';

export interface Recording {
  /** Only a slab of this depth about the middle of z is seen, in projection. */
  section?: number;
  /** Of two positions closer than this, the later is dropped. */
  separation?: number;
  /** The share of the frames that are a copy of the one before, and the noise that is added to each copy. */
  repeats?: { share: number; noise: number };
  /** The drift in a frame that is subtracted, and the number of frames over which it adds up. */
  subtracted?: { drift: number[]; frames: number };
}

/** The window that holds every recorded picture of this view, with its corner still at the origin. */
export function windowRecorded({ section, subtracted }: Recording, view: Window): Window {
  const axes = section ? 2 : view.size.length;
  const travel = (axis: number): number =>
    subtracted ? Math.abs(subtracted.drift[axis]) * (subtracted.frames - 1) : 0;
  return {
    origin: view.origin.slice(0, axes),
    size: view.size.slice(0, axes).map((side, axis) => side + travel(axis)),
    periodic: view.periodic.slice(0, axes),
  };
}

/** Returns what records each picture of the view in turn. */
export function recorderOf(recording: Recording, view: Window, random: Random): (picture: Picture) => Picture {
  const { section, separation, repeats, subtracted } = recording;
  const window = windowRecorded({ section }, view);
  const whole = windowRecorded(recording, view);
  const dimension = window.size.length;
  let [frame, last]: [number, Picture | undefined] = [0, undefined];
  return (taken) => {
    let picture = taken;
    if (section) {
      const inSlab = (k: number): boolean => Math.abs(taken.coordinates[3 * k + 2] - view.size[2] / 2) < section / 2;
      picture = filtered(taken, 3, 2, inSlab);
    }
    if (separation) picture = separated(picture, window, separation);
    if (repeats && last && Math.floor((frame + 1) * repeats.share) > Math.floor(frame * repeats.share)) {
      const shaken = (x: number, at: number): number =>
        Math.max(0, Math.min(x + repeats.noise * random.normal(), whole.size[at % dimension]));
      picture = { ...last, coordinates: last.coordinates.map(shaken) };
    } else {
      if (subtracted) {
        const shifts = subtracted.drift.map((step) => Math.max(0, step) * (subtracted.frames - 1) - step * frame);
        picture = { ...picture, coordinates: picture.coordinates.map((x, at) => x + shifts[at % dimension]) };
      }
      last = picture;
    }
    frame++;
    return picture;
  };
}

function separated(picture: Picture, window: Window, separation: number): Picture {
  const { coordinates, tracks } = picture;
  const grid = new PointGrid(coordinates, 0, tracks.length, window, separation);
  return filtered(picture, window.size.length, window.size.length, (k) => {
    const found = new Map<number, number>();
    grid.nearest(coordinates, k, separation, found);
    return [...found.keys()].every((other) => other >= k);
  });
}

/** The positions that are kept, with the first `axes` of their coordinates. */
function filtered(picture: Picture, dimension: number, axes: number, keeps: (k: number) => boolean): Picture {
  const { coordinates, tracks, types } = picture;
  const kept = [...tracks.keys()].filter(keeps);
  return {
    coordinates: new Float64Array(axes * kept.length).map(
      (_, at) => coordinates[kept[Math.floor(at / axes)] * dimension + (at % axes)],
    ),
    tracks: Int32Array.from(kept, (k) => tracks[k]),
    types: types && Uint16Array.from(kept, (k) => types[k]),
  };
}
