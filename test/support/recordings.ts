/** Ideal gases as a camera records them, made without the product's simulator. */
import { createRandom } from '../../src/base/random.js';
import { framesFromArrays } from '../../src/frames/build/from-arrays.js';

export const asFrames = (snapshots, options = {}) => framesFromArrays(snapshots, options);

/** Independent frames. `place(random, frame)` gives one position. */
export function snapshots({ frames, particles, seed = 1 }, place) {
  const random = createRandom(seed);
  return Array.from({ length: frames }, (_, frame) => Array.from({ length: particles }, () => place(random, frame)));
}

/** Free particles in a periodic box, whose steps have this standard deviation on each axis. */
export function freeVideo({ sides, particles, frames, step, drift = [0, 0, 0], seed = 1 }) {
  const { uniform, normal } = createRandom(seed);
  let points = Array.from({ length: particles }, () => sides.map((side) => side * uniform()));
  return Array.from({ length: frames }, () => {
    points = points.map((point) => point.map((x, a) => (x + drift[a] + step * normal() + sides[a]) % sides[a]));
    return points;
  });
}

/** As a locator does: of two points closer than `distance`, the later is dropped. */
export const separated = (points, distance) =>
  points.filter(([x, y], k) => !points.some(([u, v], j) => j < k && (x - u) ** 2 + (y - v) ** 2 < distance ** 2));
