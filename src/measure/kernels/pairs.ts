import type { TestParticles } from '../test-particles.js';
import { SUSPECT } from '../weighting.js';

export interface PairCounts {
  bins: number;
  binWidth: number;
  /** For each cell: the neighbours in each bin of distance, then the number of particles. Pairs count twice. */
  counts: Uint32Array;
}

export function countPairs(particles: TestParticles, { bins, binWidth, counts }: PairCounts): void {
  const tally = particles.tally(counts, bins + 1);
  particles.forEachFrame(() => particles.kernel.countPairs(bins, 1 / binWidth, tally.address), [tally]);
}

/** Marks every particle that has a neighbour within the pass's radius. */
export function flagClosePairs(particles: TestParticles, { flags }: { flags: Uint8Array }): void {
  particles.forEachFrame((frame) => {
    const first = particles.task.frames.offsets[frame];
    while (particles.next()) if (particles.count > 0) flags[first + particles.owners[particles.slot]] |= SUSPECT;
  });
}
