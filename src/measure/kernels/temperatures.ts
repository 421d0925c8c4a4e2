import type { ForceTable } from '../force-table.js';
import { NET, netForce, powerBelow } from '../net-force.js';
import type { Ramp, TestParticles } from '../test-particles.js';

/** The sums of one cell. `virial` has an entry per axis; `hyper` a numerator and a denominator per order and axis. */
export const CELL = { particles: 0, virial: 1, pairSquares: 4, hyper: 5 } as const;

/** The sums of one tile of one frame: Σw, the numerator and denominator of T_conF, the latter without ∇w, and the virial. */
export const FRAME = { particles: 0, squares: 1, stiffness: 2, bareStiffness: 3, virial: 4, size: 5 } as const;

export const cellSize = (orders: number, dimension: number): number => CELL.hyper + 2 * orders * dimension;

export interface TemperatureWork {
  dimension: number;
  force: ForceTable;
  orders: Float64Array;
  /** These weight the temperatures by the distance to each neighbour. The pressure needs every close pair. */
  cores: Ramp[];
  cells: Float64Array;
  frames: Float64Array;
}

const net = new Float64Array(NET.size);

/** Applies each ramp to the current particle's weight. False if that makes it zero. */
export function fadeByCores(particles: TestParticles, cores: Ramp[]): boolean {
  for (let i = 0; i < cores.length; i++) if (!particles.fadeByNeighbours(cores[i])) return false;
  return true;
}

/**
 * With B_a = w sign(F_a)|F_a|^s, the temperature T_h^(s) = ⟨B·F⟩/⟨−∇·B⟩ has
 *
 *     numerator    w |F_a|^(s+1)
 *     denominator  w |F_a|^(s−1) (s K_a − F_a ∂_a ln w)
 */
export function sumTemperatures(
  particles: TestParticles,
  work: TemperatureWork,
  firstCell: number,
  firstRow: number,
): void {
  const { dimension, force, orders, cores, cells, frames } = work;
  const { weight } = particles;
  const size = cellSize(orders.length, dimension);
  while (particles.next()) {
    netForce(particles, force, net);
    const cell = (firstCell + particles.tile) * size;
    const row = (firstRow + particles.tile) * FRAME.size;
    cells[cell + CELL.particles] += weight[0];
    frames[row + FRAME.virial] += weight[0] * (net[NET.virial] + net[NET.virial + 1] + net[NET.virial + 2]);
    for (let axis = 0; axis < dimension; axis++) cells[cell + CELL.virial + axis] += weight[0] * net[NET.virial + axis];
    if (!fadeByCores(particles, cores)) continue;

    const w = weight[0];

    frames[row + FRAME.particles] += w;
    if (net[NET.pairSquares] === 0) continue;
    cells[cell + CELL.pairSquares] += w * net[NET.pairSquares];
    for (let axis = 0; axis < dimension; axis++) {
      const f = net[NET.force + axis];
      const stiffness = net[NET.stiffness + axis];
      const drift = f * weight[1 + axis];
      frames[row + FRAME.squares] += w * f * f;
      frames[row + FRAME.stiffness] += w * (stiffness - drift);
      frames[row + FRAME.bareStiffness] += w * stiffness;
      for (let o = 0; o < orders.length; o++) {
        const power = w * powerBelow(Math.abs(f), orders[o]);
        const at = cell + CELL.hyper + 2 * (o * dimension + axis);
        cells[at] += power * f * f;
        cells[at + 1] += power * (orders[o] * stiffness - drift);
      }
    }
  }
}
