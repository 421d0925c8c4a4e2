/** The rules that select the external field, by score tests to add a term and Wald tests to drop one. */

import { energyOf, pairsOf, reachOf } from '../../../models/term.js';
import { FIELD_KINDS, isField } from '../../../models/terms/field.js';
import type { Profiled } from '../../../search/conditions.js';
import { chiSquaredTail } from '../../../search/distributions.js';
import { waldStatistic } from '../../../search/score-test.js';
import type { Finding } from '../../../search/tests.js';
import { residualOf } from '../../measure/field/residual.js';
import type { FieldTerms } from '../../measure/field/selection.js';
import { fieldIn, kindOf, likelierPolynomial, nextField, termsOf } from '../../measure/field/selection.js';
import { PLAN } from '../../measure/plan-constants.js';
import type { Request } from '../../measure/request.js';
import type { Runner } from '../../measure/runner.js';
import type { Sample } from '../../measure/sample.js';
import type { Decision } from '../decision.js';
import { givenBy } from '../decision.js';
import type { SampleOptions } from '../sample/options.js';
import type { NullFit } from './null-fit.js';
import { fitNull, furtherOf } from './null-fit.js';
import { askedTerms, findingOf, mayFail, omittedTerms, shiftBetween } from './omitted-terms.js';
import { fitPilot, isCramped } from './pilot.js';
import type { Draft, FieldSelection, Rule } from './plan.js';
import { requestsAfter, sketchRequest } from './requests.js';

/** A long tail can mimic a trap, so the field is first looked for with the range still short. */
export const FIT_NULL: Rule = {
  fires: ({ selection, pilot, fieldSought }) => !selection && !(fieldSought && isCramped(pilot)),
  async apply(draft, { run }) {
    const {
      samples: [{ sample, nuisance }],
      pilot,
      options,
      fieldSought,
    } = draft;
    // The range will change again, so the omitted terms are not yet tested.
    const early = !fieldSought && (isCramped(pilot) || options.angular || options.threeBody);
    const pairs = pilot.pairs.map(({ potential }, n) => sketchRequest(draft, n, early ? potential.cutoff : Infinity));
    const [request] = await requestsAfter(draft, pairs, run);
    const further = fieldSought ? nuisance.terms : await askedTerms(sample, request, options, run);
    const terms: Request['terms'] = [...request.terms, ...further];
    const margin = Math.max(request.margin, ...further.map(reachOf));
    const start = { ...request, ...energyOf(terms, request, nuisance), terms, margin };
    const tolerance = PLAN.nullTolerance[further.length > 0 ? 'field' : 'tests'];
    const first = await fitNull(
      sample,
      start,
      further,
      { tolerance, omitted: early ? [] : omittedTerms(sample, terms) },
      run,
    );
    let fit = withResidual(sample, first);
    // In an uneven sample a slightly wrong u(r) looks like a field.
    if (scorePValue(fit) < PLAN.fieldPValue && fit.error > PLAN.nullTolerance.field)
      fit = await refit(sample, fit, fieldOf(fit), run);
    return { ...draft, fieldSought: true, selection: { first, fit, state: 'new' } };
  },
};

/** What stood in for the tail of u(r) may not be needed at a longer range. */
export const DROP_FIELD_TERM: Rule = {
  most: 4,
  fires: ({ selection, options }) =>
    options.field === 'auto' &&
    selection?.state === 'new' &&
    selection.fit.next.terms.some(isField) &&
    waldPValue(selection.fit) >= PLAN.fieldPValue,
  async apply(draft, { run }) {
    const selection = draft.selection as FieldSelection;
    const field = fieldIn(termsOf(fieldOf(selection.fit)).slice(0, -1));
    const fit = await refit(draft.samples[0].sample, selection.fit, field, run);
    const decision = fieldDecision(
      fit,
      'The last term of the field is dropped if it is not significant.',
      'Wald',
      waldPValue(selection.fit),
    );
    return { ...draft, selection: { ...selection, fit }, decisions: [...draft.decisions, decision] };
  },
};

/**
 * A kind that the user named is fitted even if the moves show none. Where the density is plainly uneven, a slope or a trap
 * is tried in any case, since u(r) may have taken up most of what it does.
 */
