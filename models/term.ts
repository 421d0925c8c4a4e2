/**
 * The energy is a sum of terms, each linear in its coefficients: U = Σ_terms c·S, where S are the term's *features* of
 * the positions. A pass over the data needs only the terms. How c follows from a model's parameters is its `Form`.
 */
import type { Basis } from './basis.js';
import type { Prior } from './smoothness.js';

/** u(r) = Σ c_k b_k(r) for every pair. */
export interface PairTerm {
  kind: 'pair';
  size: number;
  basis: Basis;
  /** For each spline, about how many pairs lie under it in all the data. */
  pairs: number[];
  /** g(r) at each node. */
  g: number[];
}

/** Plain data, so that it can cross to a thread. Its `size` is its number of features. */
export type Term = PairTerm;

export interface Energy {
  terms: Term[];
  /** Those of each term in turn. */
  coefficients: number[];
}

/** Where a search for parameters that enter nonlinearly may go. Each is of order 1. */
export interface Domain {
  lower: number[];
  upper: number[];
  /** A guess, if the model can make one. */
  start?: number[];
}

/** The coefficients of one or more terms, as a function of `size` parameters. It is linear unless it has a domain. */
export interface Form {
  size: number;
  coefficients(theta: readonly number[]): number[];
  domain?: Domain;
  prior?: Prior;
}
