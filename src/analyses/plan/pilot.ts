/** The pilot, a spline on a subset: is there an interaction, and how far does it reach? */

import type { Basis } from '../../../models/basis.js';
import type { PairForm } from '../../../models/model.js';
import { pairForm } from '../../../models/model.js';
import type { Potential } from '../../../models/potential.js';
import { evenly } from '../../../models/potential.js';
import { splineFamily } from '../../../models/spline.js';
import type { ConditionTable } from '../../../search/conditions.js';
import { withoutMoves } from '../../../search/conditions.js';
import { EVEN_WEIGHTS, lossOn } from '../../../search/loss.js';
import { newton } from '../../../search/newton.js';
import type { Solution } from '../../../search/solve.js';
import { partsOf, solve } from '../../../search/solve.js';
import { bandOf, covarianceOf, noiseFloor } from '../../../search/uncertainty.js';
import { PLAN } from '../../measure/plan-constants.js';
import type { PassKind, Request } from '../../measure/request.js';
import { rangeOf, shareIn } from '../../measure/request.js';
import type { Limits, Sample } from '../../measure/sample.js';
import type { Context } from '../context.js';
import type { Decision } from '../decision.js';
import { aboutPair } from '../decision.js';
import type { Fit, Pilot, Plan, PlannedSample, Rule, Sketched } from './plan.js';
import { limitsFor, newtonStep, requestsFor } from './requests.js';
import { stepRecorder } from './steps.js';

export function pilotShareOf({ pairs }: Sample): number {
  const shares = pairs.map(({ limits }) => limits.pilotShare);
  return Math.min(Math.max(...shares), PLAN.pilotForRarePairs * Math.min(...shares));
}

/** It starts from the `guesses`, or else from the potential of mean force, and reaches at least to the `cutoffs`. */
export async function fitPilot(
  { samples, options, convergence }: Omit<Plan, 'pilot'>,
  context: Context,
  guesses: { potential: Potential }[] = [],
  cutoffs: number[] = [],
  pass: { share?: number; corrected?: boolean } = {},
): Promise<Pilot> {
  const pairs = samples[0].sample.pairs.map((_, n) => {
    const { minDistance, firstRange } = limitsFor(samples, n);
    return {
      range: rangeOf(minDistance, Math.max(firstRange, cutoffs[n] ?? options.cutoff ?? 0)),
      energy: guesses[n]?.potential.energy,
    };
  });
  const start = (await requestsFor(samples, pairs, context.run)).map(
    (request, s): Request => ({ ...request, pass: { kind: 'pilot', share: samples[s].pilotShare, ...pass } }),
  );
  const weights = { ...EVEN_WEIGHTS, moves: Number(options.moves !== 0) };
  const onStep = options.showSteps ? stepRecorder(convergence, context) : undefined;
  const solveOn = (table: ConditionTable, bases: Basis[]): Promise<Solution> =>
    solve({ loss: lossOn(table, weights), forms: splineForms(bases), rough: true, onStep });
  const step = (requests: Request[]): Promise<Fit> => newtonStep(samples, requests, solveOn, context.run);
  const first = await newton(start, step, PLAN.pilotStop);
  if (first.error < PLAN.pilotStop.tolerance) return sketched(first, samples);
  // In a crystal the potential of mean force is nothing like u. The sum rules are linear, and need no start.
  const { next } = await newtonStep(samples, start, (table, bases) => solveOn(withoutMoves(table), bases), context.run);
  const second = await newton(next, step, PLAN.pilotStop);
  return sketched(second.error < first.error ? second : first, samples);
}

export function splineForms(bases: Basis[]): PairForm[] {
  return bases.map((basis) => pairForm(splineFamily(basis), basis));
}

export const USE_ALL_DATA: Rule = {
  fires: ({ pilot, samples }) => !pilot.detected && samples.some(({ pilotShare }) => pilotShare < 1),
  async apply(draft, context) {
    const { pairs } = draft.pilot;
    const next = { ...draft, samples: draft.samples.map((each) => ({ ...each, pilotShare: 1 })), selection: undefined };
    return {
      ...next,
      pilot: await fitPilot(
        next,
        context,
        pairs,
        pairs.map(({ potential }) => potential.cutoff),
      ),
    };
  },
};

export const WIDEN_RANGE: Rule = {
  fires: ({ pilot }) => isCramped(pilot),
  async apply(draft, context) {
    const { pairs } = draft.pilot;
    const cutoffs = pairs.map(({ potential: { cutoff }, range }) => Math.min(2 * cutoff, Math.max(cutoff, range)));
    const decisions = [...draft.decisions, ...wideningDecisions(draft, cutoffs)];
    return { ...draft, pilot: await fitPilot(draft, context, pairs, cutoffs), selection: undefined, decisions };
  },
};

