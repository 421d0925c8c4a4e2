/** What is asked of a pass over the data. */
import type { Energy, PairTerm, Term } from '../../models/term.js';

export type PassKind =
  /** Every condition, on all the data. */
  | { kind: 'full' }
  /** The sum rules and a few moves, on a share of the data. */
  | { kind: 'pilot'; share: number; corrected?: boolean }
  /** For a score test: only the moves and their Jacobian, with `effort` times the usual number of moves. */
  | { kind: 'score'; share: number; corrected: boolean; effort: number };

/** The conditions of these terms, linearised at these coefficients. */
export interface Request extends Energy {
  terms: [PairTerm, ...Term[]];
  pass: PassKind;
  /** Test particles must be this far from any place where neighbours are unseen. */
  margin: number;
  /** Whether an earlier pass found its slices of time correlated. */
  correlated?: boolean;
}

export function shareIn(pass: PassKind): number {
  return pass.kind === 'full' ? 1 : pass.share;
}

/** A model ends at the cutoff. The features may reach farther, and then test that it does. */
export interface Range {
  minDistance: number;
  cutoff: number;
  reach: number;
}

/** The features reach as far as is `wanted`, unless that leaves only a sliver beyond the cutoff, which would test nothing. */
export function rangeOf(minDistance: number, cutoff: number, wanted = cutoff): Range {
  return { minDistance, cutoff, reach: wanted > 1.1 * cutoff ? wanted : cutoff };
}
