/** The third stage: the parameters of a model and their covariance. */

import { hypothesisOf } from '../../../search/hotelling.js';
import { UnusableModel } from '../../../search/nonlinear.js';
import type { Solution } from '../../../search/solve.js';
import { effectiveParameters, partsOf } from '../../../search/solve.js';
import { propagate, totalOf } from '../../../search/uncertainty.js';
import { InputError } from '../../base/errors.js';
import type { Sample } from '../../measure/sample.js';
import { isMixture } from '../../measure/sample.js';
import type { Context } from '../context.js';
import { unlessStopped } from '../context.js';
import { modelCorrection } from '../correct/corrections.js';
import type { Decision } from '../decision.js';
import { aboutPair } from '../decision.js';
import type { FitSettings } from '../fit/options.js';
import { modelOf } from '../fit/options.js';
import type { Plan } from '../plan/plan.js';
import { limitsFor } from '../plan/requests.js';
import { correctedPair, correctModel, seenModel } from './corrected-model.js';
import type { Estimation } from './estimation.js';
import { answerOf } from './estimation.js';
import { pairEstimatesOf } from './figures.js';
import { withoutInteraction } from './no-interaction.js';
import { paperAnswer } from './paper-answer.js';
import { search } from './search.js';
import { chargesOf } from './type-charges.js';
import { withBudgets } from './with-budgets.js';

/** Once stopped, it returns the best solution so far. */
export async function fitModel(plan: Plan, settings: FitSettings, context: Context): Promise<Estimation> {
  const [{ sample, selected }] = plan.samples;
  const { model, warnings } = modelOf(settings, selected, sample);
  const correction = modelCorrection(sample, settings);
  // Particles that keep apart have a potential, even if it is zero wherever they are seen.
  const keptApart = model.kind === 'linear' && sample.survey.keptApart(limitsFor(plan.samples, 0).minDistance);
  if (!plan.pilot.detected && !keptApart && !isMixture(sample)) return withoutInteraction(plan);

  const searched = await search(
    plan,
    correction ? seenModel(model, correction, settings, sample) : model,
    settings,
    context,
  ).catch((error) => {
    if (!(error instanceof UnusableModel)) throw error;
    throw new InputError(
      `The energy of the model "${model.name}" is not finite where there are pairs. Check its formula and its bounds.`,
    );
  });
  const { requests, tables, convergence, decisions } = searched;
  const corrected = correction && (await correctModel(searched, correction, settings));
  const { solution } = corrected ?? searched;
  const wanted = settings.loss === 'paper' && searched.finished;
  const paper = wanted ? await unlessStopped(paperAnswer(sample, searched, context.run), context) : undefined;
  const answer = paper?.answer ?? answerOf(solution);
  const pairs = (await pairEstimatesOf(searched.plan, answer, settings)).map((pair) =>
    corrected ? correctedPair(pair, corrected) : pair,
  );
  const charges = chargesOf(sample, answer, pairs[0].figures, settings, warnings);
  return {
    plan: searched.plan,
    answer,
    requests,
    tables,
    loss: solution.problem.loss,
    // The verdict is on the search's own solution, even where the paper's is reported.
    hypothesis: hypothesisOf(solution),
    coefficients: solution.coefficients,
    covariance: propagate(solution.slopes, totalOf(answer.steps)),
    // The paper's estimator is not solved on the table.
    pairs:
      searched.finished && !wanted ? await withBudgets(pairs, corrected ?? searched, searched.plan, settings) : pairs,
    ...charges,
    ...(corrected && {
      corrections: [correction.record],
      warnings: [...charges.warnings, ...corrected.warnings],
      explained: corrected.explained,
    }),
    nonparametric:
      solution.shapes.length > 0 && corrected?.fits !== false && !settings.repulsive && settings.cutoff === undefined,
    paperWeights: paper?.paperWeights,
    finished: searched.finished && (!wanted || paper !== undefined),
    convergence,
    decisions: [...decisions, ...smoothingDecisions(sample, solution, settings)],
  };
}

function smoothingDecisions(sample: Sample, solution: Solution, { smoothing }: FitSettings): Decision[] {
  return partsOf(solution).flatMap((part, n) => {
    const { shapes } = part;
    if (shapes.length === 0) return [];
    const freedom = effectiveParameters(part);
    const rule =
      'The spline is the mean over all amounts of smoothing, each weighted by its marginal likelihood' +
      `${smoothing ? ', and then scaled by --smoothing' : ''}. The value is its effective number of parameters.`;
    const statistic = { name: 'mean ln of the likelihood ratio to u = 0', value: shapes[0].evidence };
    return aboutPair(sample, n, [{ choice: 'smoothing', value: freedom, rule, statistic }]);
  });
}
