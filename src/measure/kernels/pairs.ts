import { SUSPECT, type TestParticles } from '../test-particles.js';

export interface PairCounts {
  bins: number;
  binWidth: number;
  /** For each cell: the neighbours in each bin of distance, then the number of particles. Pairs count twice. */
  counts: Uint32Array;
}

export function countPairs(particles: TestParticles, { bins, binWidth, counts }: PairCounts, firstCell: number): void {
  const scale = 1 / binWidth;
  while (particles.next()) {
    const { r } = particles.neighbours;
    const at = (firstCell + particles.tile) * (bins + 1);
    for (let k = 0; k < particles.count; k++) counts[at + Math.min((r[k] * scale) | 0, bins - 1)]++;
    counts[at + bins]++;
  }
}

/** Marks every particle that has a neighbour within the pass's radius. */
export function flagClosePairs(particles: TestParticles, { flags }: { flags: Uint8Array }): void {
  while (particles.next()) {
    if (particles.count > 0) flags[particles.neighbours.position[particles.slot]] |= SUSPECT;
  }
}
