/**
 * The energy is a sum of terms, each linear in its coefficients: U = Σ_terms c·S, where S are the term's *features* of
 * the positions. A pass over the data needs only the terms. How c follows from a model's parameters is its `Form`.
 */
import { type Basis, splineOf } from './basis.js';
import type { Potential } from './potential.js';
import type { Prior } from './smoothness.js';
import type { AngularTerm } from './terms/angular.js';
import type { ContrastTerm } from './terms/contrast.js';
import type { FieldTerm } from './terms/field.js';
import type { TripletTerm } from './terms/triplet.js';

/** u(r) = Σ c_k b_k(r) for every pair, or for those of two types. */
export interface PairTerm {
  kind: 'pair';
  size: number;
  basis: Basis;
  /** For each spline, about how many pairs lie under it in all the data. */
  pairs: number[];
  /** g(r) at each node. */
  g: number[];
  types?: [number, number];
}

/** Plain data, so that it can cross to a thread. Its `size` is its number of features. */
export type Term = PairTerm | AngularTerm | ContrastTerm | TripletTerm | FieldTerm;

export interface Energy {
  terms: Term[];
  /** Those of each term in turn. */
  coefficients: number[];
}

export const NO_ENERGY: Energy = { terms: [], coefficients: [] };

export function sizeOf(terms: readonly Term[]): number {
  return terms.reduce((sum, { size }) => sum + size, 0);
}

/** The pair terms, which come first, each with its potential. */
export function pairsOf({ terms, coefficients }: Energy): { term: PairTerm; potential: Potential }[] {
  return terms.flatMap((term, n) => {
    const first = sizeOf(terms.slice(0, n));
    return term.kind === 'pair'
      ? [{ term, potential: splineOf(term.basis, coefficients.slice(first, first + term.size)) }]
      : [];
  });
}

/** How far a term looks for neighbours. */
export function reachOf(term: Term): number {
  return 'basis' in term ? Math.max(...term.basis.knots) : 'reach' in term ? term.reach : 0;
}

/** The energy of these terms. Each keeps the coefficients that it has in `known`, and any other starts from zero. */
export function energyOf(terms: Term[], ...known: Energy[]): Energy {
  const coefficients = terms.flatMap((term) => {
    const from = known.find((energy) => energy.terms.includes(term));
    const first = sizeOf(from?.terms.slice(0, from.terms.indexOf(term)) ?? []);
    return from?.coefficients.slice(first, first + term.size) ?? new Array<number>(term.size).fill(0);
  });
  return { terms, coefficients };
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
