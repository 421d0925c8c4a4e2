import type { Curve } from '../../../models/potential.js';
import { withCutoff } from '../../../models/potential.js';
import { ESTIMATE } from '../../../search/estimate-constants.js';
import { innerLimitFor } from '../../measure/limits.js';
import { rangeOf } from '../../measure/request.js';
import { SURVEY } from '../../measure/survey-constants.js';
import type { Decision } from '../decision.js';
import { givenBy } from '../decision.js';
import { fadedBy, LONGEST_RANGE } from '../plan/pilot.js';
import type { Plan } from '../plan/plan.js';
import type { PairRequest } from '../plan/requests.js';
import { limitsFor, sketchRequest } from '../plan/requests.js';

/** The range of pair term `n`, and why. A linear model takes the plan's, and a parametric `curve` derives its own from that. */
export function modelRange(plan: Plan, n: number, curve?: Curve): PairRequest & { decision: Decision } {
  const { samples, options } = plan;
  const { range, reason } = plan.pilot.pairs[n];
  const given = options.cutoff === undefined ? undefined : givenBy('cutoff', options.cutoff, '--cutoff');
  if (!curve) {
    const request = sketchRequest(plan, n);
    // With no pairs to hold it, a curve of no assumed shape would be wrong, and its band would not show that.
    const closest = Math.min(...samples.map(({ sample }) => sample.pairs[n].survey.distanceOf(1)));
    if (request.range.minDistance < (1 - SURVEY.sharpWall) * closest) request.range.minDistance = closest;
    return { ...request, decision: given ?? { choice: 'cutoff', value: range, ...reason } };
  }

  const limits = limitsFor(samples, n);
  const [faded, gone] = [1, ESTIMATE.cutOffShare].map((share) =>
    fadedBy(curve.energy, share * limits.negligibleEnergy, limits),
  );
  // A parametric fit gains from features that go as far again, since they tie u to the level at which g(r) settles.
  const reach = Math.max(range, Math.min(2 * (options.cutoff ?? faded) - limits.minDistance, limits.longestRange));
  const { cutoff = Math.min(gone, reach) } = options;
  const inner = Math.max(...samples.map(({ sample }) => innerLimitFor(sample.pairs[n], curve.energy)));
  const rule =
    cutoff === limits.longestRange
      ? LONGEST_RANGE
      : cutoff === gone
        ? 'The cutoff is where the model, as fitted to the pilot, falls far below what the data can detect.'
        : 'The model has not faded by the end of the range that is tested, so it ends there.';
  const statistic = { name: '|u| there, in kT', value: Math.abs(curve.energy(cutoff)) };
  return {
    range: rangeOf(Math.min(limits.minDistance, inner), cutoff, reach),
    energy: withCutoff(curve, cutoff).energy,
    bound: (r) => Math.abs(curve.energy(r)),
    decision: given ?? {
      choice: 'cutoff',
      value: cutoff,
      rule,
      statistic,
      threshold: ESTIMATE.cutOffShare * limits.negligibleEnergy,
    },
  };
}
