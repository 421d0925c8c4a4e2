/** What passes between the search, which knows nothing of particles, and whatever measures the conditions. */
import type { Energy, PairTerm, Term } from '../models/term.js';
import type { ConditionTable } from './conditions.js';

/** What the search asks of a pass over the data: the conditions of these terms, frozen at these coefficients. */
export interface Request extends Energy {
  terms: [PairTerm, ...Term[]];
  /** A pilot takes this share of the data, and makes no correction. Without it, all of the data count. */
  pilotShare?: number;
  /** A pilot that does make the corrections. */
  rehearsal?: boolean;
  /** A probe takes a share of the data, and measures only the moves and their response, with so many times its budget. */
  probe?: { share: number; effort: number };
  /** Test particles must be this far from any place where neighbours are unseen. */
  margin: number;
  /** Whether an earlier pass found its slices of time correlated. */
  correlated?: boolean;
}

export type Measure = (request: Request) => Promise<ConditionTable>;

/** A model ends at the cutoff. The features may reach farther, and then test that it does. */
export interface Range {
  cutoff: number;
  reach: number;
  /** The inner limit, if not the scope's. */
  minDistance?: number;
}

/** The features reach as far as is `wanted`, unless that leaves only a sliver beyond the cutoff, which would test nothing. */
export function rangeOf(cutoff: number, wanted: number): Range {
  return { cutoff, reach: wanted > 1.1 * cutoff ? wanted : cutoff };
}

/** What a survey of the pair distances tells the search. */
export interface Scope {
  pilotShare: number;
  /** The inner limit. */
  minDistance: number;
  /** The inner limit for a curve that is trusted where there are no pairs: lower, if it predicts that there are none. */
  innermost(energy: (r: number) => number): number;
  /** The range of the first pilot, the shortest that is worth a fit, and the longest that the window and the density allow. */
  firstRange: number;
  shortestRange: number;
  longestRange: number;
  /** An energy far below what the data can detect. */
  negligibleEnergy: number;
  /** A pair term with knots to suit the data, and the potential of mean force as a first guess at it. */
  termFor(range: Range): Promise<{ term: PairTerm; guess(r: number): number }>;
  /** The narrowest margin at which unseen neighbours do no harm, if |u| is at most `bound`. */
  marginFor(bound: (r: number) => number, cutoff: number): number;
}
