/** What a saved result holds besides one u(r). */
import type { Warning } from '../../base/errors.js';
import type { FitResult, PotentialResult, PotentialSummary } from '../result.js';
import type { PairResult } from '../terms/pairs.js';

/** Each term, by the option that fits it. */
const NAMES = {
  field: 'external field',
  angular: 'angular term',
  threeBody: 'three-body term',
  radii: "dependence on each particle's radius",
};

interface FurtherTerm {
  option: keyof typeof NAMES;
  name: string;
}

/** The terms of a result's energy that are no function of the distance alone. */
export function furtherTermsIn({ field, angular, threeBody, settings }: PotentialResult): FurtherTerm[] {
  const held = { field, angular, threeBody, radii: settings?.radii };
  return (Object.keys(NAMES) as FurtherTerm['option'][]).flatMap((option) =>
    held[option] ? [{ option, name: NAMES[option] }] : [],
  );
}

/** The result as it would be if this pair were its only one. g(r) is of all types together, and is left out. */
export function resultOfPair<Result extends PotentialSummary>(result: Result, pair: PairResult): Result {
  const { potential, parameters, hardCore, jumps, well, uncorrected, budget } = pair;
  const own = { potential, parameters, hardCore, jumps, well, uncorrected, budget };
  return {
    ...result,
    ...own,
    settings: { ...result.settings, ...pair.settings },
    pairs: undefined,
    structure: undefined,
  };
}

/** The saved result that gives the potential, if one does. */
export function resultIn({ potential }: { potential?: unknown }): PotentialResult | undefined {
  return Object(potential).data ? (potential as PotentialResult) : undefined;
}

/** The parameters of a result's `potential`. In a series, `parameters` has only the shared ones. */
export function curveParameters(result: Pick<PotentialResult, 'parameters'>): PotentialResult['parameters'] {
  const { series, samples, warnings } = result as FitResult;
  if (!series || !samples) return result.parameters;
  const [first] = samples;
  return (warnings.some(({ code }) => code === 'samples-differ') ? (first.alone ?? first) : first).parameters;
}

/** A series has a curve for each sample, and only the first stands in its `potential`. */
export function seriesWarnings(result: object): Warning[] {
  const { series, samples } = result as FitResult;
  if (!series || !samples) return [];
  const message = `This result is a series, and only the u(r) of its first sample, "${samples[0].name}", is used. For another, fit that sample alone.`;
  return [{ code: 'first-sample', message }];
}
