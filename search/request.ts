/** What passes between the search, which knows nothing of particles, and whatever measures the conditions. */
import type { Curve, Potential } from '../models/potential.js';
import type { ConditionTable } from './conditions.js';

/** What the search asks of a pass over the data. */
export interface Request {
  /** A pilot takes this share of the data, on a grid for a wide range. Without it, all of the data count. */
  pilotShare?: number;
  minDistance: number;
  /** Every force within this distance of a test particle must be known. */
  cutoff: number;
  /** The test fields end here. Going past the cutoff ties u to the level at which g(r) settles, and tests the tail. */
  reach: number;
  /** The potential at which the temperatures' and the isotropy's fields are frozen. */
  frozen?: Potential;
  /** Whether an earlier pass found its slices of time correlated. */
  correlated?: boolean;
}

export type Measure = (request: Request) => Promise<ConditionTable>;

/** What a survey of the pair distances tells the search. */
export interface Scope {
  pilotShare: number;
  /** The inner limit for this share of the data. */
  minDistance(share: number): number;
  /** The inner limit for a curve that is trusted where pairs are rare: lower, if the closest pairs agree with it. */
  innermost(curve: Curve): number;
  /** The range of the first pilot, and the longest that the window and the density allow. */
  firstRange: number;
  longestRange: number;
  /** Within this distance a particle has only a few neighbours. */
  diluteRange: number;
  /** An energy far below what the data can detect. */
  negligibleEnergy: number;
}
