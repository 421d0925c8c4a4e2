/** The u(r) of each pair of types in a mixture. */

import { evenly } from '../../../models/potential.js';
import type { ErrorFactors } from '../../../search/error-factors.js';
import type { JumpEstimate, Well } from '../../../search/estimates.js';
import type { Band } from '../../../search/uncertainty.js';
import type { Verdict } from '../../../search/verdict.js';
import { statusOfPair } from '../../../search/verdict.js';
import type { Warning } from '../../base/errors.js';
import type { Estimate } from '../../base/progress.js';
import type { Budget } from '../../budget/budget.js';
import { pairCode, typePairs, typeShares } from '../../frames/labels.js';
import { hardDiameterOf } from '../../measure/core.js';
import type { Sample } from '../../measure/sample.js';

export interface PairResult {
  types: [string, string];
  /** That of the verdict, or `undetermined` with `reasons` if these pairs are too few. */
  status: Verdict['status'];
  reasons: string[];
  /** False if they are too few to be fitted at all. `potential` is then zero, with an error of 100 kT. */
  fitted: boolean;
  settings: { minDistance: number; cutoff: number; referenceDistance?: number; diameter?: number };
  potential: Band;
  parameters: Record<string, Estimate>;
  covariance?: { names: string[]; matrix: number[][] };
  hardCore?: { diameter: Estimate };
  jumps?: JumpEstimate[];
  well?: Well;
  errorFactors?: ErrorFactors[];
  uncorrected?: { parameters: Record<string, Estimate>; u: number[] };
  budget?: Budget;
}

export interface TypeResult {
  name: string;
  /** Of the positions. */
  share: number;
  /** Where a model in closed form was given one. */
  diameter?: number;
  /** Z, with screened Coulomb and a diameter. `parameters.screeningLength` is then shared by all pairs. */
  charge?: Estimate;
}

export type TypeFigures = Pick<TypeResult, 'diameter' | 'charge'>;

/** What is known of one u(r). */
export type PairFigures = Pick<
  PairResult,
  'potential' | 'parameters' | 'covariance' | 'hardCore' | 'jumps' | 'well' | 'errorFactors' | 'uncorrected' | 'budget'
>;

/** The error, in kT, of a pair that was not fitted: beyond any energy that is measured, yet finite, as JSON needs. */
const UNKNOWN = 100;

/** `estimates` has an entry for each of the mixture's fitted pairs, and `ofTypes` may have one for each type. */
export function mixtureResult(
  { frames, pairs: fitted }: Sample,
  estimates: { figures: PairFigures; settings?: object; reservations: string[] }[],
  verdict: Verdict,
  ofTypes: TypeFigures[] = [],
): { types: TypeResult[]; pairs: PairResult[] } {
  const [{ typeNames = [] }, shares] = [frames, typeShares(frames)];
  const rangeOf = ({ r }: Band): { minDistance: number; cutoff: number } => ({
    minDistance: r[0],
    cutoff: r[r.length - 1],
  });
  const pairs = typePairs(shares).map(({ types: indices }): PairResult => {
    const types = indices.map((type) => typeNames[type]) as [string, string];
    const n = fitted.findIndex((each) => pairCode(each.types) === pairCode(indices));
    if (n < 0) {
      const { potential: first } = estimates[0].figures;
      const settings = rangeOf(first);
      const r = evenly(settings.minDistance, settings.cutoff, first.r.length);
      const potential = { r, u: r.map(() => 0), error: r.map(() => UNKNOWN), force: r.map(() => 0) };
      const reasons = ['Too few of these pairs come close to be fitted. Their particles are left out while they do.'];
      return {
        types,
        status: statusOfPair(verdict, reasons),
        reasons,
        fitted: false,
        settings,
        potential,
        parameters: {},
      };
    }
    const { reservations, settings, figures: own } = estimates[n];
    const [a, b] = indices.map((type) => ofTypes[type]?.diameter);
    const diameter = hardDiameterOf(fitted[n].survey);
    return {
      types,
      status: statusOfPair(verdict, reservations),
      reasons: reservations,
      fitted: true,
      settings: { ...rangeOf(own.potential), ...settings, ...(a && b && { diameter: (a + b) / 2 }) },
      ...own,
      ...(diameter && { hardCore: { diameter } }),
    };
  });
  const types = shares.flatMap((share, type) =>
    share > 0 ? [{ name: typeNames[type], share, ...ofTypes[type] }] : [],
  );
  return { types, pairs };
}

export function rarePairsWarning(pairs: PairResult[]): Warning | undefined {
  const vague = pairs.filter(({ reasons }) => reasons.length > 0).map(pairText);
  const message = `The data do not determine u(r) for ${vague.join(', ')}. The other pairs do not depend on that. For these, record more frames or a sample with more of their types.`;
  return vague.length > 0 && vague.length < pairs.length ? { code: 'rare-pairs', message } : undefined;
}

/** A pair as a message names it. */
export function pairText({ types }: { types: readonly string[] }): string {
  return `"${types[0]}" with "${types[1]}"`;
}

/** The types that a result's pairs name, in order. */
export function typeNamesOf({ pairs = [] }: { pairs?: readonly Pick<PairResult, 'types'>[] }): string[] {
  return [...new Set(pairs.flatMap(({ types }) => types))];
}

/** The entry for two types, in either order. */
export function pairNamed<Pair extends Pick<PairResult, 'types'>>(
  pairs: readonly Pair[],
  [a, b]: readonly string[],
): Pair | undefined {
  return pairs.find(({ types }) => (types[0] === a && types[1] === b) || (types[0] === b && types[1] === a));
}
