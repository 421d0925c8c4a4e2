import type { Term } from '../../../../models/term.js';
import { pairCode } from '../../../frames/labels.js';
import { packBasis } from './radial.js';

const inSpace = (vector: number[], rest = 0): number[] => [...vector, rest].slice(0, 3);

/** How each kind of term is given to its kernel, in the order of `list.as.ts`. */
const PACKERS: { [Kind in Term['kind']]: (term: Extract<Term, { kind: Kind }>) => number[] } = {
  pair: ({ basis, types }) => [pairCode(types), ...packBasis(basis)],
  angular: ({ basis, harmonics }) => [harmonics.length, basis.size, ...harmonics.flat(2), ...packBasis(basis)],
  triplet: ({ inner, reach }) => [reach, 1 / (reach - inner)],
  polynomial: ({ degree, centre, scale }) => [degree, ...inSpace(centre), ...inSpace(scale, 1)],
  waves: ({ wavevectors }) => [wavevectors.length, ...wavevectors.flatMap((k) => inSpace(k))],
  landscape: ({ low, sides, intervals }) => [...inSpace(low), ...inSpace(sides, 1), ...inSpace(intervals)],
  types: ({ basis, pairs }) => [pairs.length, basis.size, ...pairs.map(pairCode), ...packBasis(basis)],
  radii: ({ basis, mean, spread }) => [mean, spread, ...packBasis(basis)],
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
