import type { TestParticles } from '../test-particles.js';
import type { Wall } from '../weighting.js';
import type { PackedTerm } from './terms/list.js';

export interface ConditionWork {
  terms: PackedTerm[];
  /** The room for each kind of condition: a multiple of 4, past the features and the further gradient fields. */
  stride: number;
  /** These three have `stride` entries. */
  coefficients: Float64Array;
  isotropy: Float64Array;
  rarity: Float64Array;
  /** The least chance that a particle enters the matrices. */
  leastShare: number;
  orders: number[];
  walls: Record<'moves' | 'gradients' | 'temperatures', Wall[]>;
  /** Trial points for each particle, the side of their cube, and whether the positions are noisy: moves are then seeded by index and graded. */
  moves: { count: number; step: number; salt: number; noisy: boolean };
  /** [cell][gradient conditions, then move conditions] and [cell]. */
  values: Float64Array;
  weights: Float64Array;
  /** For each task, the response and then the products, each as the lower triangle of a square of 2 × `stride`. */
  matrices: Float64Array;
}

export function sumConditions(particles: TestParticles, work: ConditionWork): void {
  const { terms, stride, orders, walls, moves } = work;
  const { kernel, task } = particles;
  let size = 0;
  const list = terms.flatMap((term) => {
    size += term.size;
    return [term.kind, size - term.size, particles.share(term.data)];
  });
  kernel.useFeatures(
    particles.share([terms.length, ...list]),
    particles.share(work.coefficients),
    size,
    stride,
    Math.ceil(moves.count) + 1,
    particles.allot(kernel.featureBytes(stride, Math.ceil(moves.count) + 1)),
  );
  kernel.useGradients(
    particles.shareWalls(walls.gradients),
    particles.share(work.isotropy),
    particles.share(orders),
    orders.length,
    particles.shareWalls(walls.temperatures),
  );
  kernel.useMoves(particles.shareWalls(walls.moves), moves.count, moves.step, moves.salt);
  const square = 4 * stride * stride;
  const matrices = particles.allot(16 * square);
  particles.doubles(matrices, 2 * square).fill(0);
  kernel.useProducts(particles.share(work.rarity), work.leastShare, matrices, matrices + 8 * square);
  const tallies = [particles.tally(work.values, 2 * stride), particles.tally(work.weights, 1)];
  particles.forEachFrame(
    (frame) =>
      kernel.sumConditions(moves.noisy ? task.frames.offsets[frame] : -1, tallies[0].address, tallies[1].address),
    tallies,
  );
  work.matrices.set(particles.doubles(matrices, 2 * square), 2 * square * task.index);
}
