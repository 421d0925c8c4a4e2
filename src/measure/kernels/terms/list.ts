import type { Term } from '../../../../models/term.js';
import { packBasis } from './radial.js';

/** How each kind of term is given to its kernel, in the order of `list.as.ts`. */
const PACKERS: { [Kind in Term['kind']]: (term: Extract<Term, { kind: Kind }>) => number[] } = {
  pair: ({ basis }) => packBasis(basis),
};

export interface PackedTerm {
  kind: number;
  size: number;
  data: Float64Array;
}

export function packTerm(term: Term): PackedTerm {
  const data = Float64Array.from(PACKERS[term.kind](term as never));
  return { kind: Object.keys(PACKERS).indexOf(term.kind), size: term.size, data };
}
