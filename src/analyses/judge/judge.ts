/** The fourth stage: the tests, the verdict and the warnings. Nothing is solved here but the test of agreement. */

import { examine, testConditions } from '../../../search/condition-tests.js';
import { verdictOf } from '../../../search/verdict.js';
import { lengthText } from '../../base/units.js';
import { strongNoiseReservation } from '../../diagnose/fit-warnings.js';
import { seenBy } from '../../measure/sample.js';
import type { Context } from '../context.js';
import { contactForce, type Estimation } from '../estimate/estimation.js';
import type { PotentialResult, SampleResult } from '../result.js';
import { reportOf } from './report.js';
import { compareSamples } from './samples.js';
import type { MeasuredTemperatures } from './temperatures.js';
import { temperaturesOf } from './temperatures.js';
import { warningsOf } from './warnings.js';

export interface Judgement {
  report: Omit<PotentialResult, 'model'>;
  /** How the temperatures were summed, and the sums. */
  temperatures: MeasuredTemperatures;
}

/** `alone` has each sample as it was fitted by itself, where there are several. What belongs to one state is the first's. */
export async function judge(estimation: Estimation, context: Context, alone: SampleResult[] = []): Promise<Judgement> {
  const { plan, hypothesis, pairs, upperLimit } = estimation;
  const [first] = plan.samples;
  const temperatures = await temperaturesOf(estimation, context);
  const examined = examine(hypothesis, !plan.samples.some(({ aspect }) => aspect));
  const conditions = testConditions(examined, (r) => lengthText(r, first.selected), !upperLimit);
  const samples = alone.length > 0 ? await compareSamples(estimation, alone) : undefined;
  const noisy = plan.samples.flatMap(({ sample }) =>
    pairs.flatMap((pair, n) => strongNoiseReservation(seenBy(sample, n), contactForce(seenBy(sample, n), pair)) ?? []),
  );
  const verdict = verdictOf(conditions, samples?.findings ?? first.tests, [
    ...(samples?.reservations ?? []),
    ...new Set(plan.samples.flatMap(({ reservations }) => reservations)),
    ...new Set(noisy),
    ...(temperatures.finished ? [] : ['The search was stopped before it finished.']),
    // In a mixture, a rare pair spoils no other.
    ...(pairs.every(({ reservations }) => reservations.length > 0) ? pairs[0].reservations : []),
  ]);
  // That nothing was detected comes first, whatever else is wrong.
  if (upperLimit) verdict.reasons = [...new Set([upperLimit.statement, ...verdict.reasons])];
  const report = reportOf(estimation, examined, temperatures, verdict, alone);
  const warnings = warningsOf(estimation, { report, examined, temperatures, lacking: conditions.lacking, samples });
  return { report: { ...report, warnings }, temperatures };
}
