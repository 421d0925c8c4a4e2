/** The choices that show only in the last pass over a sample: where its range differs from the plan's, its margin and its moves. */

import { positionCount } from '../../frames/frames.js';
import { blindFaces } from '../../frames/window/window.js';
import { movesBudget, movesFor } from '../../measure/conditions.js';
import { PLAN } from '../../measure/plan-constants.js';
import type { Request } from '../../measure/request.js';
import type { Sample } from '../../measure/sample.js';
import type { Decision } from '../decision.js';
import { aboutPair, givenBy } from '../decision.js';
import type { Estimation } from '../estimate/estimation.js';
import { basesOf } from '../plan/requests.js';

export function passDecisions(estimation: Estimation): Decision[] {
  const {
    plan: {
      samples: [{ sample }],
    },
    requests: [request],
    pairs,
    covariance,
  } = estimation;
  const ofRanges = basesOf(request).flatMap(({ knots: [inner], cutoff }, n) => {
    const [planned, end] = [sample.pairs[n].limits.minDistance, pairs[n].potential.cutoff];
    const rule = !covariance
      ? 'The given potential begins here.'
      : inner < planned
        ? 'The model is followed inside the closest pair, where it predicts that almost none would be seen.'
        : 'No pair is closer, so u(r) cannot be measured from --min-distance.';
    return aboutPair(sample, n, [
      ...(inner === planned ? [] : [{ choice: 'minDistance', value: inner, rule } as const]),
      ...(end === cutoff
        ? []
        : [{ choice: 'cutoff', value: end, rule: 'The polynomial ends where it fits best.' } as const]),
    ]);
  });
  const open = blindFaces(sample.frames.window).flat().includes(true);
  return [...ofRanges, ...(open ? [marginDecision(estimation)] : []), movesDecision(sample, request)];
}

function marginDecision({ plan, requests: [{ margin }], covariance }: Estimation): Decision {
  const about = { choice: 'margin', value: margin } as const;
  if (margin === plan.samples[0].leastMargin)
    return { ...about, rule: 'Test particles keep as far from an open edge as the terms beside u(r) need.' };
  if (!covariance)
    return { ...about, rule: 'With no fitted potential, test particles keep the whole cutoff from an open edge.' };
  const rule =
    'Test particles keep far enough from an open edge for the χ² that unseen neighbours add to be below the threshold.';
  return { ...about, rule, threshold: PLAN.marginChiSquared };
}

function movesDecision(sample: Sample, { pass }: Request): Decision {
  const value = movesFor(sample, pass);
  if (sample.moves !== undefined) return givenBy('moves', value, '--moves');
  return {
    choice: 'moves',
    value,
    rule: 'A budget of trial moves, larger in a crowded sample, is shared among the positions. None gets more than the threshold.',
    statistic: { name: 'budget over positions', value: movesBudget(sample, pass) / positionCount(sample.frames) },
    threshold: PLAN.moves.each,
  };
}
