import type { Energy } from '../../../models/term.js';
import type { TestParticles } from '../test-particles.js';
import { type PackedTerm, packTerm } from './terms/list.js';

/** An energy as `features.as.ts` takes it. */
export interface PackedEnergy {
  terms: PackedTerm[];
  /** Its length is the room for each vector of features: a multiple of 4. */
  coefficients: Float64Array;
}

/** A spline writes four entries at once, of which two may lie past its term. `spare` entries may be asked for instead. */
export function packEnergy({ terms, coefficients }: Energy, spare = 0): PackedEnergy {
  const padded = new Float64Array(4 * Math.ceil((coefficients.length + Math.max(2, spare)) / 4));
  padded.set(coefficients);
  return { terms: terms.map(packTerm), coefficients: padded };
}

/** Gives the kernel the energy, and room for its features at so many sites. */
export function useEnergy(particles: TestParticles, { terms, coefficients }: PackedEnergy, sites: number): void {
  const { kernel } = particles;
  let size = 0;
  const list = terms.flatMap((term) => {
    size += term.size;
    return [term.kind, size - term.size, particles.share(term.data)];
  });
  kernel.useFeatures(
    particles.share([terms.length, ...list]),
    particles.share(coefficients),
    size,
    coefficients.length,
    sites,
    particles.allot(kernel.featureBytes(coefficients.length, sites)),
  );
}