export function isCramped({ pairs }: Pick<Pilot, 'pairs'>): boolean {
  return pairs.some(({ range, slack, potential }) => range > slack * potential.cutoff);
}

/** One for each cramped pair term, whose next pass has these `cutoffs`. */
export function wideningDecisions({ samples, pilot }: Plan, cutoffs: number[]): Decision[] {
  return pilot.pairs.flatMap((pair, n) => {
    const statistic = { name: 'range needed over range tried', value: pair.range / pair.potential.cutoff };
    const rule = 'The range is widened while the spline has not faded well inside it.';
    const decision: Decision = { choice: 'range', value: cutoffs[n], rule, statistic, threshold: pair.slack };
    return isCramped({ pairs: [pair] }) ? aboutPair(samples[0].sample, n, [decision]) : [];
  });
}

export function interactionDecision({ pairs, detected }: Pilot): Decision {
  return {
    choice: 'interaction',
    value: detected ? 'detected' : 'not detected',
    rule: 'There is an interaction if a smooth u(r) explains the data much better than u = 0.',
    statistic: { name: 'mean ln of the likelihood ratio', value: Math.max(...pairs.map(({ evidence }) => evidence)) },
    threshold: PLAN.detection,
  };
}

/** The distance beyond which an energy is below `faint`, within the ranges that the data allow. */
export function fadedBy(
  energy: (r: number) => number,
  faint: number,
  { shortestRange, longestRange }: Pick<Limits, 'shortestRange' | 'longestRange'>,
): number {
  const distances = evenly(Math.log(shortestRange), Math.log(longestRange), 80).map(Math.exp);
  return Math.min(longestRange, distances[distances.findLastIndex((r) => Math.abs(energy(r)) > faint) + 1] ?? Infinity);
}

/** The rule for a cutoff at the end of what the data allow. */
export const LONGEST_RANGE = 'u(r) has not faded by the longest range that the window and the density allow.';

/** What the spline of a fit shows. */
export function sketched(
  fit: Fit,
  samples: PlannedSample[],
  quantile: keyof typeof PLAN.rangeQuantile = 'generous',
): Pilot {
  const pairs = partsOf(fit.solution).map((part, n) =>
    sketchOf(part, limitsFor(samples, n), fit.requests[0].pass, PLAN.rangeQuantile[quantile]),
  );
  return { ...fit, pairs, detected: pairs.some(({ evidence }) => evidence > PLAN.detection) };
}

/** Its range ends where the curves that the data favour fade below the noise of all the data. */
function sketchOf(
  solution: Solution,
  limits: ReturnType<typeof limitsFor>,
  pass: PassKind,
  quantile: number,
): Sketched {
  const { nodes, inside, cutoff } = solution.problem.forms[0].basis;
  const distances = nodes
    .slice(0, inside)
    .flatMap((r, k) => evenly(r, k + 1 < inside ? nodes[k + 1] : cutoff, 4).slice(0, 3));
  const sketch = bandOf(solution, covarianceOf(solution), [...distances, cutoff]);
  const { r, u, error } = sketch;
  const [{ evidence, sizesAt }] = solution.shapes;
  const full = pass.kind === 'full';
  const faint = Math.max(limits.negligibleEnergy, (noiseFloor(sketch) / 2) * Math.sqrt(shareIn(pass)));
  const visible =
    r[u.findLastIndex((value, i) => Math.abs(value) > Math.max(PLAN.visible.errors * error[i], faint))] ?? r[0];
  const likelySize = (at: number): number => {
    const sizes = sizesAt(at);
    return sizes[Math.floor(quantile * sizes.length)];
  };
  const [faded, roomy] = [fadedBy(likelySize, faint, limits), r[0] + PLAN.visible.room * (visible - r[0])];
  const range = evidence > PLAN.detection ? Math.min(Math.max(faded, roomy), limits.longestRange) : cutoff;
  const rule =
    evidence <= PLAN.detection
      ? 'No interaction is detected, so the first range is kept.'
      : range === limits.longestRange
        ? LONGEST_RANGE
        : range === faded
          ? 'The cutoff is where the curves that the data allow have faded below the noise of the data.'
          : `The cutoff is ${PLAN.visible.room} times as far from the inner limit as u(r) differs from zero.`;
  const reason = {
    rule,
    statistic: { name: 'likely |u| there, in kT', value: likelySize(range) },
    threshold: faint,
  };
  // What is cut off shifts all of u. Where that is half of the band's variance, even a little more room pays.
  const slack = PLAN.slack[full && error[error.length - 1] > Math.SQRT2 * noiseFloor(sketch) ? 'tight' : 'usual'];
  return { potential: solution.potential, sketch, evidence, faint, visible, range, reason, slack };
}
