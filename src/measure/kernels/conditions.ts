import type { TestParticles } from '../test-particles.js';
import type { Taper } from '../weighting.js';
import { type PackedEnergy, useEnergy } from './features.js';

/** One trial move of a test particle: where it starts and ends, from the window's origin, and the chance that it is taken. */
export const HOP = { from: 0, to: 3, chance: 6, size: 7 } as const;

/** Those of frame f are numbered from `starts[f]`, with room up to `starts[f + 1]`. Room that is left over has no chance. */
export interface Hops {
  entries: Float32Array;
  starts: Uint32Array;
}

export interface ConditionWork {
  /** Its `stride` entries are the room for each kind of condition, past the features and the further gradient fields. */
  energy: PackedEnergy;
  /** These two have as many. */
  isotropy: Float64Array;
  rarity: Float64Array;
  /** The least chance that a particle enters the matrices. */
  leastShare: number;
  orders: number[];
  tapers: Record<'moves' | 'gradients' | 'temperatures', Taper[]>;
  /** Trial points for each particle, the side of their cube, and whether the positions are noisy: moves are then seeded by index and graded. */
  moves: { count: number; step: number; salt: number; noisy: boolean };
  /** A score test keeps these, and sums only the moves and their Jacobian. */
  hops?: Hops;
  /** [cell][gradient conditions, then move conditions] and [cell]. */
  values: Float64Array;
  weights: Float64Array;
  /** For each task, the Jacobian and then the products, each as the lower triangle of a square of 2 × `stride`. */
  matrices: Float64Array;
}

export function sumConditions(particles: TestParticles, work: ConditionWork): void {
  const { energy, orders, tapers, moves, hops } = work;
  const { kernel, task } = particles;
  const stride = energy.coefficients.length;
  useEnergy(particles, energy, Math.ceil(moves.count) + 1);
  kernel.useGradients(
    particles.shareTapers(tapers.gradients),
    particles.share(work.isotropy),
    particles.share(orders),
    orders.length,
    particles.shareTapers(tapers.temperatures),
  );
  const core = task.frames.gaps ? 0 : Math.min(...tapers.moves.flatMap(({ centre, inner }) => (centre ? [] : inner)));
  kernel.useMoves(particles.shareTapers(tapers.moves), core, moves.count, moves.step, moves.salt);
  const square = 4 * stride * stride;
  const matrices = particles.allot(16 * square);
  particles.doubles(matrices, 2 * square).fill(0);
  kernel.useProducts(particles.share(work.rarity), work.leastShare, matrices, hops ? 0 : matrices + 8 * square);
  const roomOf = (frame: number): number => (hops ? hops.starts[frame + 1] - hops.starts[frame] : 0);
  const most = hops?.starts.subarray(1).reduce((largest, _, frame) => Math.max(largest, roomOf(frame)), 0) ?? 0;
  const list = particles.allot(4 * HOP.size * most);
  const tallies = [particles.tally(work.values, 2 * stride), particles.tally(work.weights, 1)];
  particles.forEachFrame((frame) => {
    const first = moves.noisy ? task.frames.offsets[frame] : -1;
    const count = kernel.sumConditions(first, tallies[0].address, tallies[1].address, list, roomOf(frame));
    hops?.entries.set(new Float32Array(kernel.memory.buffer, list, HOP.size * count), HOP.size * hops.starts[frame]);
  }, tallies);
  work.matrices.set(particles.doubles(matrices, 2 * square), 2 * square * task.index);
}
