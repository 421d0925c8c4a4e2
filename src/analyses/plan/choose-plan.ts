/** The second stage: the range, the margin, the aspect and the field, chosen with no model assumed. */

import { energyOf, NO_ENERGY } from '../../../models/term.js';
import { JUDGE } from '../../../search/judge-constants.js';
import { type Finding, sidak } from '../../../search/tests.js';
import { testEquilibrium } from '../../diagnose/equilibrium.js';
import { testResets } from '../../diagnose/resets.js';
import type { Frames } from '../../frames/frames.js';
import { depthCorrection } from '../../measure/aspect.js';
import type { Context } from '../context.js';
import type { Positions } from '../correct/correct-positions.js';
import { surveyDecisions } from '../correct/survey-sample.js';
import { aspectDecision, FIT_ASPECT } from './aspect-rule.js';
import { FIT_AXIAL_BLUR } from './axial-rule.js';
import { ADD_FIELD_TERM, DROP_FIELD_TERM, FIT_NULL, lastFieldDecision, REFIT_PILOT, testField } from './field-rules.js';
import { furtherOf } from './null-fit.js';
import { fittedTerms, testOmitted } from './omitted-terms.js';
import { fitPilot, interactionDecision, pilotShareOf, USE_ALL_DATA, WIDEN_RANGE } from './pilot.js';
import type { Draft, FieldSelection, Plan, PlanOptions, Rule } from './plan.js';
import { limitsFor } from './requests.js';
import { CORRECT_BY_SIMULATION } from './simulation-rule.js';

/** The first that fires is applied, until none does. */
const RULES = [
  USE_ALL_DATA,
  FIT_ASPECT,
  FIT_NULL,
  DROP_FIELD_TERM,
  ADD_FIELD_TERM,
  REFIT_PILOT,
  WIDEN_RANGE,
  CORRECT_BY_SIMULATION,
  FIT_AXIAL_BLUR,
];

/** The samples of a joint plan already have their own aspects and fields. */
const JOINT_RULES = [USE_ALL_DATA, WIDEN_RANGE];

/** If it is stopped once there is a curve to show, it returns the plan so far. */
export async function choosePlan(positions: Positions, options: PlanOptions, context: Context): Promise<Plan> {
  const { pValue, note, detects, evidence: motion } = testMotion(positions.selected);
  const tests: Finding[] = [{ name: 'equilibrium', pValue, note: note ?? detects }];
  const planned = {
    ...positions,
    pilotShare: pilotShareOf(positions.sample),
    nuisance: NO_ENERGY,
    leastMargin: 0,
    tests,
    motion,
  };
  const start = { options, samples: [planned], convergence: [], decisions: [] };
  let draft: Draft = { ...start, pilot: await fitPilot(start, context) };
  try {
    for await (draft of applied(RULES, draft, context));
    return await completed(draft, context);
  } catch (error) {
    if (!context.signal?.aborted) throw error;
    // The selection of the field was not finished.
    return { ...draft, decisions: draft.decisions.filter(({ choice }) => choice !== 'field') };
  }
}

/** A lone pair is tested for resets too. */
function testMotion(frames: Frames): ReturnType<typeof testEquilibrium> {
  const [flow, resets] = [testEquilibrium(frames), testResets(frames)];
  if (!resets) return flow;
  if (flow.pValue === null) return resets;
  // Resets can look like a flow, and are the more exact account.
  const worse = resets.pValue <= Math.max(flow.pValue, JUDGE.significance / 10) ? resets : flow;
  return { ...flow, evidence: worse.evidence, pValue: sidak(Math.min(flow.pValue, resets.pValue), 2) };
}

/** One plan for samples that are to share a u(r). */
export async function joinPlans(plans: Plan[], context: Context): Promise<Plan> {
  const [{ options, pilot }] = plans;
  const samples = plans.flatMap((plan) => plan.samples);
  const cutoffs = pilot.pairs.map(
    (_, n) =>
      options.cutoff ??
      Math.min(
        limitsFor(samples, n).longestRange,
        Math.max(...plans.map((plan) => plan.pilot.pairs[n].potential.cutoff)),
      ),
  );
  const start = { options, samples, convergence: [], decisions: [] };
  let draft: Draft = { ...start, pilot: await fitPilot(start, context, [], cutoffs) };
  for await (draft of applied(JOINT_RULES, draft, context));
  return { ...draft, decisions: [...draft.decisions, interactionDecision(draft.pilot)] };
}

/** The draft after each rule. */
async function* applied(rules: Rule[], start: Draft, context: Context): AsyncGenerator<Draft> {
  const used: Rule[] = [];
  const isLeft = (rule: Rule): boolean => used.filter((each) => each === rule).length < (rule.most ?? Infinity);
  for (let draft = start; ; yield draft) {
    const rule = rules.find((each) => isLeft(each) && each.fires(draft));
    if (!rule) return;
    used.push(rule);
    draft = await rule.apply(draft, context);
  }
}

/** Tests the terms that are left out, and records what was chosen. */
async function completed(
  { options, samples: [planned], pilot, convergence, decisions, selection }: Draft,
  { run }: Context,
): Promise<Plan> {
  const { first, fit } = selection as FieldSelection;
  const depthError = planned.aspect?.errors[1];
  const corrections = [...planned.sample.corrections, ...(depthError ? [depthCorrection(depthError)] : [])];
  const sample = { ...planned.sample, corrections };
  const nuisance = energyOf(furtherOf(fit.next), fit.next);
  const ofField = await testField(sample, fit, run);
  const { findings, tested: omitted } = await testOmitted(sample, first, run);
  const tests = [ofField, ...findings, ...fittedTerms(sample, fit.next.terms), ...planned.tests];
  return {
    options,
    samples: [
      { ...planned, sample, nuisance, leastMargin: nuisance.terms.length > 0 ? fit.next.margin : 0, tests, omitted },
    ],
    pilot,
    convergence,
    decisions: [
      ...surveyDecisions(sample, options),
      ...(options.fitAspect ? [aspectDecision(planned)] : []),
      interactionDecision(pilot),
      ...decisions,
      lastFieldDecision(fit, options),
    ],
  };
}
