import { createRandom } from '../../src/base/random.js';

/**
 * Independent snapshots of a few particles, exactly from their Boltzmann distribution. Each is drawn by `place`, as the
 * external field alone would put it, and the set is kept with the chance exp(−energy), which must not exceed 1.
 */
export function exactFrames({ particles, frames, place, energy, seed = 1 }) {
  const random = createRandom(seed);
  const kept = [];
  while (kept.length < frames) {
    const points = Array.from({ length: particles }, (_, i) => place(random, i));
    if (Math.log(random.uniform()) < -energy(points)) kept.push(points);
  }
  return kept;
}

/** The vector between two points, the short way round a periodic box if it has a `side`. */
export const between = (a, b, side) =>
  a.map((x, axis) => x - b[axis] - (side ? side * Math.round((x - b[axis]) / side) : 0));

/** The sum of `u(r, i, j, vector)` over all pairs. */
export const overPairs = (u, side) => (points) => {
  let sum = 0;
  for (let i = 0; i < points.length; i++) {
    for (let j = 0; j < i; j++) {
      const vector = between(points[i], points[j], side);
      sum += u(Math.hypot(...vector), i, j, vector);
    }
  }
  return sum;
};

export const evenlyIn =
  (side, dimension = 2) =>
  (random) =>
    Array.from({ length: dimension }, () => side * random.uniform());

export const softWall = (r) => (20 * Math.exp(-(r - 1) / 0.25)) / r;

/** The RMS of the error of a curve between two distances, and of that error over its band. */
export function misses({ r, error }, values, truth, [from, to]) {
  const inside = [...r.keys()].filter((i) => r[i] >= from && r[i] <= to);
  const size = (of) => Math.sqrt(inside.reduce((sum, i) => sum + of(i) ** 2, 0) / inside.length);
  return {
    rms: size((i) => values[i] - truth(r[i])),
    pull: size((i) => (values[i] - truth(r[i])) / Math.hypot(error[i], 0.003)),
  };
}
