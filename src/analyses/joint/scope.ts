/** The ranges within which a search may choose, for several samples at once. */
import type { PairTerm } from '../../../models/term.js';
import type { Scope } from '../../../search/request.js';
import { InputError } from '../../base/errors.js';
import { sum } from '../../base/numbers.js';
import { lengthText } from '../../base/units.js';
import { pairsUnder } from '../../measure/pair-term.js';
import { seenBy } from '../../measure/weights.js';
import type { Member } from './member.js';

/** Pair term `n` as this sample has it. */
export function ownTerm({ prepared: { sample } }: Member, term: PairTerm, n: number): PairTerm {
  const types = sample.mixture?.pairs[n].types;
  return { ...term, types, pairs: pairsUnder(term.basis, { below: seenBy(sample, types).survey.pairsBelow }) };
}

/** The bias that unseen neighbours leave adds up over the samples, while the noise grows only as the root of their number. */
export function marginIn(scope: Scope, bound: (r: number) => number, cutoff: number, samples: number): number {
  return scope.marginFor((r) => Math.sqrt(samples) * bound(r), cutoff);
}

/** The scope of pair term `n`. Its knots are those of the sample that says the most about it. */
export function jointScope(members: Member[], n: number, cutoff?: number): Scope {
  const scopes = members.map(({ prepared }) => prepared.scopes[n]);
  const faintest = Math.min(...scopes.map(({ negligibleEnergy }) => negligibleEnergy));
  const richest = scopes.find(({ negligibleEnergy }) => negligibleEnergy === faintest) ?? scopes[0];
  // That a sample has no pairs where another has some is evidence, unless its closest ones were left out as false.
  const censored = members.flatMap(({ prepared: { sample } }, k) =>
    seenBy(sample, sample.mixture?.pairs[n].types).survey.closePairs ? [scopes[k].minDistance] : [],
  );
  const minDistance = Math.max(Math.min(...scopes.map((scope) => scope.minDistance)), ...censored);
  const longestRange = Math.min(...scopes.map((scope) => scope.longestRange));
  const outermost = Math.max(...scopes.map((scope) => scope.minDistance));
  if (1.05 * outermost >= (cutoff ?? longestRange)) {
    const text = (length: number): string => lengthText(length, members[0].prepared.selected);
    throw new InputError(
      `The samples have no range of r in common: pairs begin at ${text(outermost)} in one, and another allows only ${text(longestRange)}. Check that the files are in the same unit.`,
    );
  }
  const longest = (of: (scope: Scope) => number): number => Math.min(longestRange, Math.max(...scopes.map(of)));
  return {
    pilotShare: Math.min(...scopes.map(({ pilotShare }) => pilotShare)),
    minDistance,
    innermost: (energy) => Math.min(minDistance, Math.max(...scopes.map((scope) => scope.innermost(energy)))),
    firstRange: longest(({ firstRange }) => firstRange),
    shortestRange: longest(({ shortestRange }) => shortestRange),
    longestRange,
    // It goes as one over the root of the independent pairs.
    negligibleEnergy: sum(scopes.map(({ negligibleEnergy }) => negligibleEnergy ** -2)) ** -0.5,
    termFor: (range) => richest.termFor({ ...range, minDistance: range.minDistance ?? minDistance }),
    marginFor: (bound, end) => Math.max(...scopes.map((scope) => marginIn(scope, bound, end, scopes.length))),
  };
}
