import { createRandom } from '../../src/base/random.js';
import { framesFromArrays } from '../../src/frames/build/from-arrays.js';
import { paperEnergy } from './metropolis.js';

/** Points scattered evenly over a box with these sides. `particles` may be a function of the frame. */
export function idealGas({ sides, particles, frames, periodic = false, seed = 1 }) {
  const { uniform } = createRandom(seed);
  const points = Array.from({ length: frames }, (_, frame) =>
    Array.from({ length: particles.call ? particles(frame) : particles }, () => sides.map((side) => side * uniform())),
  );
  return framesFromArrays(points, { window: sides.flatMap((side) => [0, side]), periodic, lengthUnit: 'um' });
}

/** Metropolis Monte Carlo in a periodic cube: equilibrium positions that owe nothing to the code under test. */
export function metropolis({ energy, cutoff, side, dimension = 2, particles, frames, sweeps = 3, seed = 1 }) {
  const { uniform } = createRandom(seed);
  const points = Array.from({ length: particles }, () => Array.from({ length: dimension }, () => side * uniform()));
  const energyAt = (i, at) => {
    let sum = 0;
    for (let j = 0; j < particles; j++) {
      let square = 0;
      for (let axis = 0; axis < dimension; axis++) {
        const gap = Math.abs(points[j][axis] - at[axis]);
        square += Math.min(gap, side - gap) ** 2;
      }
      if (square < cutoff ** 2 && j !== i) sum += energy(Math.sqrt(square));
    }
    return sum;
  };
  const sweep = () => {
    for (let i = 0; i < particles; i++) {
      const trial = points[i].map(() => side * uniform());
      if (Math.log(uniform()) < energyAt(i, points[i]) - energyAt(i, trial)) points[i] = trial;
    }
  };
  for (let n = 0; n < 50; n++) sweep();
  return Array.from({ length: frames }, () => {
    for (let n = 0; n < sweeps; n++) sweep();
    return [...points];
  });
}

/** A wall with a well 0.30 kT deep at 2.35 µm. */
export const wellEnergy = (r) =>
  6 * Math.exp(-(r / 1.58 - 1) / 0.09) - 0.33 * Math.exp(-(((r / 1.58 - 1.47) / 0.2) ** 2));

/** A monolayer of 100 particles at the paper's density. */
export function monolayer({ energy = paperEnergy, frames = 300, periodic = true, seed = 1 } = {}) {
  const points = metropolis({ energy, cutoff: 6, side: 56, particles: 100, frames, seed });
  return framesFromArrays(points, { window: [0, 56, 0, 56], periodic, lengthUnit: 'um' });
}

export const rootMeanSquare = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);
