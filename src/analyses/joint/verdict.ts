/** One verdict from the tests of the joint fit, of each sample alone, and of their agreement. */
import { combined, type Finding, type TestResult } from '../../../search/tests.js';
import type { Verdict } from '../../../search/verdict.js';
import type { SampleResult } from '../result.js';
import { inSample } from './member.js';

/** The worst of several tests of one kind, with Šidák's allowance for their number: p = 1 − (1 − p_min)ⁿ. */
function worstOf(tests: TestResult[]): Finding {
  const made = tests.filter(({ pValue }) => pValue !== null).sort((a, b) => Number(a.pValue) - Number(b.pValue));
  const { outcome, pValue, ...rest } = made[0] ?? tests[0];
  const limits = made.flatMap(({ detects }) => detects ?? []);
  return {
    ...rest,
    pValue: pValue === null ? null : -Math.expm1(made.length * Math.log1p(-pValue)) + 0,
    ...(limits.length > 0 && { detects: Math.max(...limits) }),
    fitted: outcome === 'fitted',
  };
}

/** Where no interaction was detected, the conditions are those of u = 0, which is not claimed. */
function claimedBy({ verdict: { tests = [] }, upperLimit }: SampleResult): TestResult[] {
  return tests.filter(({ name }) => !upperLimit || (name !== 'conditions' && name !== 'moves'));
}

/**
 * `joint` judges only the joint conditions, and has taken no account of `reservations`. `difference` is the sentence to give if
 * the samples fail `agreement`.
 */
export function jointVerdict(
  joint: Verdict,
  samples: SampleResult[],
  agreement: Finding,
  difference: string,
  reservations: string[],
): Verdict {
  const sources = [{ name: undefined, verdict: joint }, ...samples];
  const all = [...(joint.tests ?? []), ...samples.flatMap(claimedBy)];
  const names = [...new Set(all.map(({ name }) => name))];
  const { tests, pValue } = combined([
    ...names.map((name) => worstOf(all.filter((each) => each.name === name))),
    agreement,
  ]);
  const failed = new Set(tests.filter(({ outcome }) => outcome === 'failed').map(({ name }) => name));
  const { failures, ...figures } = { ...joint, pValue, tests };
  if (failed.size > 0) {
    const reasons = sources
      .filter(({ verdict }) => verdict.tests?.some(({ name, outcome }) => outcome === 'failed' && failed.has(name)))
      .flatMap(({ name, verdict }) =>
        verdict.reasons.map((reason) => (name === undefined ? reason : inSample(name, reason))),
      );
    const differ = failed.has('samples') ? [difference] : [];
    return { ...figures, status: 'inconsistent', reasons: [...differ, ...reasons], failures: failures ?? [] };
  }
  const untested =
    agreement.pValue === null ? [`Whether the samples agree could not be tested: ${agreement.note}.`] : [];
  const reasons = [...(joint.pValue === null ? joint.reasons : []), ...untested, ...reservations];
  return {
    ...figures,
    status: reasons.length > 0 ? 'undetermined' : 'consistent',
    pValue: joint.pValue === null ? null : pValue,
    reasons,
  };
}
