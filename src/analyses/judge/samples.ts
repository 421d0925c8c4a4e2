/** What several samples add to the verdict of their joint fit. */

import { lossOn } from '../../../search/loss.js';
import type { Finding } from '../../../search/tests.js';
import type { Warning } from '../../base/errors.js';
import type { Estimation } from '../estimate/estimation.js';
import { basesOf } from '../plan/requests.js';
import type { SampleResult } from '../result.js';
import { testAgreement } from './agreement.js';
import { describeDifference } from './difference.js';

export interface SampleComparison {
  /** The test of agreement, and every test of each sample alone. */
  findings: Finding[];
  reservations: string[];
  /** What to say if they disagree, and the warnings of each. */
  difference: Warning;
  warnings: Warning[];
}

export function inSample(name: string, text: string): string {
  return `In "${name}": ${text}`;
}

export function warningIn(name: string, { code, message }: Warning): Warning {
  return { code, message: inSample(name, message) };
}

/** The tests of a sample alone, as they count in a joint verdict. */
export function findingsIn({
  name,
  verdict: { tests = [], reasons },
}: Pick<SampleResult, 'name' | 'verdict'>): Finding[] {
  return tests.map(({ outcome, ...test }) => ({
    ...test,
    fitted: outcome === 'fitted',
    reasons: outcome === 'failed' ? reasons.map((reason) => inSample(name, reason)) : [],
  }));
}

export async function compareSamples(
  { tables, requests, loss, coefficients }: Estimation,
  alone: SampleResult[],
): Promise<SampleComparison> {
  const agreement = await testAgreement(
    tables.map((table) => lossOn(table, loss.weights)),
    basesOf(requests[0]),
    coefficients,
  );
  const { reason, warning, size } = describeDifference(alone);
  return {
    findings: [...alone.flatMap(findingsIn), { ...agreement, size, reasons: [reason] }],
    reservations:
      agreement.pValue === null ? [`Whether the samples agree could not be tested: ${agreement.note}.`] : [],
    difference: warning,
    warnings: alone.flatMap(({ name, warnings }) => warnings.map((each) => warningIn(name, each))),
  };
}
