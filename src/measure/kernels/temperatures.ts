import type { ForceTable } from '../force-table.js';
import type { TestParticles } from '../test-particles.js';
import type { Taper } from '../weighting.js';
import { type PackedEnergy, useEnergy } from './features.js';

/** The sums of one cell. `virial` has an entry per axis; `hyper` a numerator and a denominator per order and axis. */
export const CELL = { particles: 0, virial: 1, pairSquares: 4, hyper: 5 } as const;

/** The sums of one tile of one frame: Σw, the numerator and denominator of T_conF, the latter without ∇w, and the virial. */
export const FRAME = { particles: 0, squares: 1, stiffness: 2, bareStiffness: 3, virial: 4, size: 5 } as const;

export const cellSize = (orders: number, dimension: number): number => CELL.hyper + 2 * orders * dimension;

export interface TemperatureWork {
  dimension: number;
  forces: ForceTable[];
  /** Every term but the pair force. */
  nuisance: PackedEnergy;
  orders: Float64Array;
  /** These weight the temperatures by the distance to each neighbour. The pressure needs every close pair. */
  tapers: Taper[];
  cells: Float64Array;
  frames: Float64Array;
}

export function sumTemperatures(particles: TestParticles, work: TemperatureWork): void {
  const { dimension, forces, orders, tapers } = work;
  particles.useForces(forces);
  useEnergy(particles, work.nuisance, 1);
  const powers = particles.share(orders);
  const ramps = particles.shareTapers(tapers);
  const cells = particles.tally(work.cells, cellSize(orders.length, dimension));
  const rows = particles.tally(work.frames, FRAME.size);
  particles.forEachFrame(
    (frame) => {
      particles.kernel.sumTemperatures(powers, orders.length, ramps, cells.address, rows.address);
      rows.moveTo(frame);
    },
    [cells],
  );
}
