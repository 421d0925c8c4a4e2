/** Charged spheres of several types, from the textbook formula and sampled by Metropolis's rule. Lengths are in µm. */
import { createRandom } from '../../src/base/random.js';

export const SCREENING_LENGTH = 0.25;
export const SPHERES = { small: { diameter: 1, charge: 600 }, large: { diameter: 1.5, charge: 1500 } };
export const DIAMETERS = { small: 1, large: 1.5 };

const dressed = ({ diameter, charge }) =>
  (charge * Math.exp(diameter / 2 / SCREENING_LENGTH)) / (1 + diameter / 2 / SCREENING_LENGTH);

/** The DLVO energy of two types. */
export function energyOf(a, b) {
  const strength = 0.714e-3 * dressed(SPHERES[a]) * dressed(SPHERES[b]);
  return (r) => (strength * Math.exp(-r / SCREENING_LENGTH)) / r;
}

/** Beyond this every energy is below 10⁻⁴ kT. */
export const RANGE = 5;

/** Snapshots of x and y in a periodic square. `types` names the type of each particle. */
export function sampleMixture({ types, side, frames, sweeps = 4, seed = 1 }) {
  const random = createRandom(seed);
  const names = Object.keys(SPHERES);
  const kinds = types.map((name) => names.indexOf(name));
  const energies = names.map((a) => names.map((b) => energyOf(a, b)));
  const [xs, ys] = [0, 1].map(() => Float64Array.from(types, () => side * random.uniform()));
  const energyAt = (i, x, y) => {
    let sum = 0;
    for (let j = 0; j < xs.length; j++) {
      let dx = Math.abs(x - xs[j]);
      dx = Math.min(dx, side - dx);
      if (dx > RANGE || j === i) continue;
      let dy = Math.abs(y - ys[j]);
      dy = Math.min(dy, side - dy);
      if (dx * dx + dy * dy < RANGE * RANGE) sum += energies[kinds[i]][kinds[j]](Math.sqrt(dx * dx + dy * dy));
    }
    return sum;
  };
  const snapshot = (count) => {
    for (let move = 0; move < count * xs.length; move++) {
      const [i, x, y] = [move % xs.length, side * random.uniform(), side * random.uniform()];
      if (energyAt(i, x, y) - energyAt(i, xs[i], ys[i]) < -Math.log(random.uniform())) [xs[i], ys[i]] = [x, y];
    }
    return Array.from(xs, (x, i) => [x, ys[i]]);
  };
  snapshot(30);
  return Array.from({ length: frames }, () => snapshot(sweeps));
}

/** The columns that `framesFromArrays` takes. */
export function columnsOf(snapshots, types) {
  const [x, y] = [0, 1].map((axis) => snapshots.flatMap((points) => points.map((point) => point[axis])));
  return {
    x,
    y,
    frame: snapshots.flatMap((points, frame) => points.map(() => frame)),
    type: snapshots.flatMap(() => types),
  };
}
