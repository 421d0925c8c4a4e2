import type { Potential } from './potential.js';
import { type PotentialTable, tablePotential } from './table.js';

/** A jump becomes a ramp over this share of its distance: about as steep as the wall that stands for a hard core. */
export const STEP_WIDTH = 0.01;

export interface Step {
  distance: { value: number };
  /** u just inside, less u just outside. */
  height: { value: number };
}

/**
 * The potential of a fit's table, whose u holds these steps and whose force does not. Dynamics needs a finite force, so
 * each step becomes the ramp t²(3 − 2t), centred on it.
 */
export function steppedPotential({ r, u, force }: PotentialTable, jumps: readonly Step[] = []): Potential {
  if (jumps.length === 0) return tablePotential({ r, u, force });
  const steps = jumps.map(({ distance, height }) => ({ at: distance.value, height: height.value }));
  const inside = (distance: number): number =>
    steps.reduce((sum, { at, height }) => sum + (distance < at ? height : 0), 0);
  const smooth = tablePotential({ r, u: u.map((energy, i) => energy - inside(r[i])), force });
  const ramps = (distance: number, order: 0 | 1 | 2): number =>
    steps.reduce((sum, { at, height }) => {
      const width = STEP_WIDTH * at;
      const t = 0.5 + (at - distance) / width;
      if (t <= 0 || t >= 1) return sum + (order === 0 && t >= 1 ? height : 0);
      return sum + (height * [t * t * (3 - 2 * t), 6 * t * (1 - t), 6 - 12 * t][order]) / width ** order;
    }, 0);
  return {
    cutoff: smooth.cutoff,
    energy: (distance) => smooth.energy(distance) + ramps(distance, 0),
    force: (distance) => smooth.force(distance) + ramps(distance, 1),
    stiffness: (distance) => smooth.stiffness(distance) + ramps(distance, 2),
  };
}
