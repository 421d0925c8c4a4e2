import { createRandom } from '../../src/base/random.js';

/** Frames from an array of frames, each an array of points. A point may carry a `track` and a `type`. */
export function framesOf(points, size, extra = {}) {
  const all = points.flat();
  const offsets = new Uint32Array(points.length + 1);
  points.forEach((frame, index) => {
    offsets[index + 1] = offsets[index] + frame.length;
  });
  const { periodic = false, tilt, ...rest } = extra;
  return {
    dimension: size.length,
    lengthUnit: 'um',
    coordinates: Float64Array.from(all.flat()),
    offsets,
    labels: Float64Array.from(points.keys()),
    window: { origin: size.map(() => 0), size, periodic: size.map(() => periodic), ...(tilt && { tilt }) },
    ...(all[0]?.track !== undefined && { tracks: Int32Array.from(all, (point) => point.track) }),
    warnings: [],
    ...rest,
  };
}

export const wrap = (x, side) => x - side * Math.floor(x / side);

/**
 * Random walks in a periodic box, with `step` the RMS on each axis; independent frames without it.
 * `still(particle, frame)` holds a particle in place, and `start(particle)` may place it.
 */
export function walks({ size, particles, frames, step = 1e4, noise = 0, missed = 0, seed = 1, still, start }) {
  const random = createRandom(seed, 'walks');
  let now = Array.from({ length: particles }, (_, i) => start?.(i) ?? size.map((side) => side * random.uniform()));
  return Array.from({ length: frames }, (_, frame) => {
    now = now.map((point, i) => (still?.(i, frame) ? point : point.map((x) => x + step * random.normal())));
    const seen = now.map((point, track) => {
      const place = point.map((x, axis) => wrap(x + noise * random.normal(), size[axis]));
      return Object.assign(place, { track });
    });
    return seen.filter(() => random.uniform() >= missed);
  });
}

/** The sites of a triangular lattice with spacing `a`, each rattling by `rattle` on each axis, independently. */
export function crystal({ columns, rows, a, rattle, frames, seed = 1 }) {
  const size = [columns * a, (rows * a * Math.sqrt(3)) / 2];
  const start = (i) => {
    const row = Math.floor(i / columns);
    return [((i % columns) + 0.25 + (row % 2) / 2) * a, ((row + 0.7) * size[1]) / rows];
  };
  return {
    size,
    points: walks({ size, particles: columns * rows, frames, noise: rattle, seed, start, still: () => true }),
  };
}

/** The same sample in another unit, from another origin, with x and y swapped and the rows reversed. */
export function disguised(points, size, scale, shift) {
  const swap = ([x, y, ...z]) => [y, x, ...z].map((value) => value * scale);
  const moved = points.map((frame) => {
    const place = (point) => swap(point).map((x) => x + shift);
    return frame.map((point) => Object.assign(place(point), { track: point.track })).reverse();
  });
  const frames = framesOf(moved, swap(size));
  frames.window.origin.fill(shift);
  return frames;
}
