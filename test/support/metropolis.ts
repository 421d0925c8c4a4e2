/** Equilibrium snapshots by Metropolis Monte Carlo, which shares nothing with the simulator and allows hard cores. */

import { createRandom } from '../../src/base/random.js';
import { framesFromArrays } from '../../src/frames/build/from-arrays.js';

/** The paper's screened-Coulomb potential, written out, in µm and kT. */
export const PAPER = { diameter: 1.58, screeningLength: 0.2084, charge: 4123 };
export const paperEnergy = (r) => (4123 ** 2 * 0.714e-3 * Math.exp((1.58 - r) / 0.2084)) / (1 + 0.79 / 0.2084) ** 2 / r;

/** Frames of points in a periodic square or cube, of a side that is at least three times the range. */
export function metropolis({
  energy,
  range,
  side,
  particles,
  frames,
  dimension = 2,
  sweeps = 3,
  step = range,
  seed = 1,
}) {
  const random = createRandom(seed, 'metropolis');
  const across = Math.floor(side / range);
  const cells = Array.from({ length: across ** dimension }, () => []);
  const cellOf = (point) => point.reduce((cell, x) => cell * across + Math.floor((x / side) * across), 0);
  const around = cells.map((_, cell) => {
    let near = [0];
    for (let axis = dimension - 1; axis >= 0; axis--) {
      const at = Math.floor(cell / across ** axis) % across;
      near = near.flatMap((prefix) => [-1, 0, 1].map((shift) => prefix * across + ((at + shift + across) % across)));
    }
    return near.map((each) => cells[each]);
  });
  const points = Array.from({ length: particles }, () =>
    Array.from({ length: dimension }, () => side * random.uniform()),
  );
  for (const [i, point] of points.entries()) cells[cellOf(point)].push(i);
  const energyOf = (i, point) => {
    let sum = 0;
    for (const cell of around[cellOf(point)]) {
      for (const j of cell) {
        let squared = 0;
        for (let axis = 0; axis < dimension; axis++) {
          const apart = Math.abs(point[axis] - points[j][axis]);
          squared += Math.min(apart, side - apart) ** 2;
        }
        if (j !== i && squared < range * range) sum += energy(Math.sqrt(squared));
      }
    }
    return sum;
  };
  const sweep = () => {
    for (let i = 0; i < particles; i++) {
      const moved = points[i].map((x) => (x + side + step * (2 * random.uniform() - 1)) % side);
      if (random.uniform() >= Math.exp(energyOf(i, points[i]) - energyOf(i, moved))) continue;
      const old = cells[cellOf(points[i])];
      old.splice(old.indexOf(i), 1);
      cells[cellOf(moved)].push(i);
      points[i] = moved;
    }
  };
  for (let n = 0; n < 20 * sweeps; n++) sweep();
  return Array.from({ length: frames }, () => {
    for (let n = 0; n < sweeps; n++) sweep();
    return [...points];
  });
}

/** The paper's monolayer, in a square of 120 µm. */
export const monolayer = (frames, seed = 1) =>
  metropolis({ energy: paperEnergy, range: 5, side: 120, particles: 460, frames, seed });

/** As frames with an open window from the data's extent, after `change` has been applied to each point. */
export const open = (snapshots, change = (point) => point) =>
  framesFromArrays(
    snapshots.map((frame) => frame.map(change)),
    { lengthUnit: 'um' },
  );

export const periodic = (snapshots, side) =>
  framesFromArrays(snapshots, { window: snapshots[0][0].flatMap(() => [0, side]), periodic: true, lengthUnit: 'um' });

/** The RMS difference of a result's u(r) from the truth, and the share of its points within two error bars of it. */
export function accuracy({ potential: { r, u, error } }, truth, from = r[0], to = r.at(-1)) {
  if (r[0] > from) throw new Error(`u(r) starts at ${r[0]}, not by ${from}`);
  const points = Array.from({ length: 100 }, (_, k) => {
    const at = from + ((to - from) * k) / 99;
    const i = Math.min(
      r.findLastIndex((x) => x <= at),
      r.length - 2,
    );
    const t = Math.min(1, (at - r[i]) / (r[i + 1] - r[i]));
    return { miss: u[i] + t * (u[i + 1] - u[i]) - truth(at), error: error[i] };
  });
  return {
    rms: Math.sqrt(points.reduce((sum, { miss }) => sum + miss ** 2, 0) / points.length),
    covered: points.filter(({ miss, error }) => Math.abs(miss) <= 2 * error).length / points.length,
    worst: Math.max(...points.map(({ miss, error }) => Math.abs(miss) / error)),
  };
}

/** How many error bars an estimate is from a value. */
export const pull = ({ value, error }, truth) => Math.abs(value - truth) / error;
export const codes = (result) => result.warnings.map(({ code }) => code);
