/** The search for a model's parameters on all the data, from the pilot's curve. */

import type { Basis } from '../../../models/basis.js';
import type { Model, ParametricFamily } from '../../../models/model.js';
import { pairForm } from '../../../models/model.js';
import { pairsOf } from '../../../models/term.js';
import { ESTIMATE } from '../../../search/estimate-constants.js';
import type { WhitenedLoss } from '../../../search/loss.js';
import { lossOn } from '../../../search/loss.js';
import { newton } from '../../../search/newton.js';
import type { Problem, Solution } from '../../../search/solve.js';
import { bestForms, partsOf, solve } from '../../../search/solve.js';
import { positionCount } from '../../frames/frames.js';
import type { Request } from '../../measure/request.js';
import { noiseIn } from '../../measure/sample.js';
import { summariseTemperatures } from '../../measure/temperatures.js';
import { GLIMPSE, glimpseTemperatures, temperatureRequest } from '../../measure/weighted-temperatures.js';
import type { Context } from '../context.js';
import { unlessStopped } from '../context.js';
import { aboutPair } from '../decision.js';
import type { FitSettings } from '../fit/options.js';
import { weightsOf } from '../fit/options.js';
import { isCramped, sketched, wideningDecisions } from '../plan/pilot.js';
import { type Fit, type Plan, type PlannedSample, testsIsotropy } from '../plan/plan.js';
import { basesOf, newtonStep, requestsAfter } from '../plan/requests.js';
import { stepRecorder } from '../plan/steps.js';
import type { Estimation } from './estimation.js';
import { modelRange } from './model-range.js';

export interface Searched extends Fit, Pick<Estimation, 'plan' | 'finished' | 'convergence' | 'decisions'> {}

/** A spline on all the data may show a tail that the pilot could not. It then asks once for a wider plan. */
export async function search(plan: Plan, model: Model, settings: FitSettings, context: Context): Promise<Searched> {
  const { samples, pilot } = plan;
  const { smoothing, repulsive } = settings;
  const convergence = model.kind === 'linear' ? [...plan.convergence] : [];
  const onStep = stepRecorder(convergence, context);
  const weights = { ...weightsOf(settings, model), ...(!testsIsotropy(plan) && { isotropy: 0 }) };
  const { families, ties } = familiesOf(model, plan);
  const solveOn = async (loss: WhitenedLoss, bases: Basis[], start?: number[]): Promise<Solution> => {
    const choices = bases.map((basis, n) =>
      (model.kind === 'linear' ? model.families(basis) : [families[n]]).map((each) => pairForm(each, basis)),
    );
    return solve({ loss, forms: await bestForms(choices, loss), ties, start, onStep, smoothing, repulsive });
  };

  const first =
    families.length > 0 ? await solveOn(pilot.solution.problem.loss, basesOf(pilot.requests[0])) : pilot.solution;
  let best: Searched = { ...pilot, solution: first, plan, finished: false, convergence, decisions: [] };
  const step = async (requests: Request[]): Promise<Fit> => {
    await previewTemperatures(samples[0], requests[0], context);
    const start = best.solution.theta;
    const fit = await newtonStep(
      samples,
      requests,
      (table, bases) => solveOn(lossOn(table, weights), bases, start),
      context.run,
    );
    best = { ...best, ...fit };
    return fit;
  };
  const fitWithin = async (own: Plan): Promise<Searched> => {
    const curves = partsOf(best.solution).map(({ theta }, n) => families[n]?.curve(theta));
    const ranges = curves.map((curve, n) => modelRange(own, n, curve));
    let requests = await requestsAfter(own, ranges, context.run);
    if (samples.some(({ sample }) => noiseIn(sample) && positionCount(sample.frames) > ESTIMATE.rehearsal.from)) {
      const pass = { kind: 'pilot', share: ESTIMATE.rehearsal.share, corrected: true } as const;
      const { coefficients } = (await step(requests.map((request) => ({ ...request, pass })))).solution;
      requests = requests.map((request) => ({ ...request, coefficients }));
    }
    const fit = await newton(requests, step, ESTIMATE.fitStop[model.kind]);
    const resketched = fit.solution.shapes.length > 0 && settings.cutoff === undefined;
    const decisions = ranges.flatMap(({ decision }, n) => aboutPair(samples[0].sample, n, [decision]));
    return {
      ...fit,
      plan: resketched ? { ...own, pilot: sketched(fit, samples, 'median') } : own,
      finished: true,
      convergence,
      decisions,
    };
  };

  const narrow = await unlessStopped(fitWithin(plan), context);
  if (!narrow || narrow.plan === plan || !isCramped(narrow.plan.pilot)) return narrow ?? best;
  const wider = sketched(narrow, samples);
  const decisions = [
    ...plan.decisions,
    ...wideningDecisions(
      narrow.plan,
      wider.pairs.map(({ range }) => range),
    ),
  ];
  return (await unlessStopped(fitWithin({ ...plan, pilot: wider, decisions }), context)) ?? best;
}

/** A parametric model takes its scales and its start from the pilot. A linear one has no family until it has a basis. */
function familiesOf(
  model: Model,
  { pilot, samples: [{ sample }] }: Plan,
): { families: ParametricFamily[]; ties?: Problem['ties'] } {
  if (model.kind === 'linear') return { families: [] };
  const families = pilot.pairs.map(({ sketch }, n) => model.family(sketch, sample.pairs[n].types));
  const types = sample.pairs.flatMap((pair) => (pair.types ? [pair.types] : []));
  return { families, ties: types.length > 1 ? model.ties?.(families, types) : undefined };
}

/** Where a pass over all the data will take a while, a listener first gets the temperatures as they stand. */
async function previewTemperatures(
  { sample, nuisance }: PlannedSample,
  request: Request,
  { run, onProgress }: Context,
): Promise<void> {
  if (request.pass.kind !== 'full' || !onProgress || positionCount(sample.frames) <= 3 * GLIMPSE) return;
  const potentials = pairsOf(request).map(({ potential }) => potential);
  const { sums, errorOf } = await glimpseTemperatures(
    sample,
    temperatureRequest(sample, request, potentials, nuisance),
    run,
  );
  onProgress({ type: 'temperatures', hyper: summariseTemperatures(sums, errorOf).temperatures.hyper });
}
