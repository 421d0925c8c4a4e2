import type { ConditionTests } from './condition-tests.js';
import { combined, type Finding, type TestName, type TestResult, worstOfEach } from './tests.js';

export interface Verdict {
  status: 'consistent' | 'inconsistent' | 'undetermined';
  /** Of all the tests together. null where there is too little data for a test. */
  pValue: number | null;
  /** Sentences that name the part that fails, or what is lacking. */
  reasons: string[];
  /** Of the conditions that were fitted. */
  chiSquared?: number;
  degreesOfFreedom?: number;
  /** The parts that fail, with the range of r where the sum rule or the moves do. */
  failures?: ConditionTests['failures'];
  /** Absent from results that were saved before there was more than one. */
  tests?: TestResult[];
}

/**
 * The one place where a status is set. `others` are the tests of what was not fitted, from any number of samples.
 * `reservations` are reasons why a potential that passes them all still says too little.
 */
export function verdictOf(conditions: ConditionTests, others: Finding[], reservations: string[]): Verdict {
  const { lacking, failures, size } = conditions;
  const findings = worstOfEach([...conditions.findings, ...others]);
  const { tests, pValue } = combined(findings);
  const failed = findings.filter((_, k) => tests[k].outcome === 'failed');
  if (failed.length > 0) {
    const told = failed.toSorted((a, b) => rankOf(a.name) - rankOf(b.name));
    const reasons = [...new Set(told.flatMap((each) => each.reasons ?? FAILURES[each.name] ?? []))];
    const unmet = failed.some(({ name }) => rankOf(name) > 0);
    return { status: 'inconsistent', pValue, ...size, tests, reasons, failures: unmet ? failures : [] };
  }
  if (lacking.length > 0)
    return { status: 'undetermined', pValue: null, reasons: [...lacking, ...reservations], tests };
  return {
    status: reservations.length > 0 ? 'undetermined' : 'consistent',
    pValue,
    ...size,
    tests,
    reasons: reservations,
  };
}

/** In a mixture, a pair of types with reservations of its own spoils no other. */
export function statusOfPair({ status }: Verdict, reservations: string[]): Verdict['status'] {
  return reservations.length > 0 ? 'undetermined' : status;
}

/** Causes are told before their effects: samples that differ first, and the conditions last. */
function rankOf(name: TestName): number {
  return name === 'samples' ? -1 : Number(name === 'conditions' || name === 'moves');
}

const FAILURES: Partial<Record<TestName, string>> = {
  equilibrium: 'The tracks show that the sample is not in equilibrium.',
  types: 'Pairs of different types do not share one u(r).',
  radii: 'The energy of a pair depends on the radii of its particles.',
  field: 'The particles feel an external field that is not in the fit.',
  angular: 'The energy of a pair depends on its direction.',
  triplet: 'No u(r) explains the triangles that neighbouring particles form.',
};
