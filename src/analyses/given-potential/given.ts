/** A given potential, and what it depends on besides its options. */
import type { Potential } from '../../../models/potential.js';
import type { Warning } from '../../base/errors.js';
import type { Estimate } from '../../base/progress.js';
import type { PotentialResult } from '../result.js';
import type { Smoothing } from './table.js';

export interface Circumstances {
  /** Where u is switched off. By default, where it ends, falls below 10⁻⁵ kT or is lost in a table's noise... */
  cutoff?: number;
  /** ...but no farther than this. */
  longest?: number;
  /** It limits a long tail, and sets the dipolar coupling. */
  sample?: { density: number; dimension: number };
  /** Whether it is to be simulated. What Brownian dynamics cannot represent is then refused, or named in a warning. */
  dynamics?: boolean;
}

export interface GivenPotential {
  /** Defined at every r above 0: below `range` it goes on as a steep repulsion. */
  potential: Potential;
  /** The name of a model, or `table` or `custom`. */
  model: string;
  formula?: string;
  /** Parameters given as options have no error. */
  parameters: Record<string, Estimate>;
  /** Where u is known. It starts at 0 for a formula. */
  range: [from: number, to: number];
  /** What u was at the cutoff, before it was switched off there. */
  energyAtCutoff: number;
  /** Inside this distance a steep repulsion stands for a hard core or a divergence. */
  wall?: number;
  /** Whether u was itself measured, and so has an uncertainty of its own. */
  measured: boolean;
  /** Those of a result. In `potential` each is a steep ramp. */
  jumps?: PotentialResult['jumps'];
  /** For a table: what its energies were divided by, and how it was smoothed. */
  thermalEnergy?: number;
  smoothing?: Smoothing;
  /** Those of a result with types. The rest is then the first that was fitted. */
  pairs?: GivenPair[];
  warnings: Warning[];
}

export interface GivenPair {
  types: [string, string];
  /** Absent if the pair was not fitted. */
  given?: GivenPotential;
}