export const ADD_FIELD_TERM: Rule = {
  most: 24,
  fires: ({ selection, options }) =>
    options.field !== 'none' && selection !== undefined && selection.state !== 'complete',
  async apply(draft, { run }) {
    const [{ sample, warnings, tests }] = draft.samples;
    const selection = draft.selection as FieldSelection;
    const { residual } = selection.fit;
    const [field, pValue] = [fieldOf(selection.fit), scorePValue(selection.fit)];
    const named = FIELD_KINDS.find((kind) => kind === draft.options.field);
    const bare = termsOf(field).length === 0;
    const uneven = sample.frames.window.cloud !== undefined || warnings.some(({ code }) => code === 'density-gradient');
    const [demanded, guessed] = [bare && named, bare && !named && uneven && pValue >= PLAN.fieldPValue];
    const complete: Draft = { ...draft, selection: { ...selection, state: 'complete' } };
    if (!residual || !(demanded || guessed || pValue < PLAN.fieldPValue)) return complete;
    const next = nextField(field, residual, guessed ? likelierPolynomial(residual) : named);
    // A landscape takes long to fit, and mends nothing where the sample is plainly not in equilibrium.
    const driven = tests.some(({ pValue }) => pValue !== null && pValue < PLAN.retest.from);
    if (!next || (driven && !named && !bare && (next.landscape || next.waves))) return complete;
    const fit = await refit(sample, selection.fit, next, run);
    // A wave that is finer than the grid, such as that of the pixels, shows at a false wavevector and takes up nothing there.
    const unproven = guessed || (!demanded && next.waves !== field.waves && !next.landscape);
    if (unproven && waldPValue(fit) >= PLAN.fieldPValue) return complete;
    const decision = demanded
      ? givenBy('field', demanded, '--field')
      : guessed
        ? fieldDecision(
            fit,
            'Where the density is uneven, a slope or a trap is tried, and kept if it is significant.',
            'Wald',
            waldPValue(fit),
          )
        : fieldDecision(fit, 'A term is added to the field while the trial moves show a net flow.', 'score', pValue);
    return { ...draft, selection: { ...selection, fit, state: 'growing' }, decisions: [...draft.decisions, decision] };
  },
};

/** Each change of the nuisance terms changes the range of u(r), and so what the moves show of a field. */
export const REFIT_PILOT: Rule = {
  fires({ selection, samples: [{ nuisance }] }) {
    const terms = selection ? furtherOf(selection.fit.next) : nuisance.terms;
    return terms.length !== nuisance.terms.length || terms.some((term, k) => term !== nuisance.terms[k]);
  },
  async apply(draft, context) {
    const [planned] = draft.samples;
    const { first, fit } = draft.selection as FieldSelection;
    const terms = furtherOf(fit.next);
    const { waves, landscape } = fieldOf(fit);
    // A field holds only where it was fitted, but a slope or a trap may yet be tested farther out.
    const leastMargin = waves || landscape ? fit.next.margin : Math.max(0, ...terms.map(reachOf));
    const { fieldShift = terms.some(isField) ? shiftBetween(first.next, fit.next) : undefined } = planned;
    const samples = [{ ...planned, nuisance: energyOf(terms, fit.next), leastMargin, fieldShift }];
    const next = { ...draft, samples, selection: undefined, aspectSettled: false };
    return { ...next, pilot: await fitPilot(next, context, pairsOf(fit.next)) };
  },
};

/** The test of what is left of a field. If it may fail, one more term is fitted to see how far that moves u(r). */
export async function testField(sample: Sample, fit: FieldFit, run: Runner): Promise<Finding> {
  const { residual } = fit;
  const finding = findingOf(
    'field',
    residual?.score,
    'too few independent frames to distinguish a field from a fluctuation',
  );
  if (!residual || !mayFail(finding)) return finding;
  const next = nextField(fieldOf(fit), residual);
  // What no field can take up shifts u(r) by about its square, at most.
  const shift = next ? shiftBetween(fit.next, (await refit(sample, fit, next, run)).next) : (finding.size ?? 0) ** 2;
  return { ...finding, shift };
}

export function lastFieldDecision(fit: FieldFit, { field }: SampleOptions): Decision {
  if (field === 'none') return givenBy('field', field, '--field');
  return fieldDecision(
    fit,
    'The field is complete when the trial moves show no net flow, or when no further term explains the flow.',
    'score',
    scorePValue(fit),
  );
}

type FieldFit = FieldSelection['fit'];

function fieldDecision(fit: FieldFit, rule: string, test: string, pValue: number): Decision {
  const value = fit.next.terms.some(isField) ? kindOf(fieldOf(fit)) : 'none';
  return {
    choice: 'field',
    value,
    rule,
    statistic: { name: `p-value of the ${test} test`, value: pValue },
    threshold: PLAN.fieldPValue,
  };
}

function fieldOf({ next }: FieldFit): FieldTerms {
  return fieldIn(next.terms);
}

function withResidual(sample: Sample, fit: NullFit): FieldFit {
  return { ...fit, residual: fit.hops && residualOf(sample, fit.hops) };
}

async function refit(sample: Sample, { next }: FieldFit, field: FieldTerms, run: Runner): Promise<FieldFit> {
  const terms = [...furtherOf(next).filter((term) => !isField(term)), ...termsOf(field)];
  return withResidual(sample, await fitNull(sample, next, terms, { tolerance: PLAN.nullTolerance.field }, run));
}

function scorePValue({ residual }: FieldFit): number {
  return residual?.score.pValue ?? 1;
}

/** Of the last term. */
function waldPValue({ next: { terms, coefficients }, rest, residual }: FieldFit): number {
  const { size } = terms[terms.length - 1];
  return chiSquaredTail(
    waldStatistic(rest.profiled as Profiled, coefficients, size) / (residual?.spectrum.bands[0].level ?? 1),
    size,
  );
}
