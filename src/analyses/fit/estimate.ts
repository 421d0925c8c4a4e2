/** Finds the parameters of a model and their covariance. Everything that a fit solves is solved here. */

import { type Model, pairForm } from '../../../models/model.js';
import { splineFamily } from '../../../models/spline.js';
import { pairsOf } from '../../../models/term.js';
import { lossOn } from '../../../search/loss.js';
import type { Control, Loss } from '../../../search/progress.js';
import type { Measure } from '../../../search/request.js';
import { type Outcome, search } from '../../../search/search.js';
import { type Solution, solve } from '../../../search/solve.js';
import { covarianceOf } from '../../../search/uncertainty.js';
import { InputError } from '../../base/errors.js';
import { positionCount } from '../../frames/frames.js';
import type { Runner } from '../../measure/runner.js';
import { summariseTemperatures, type TemperatureRequest } from '../../measure/temperatures.js';
import { GLIMPSE, glimpseTemperatures, temperatureRequest } from '../../measure/weighted-temperatures.js';
import type { Explored } from '../sample/explore.js';
import type { Prepared } from '../sample/prepare.js';
import { type FitSettings, weightsOf } from './options.js';

export interface Answer {
  solution: Solution;
  covariance: number[][];
}

export interface Estimation extends Outcome {
  /** What is reported: the search's own solution, or the paper's. Absent where there is no interaction to fit. */
  answer?: Answer;
  /** With the paper's loss, the weights of its temperatures. */
  plain?: Pick<TemperatureRequest, 'weighting' | 'tapers'>;
  /** With a correction for noise, the answer without it. */
  uncorrected?: Answer;
  /** Where a model has an attraction, what the same conditions give with no model. */
  shapeless?: Answer;
}

/** With so many positions, a pass that starts from the uncorrected u(r) would have to be made again. */
const REHEARSAL = { from: 500_000, share: 1 / 12 };

/** In kT. A spline through a pure repulsion dips below zero by less. */
const FAINT = 1e-4;

export async function estimate(
  prepared: Explored,
  convergence: Loss[],
  model: Model,
  settings: FitSettings,
  run: Runner,
  control: Control,
): Promise<Estimation> {
  const { sample, scopes } = prepared;
  const { cutoff, smoothing, repulsive } = settings;
  const weights = { ...weightsOf(settings, model), ...(prepared.aspect && { isotropy: 0 }) };
  // Particles that keep apart have a potential, even if it is zero wherever they are seen.
  const regardless =
    sample.mixture !== undefined || (model.kind === 'linear' && sample.survey.keptApart(scopes[0].minDistance));
  const rehearsalShare = sample.noise && positionCount(sample.frames) > REHEARSAL.from ? REHEARSAL.share : undefined;
  const options = { ...control, model, weights, cutoff, smoothing, repulsive, regardless, rehearsalShare };
  const outcome = await search(measureFor(prepared, run, control), scopes, prepared.pilot, convergence, options);
  if (!outcome.pilot.detected && !regardless) return outcome;

  const { solution } = outcome;
  const answerOf = (solved: Solution): Answer => ({ solution: solved, covariance: covarianceOf(solved) });
  if (settings.loss === 'paper' && outcome.finished) {
    try {
      return { ...outcome, ...(await asInThePaper(prepared, outcome, run)) };
    } catch (error) {
      if (!control.signal?.aborted) throw error;
      return { ...outcome, finished: false, answer: answerOf(solution) };
    }
  }
  const table = solution.problem.loss.table.uncorrected;
  const before =
    table &&
    (await solve({ ...solution.problem, loss: lossOn(table, weights), start: solution.theta, onStep: undefined }));
  const { loss, forms } = solution.problem;
  const free =
    !forms[0].prior && solution.coefficients.some((value) => value < -FAINT)
      ? await solve({
          loss,
          forms: pairsOf(outcome.request).map(({ term: { basis } }) => pairForm(splineFamily(basis), basis)),
        })
      : undefined;
  return {
    ...outcome,
    answer: answerOf(solution),
    uncorrected: before && answerOf(before),
    shapeless: free && answerOf(free),
  };
}

/** Where a pass over all the data will take a while, a listener first gets the temperatures as they stand. */
function measureFor({ sample, nuisance, measure }: Explored, run: Runner, { onProgress }: Control): Measure {
  return async (request) => {
    if (!request.pilotShare && onProgress && positionCount(sample.frames) > 3 * GLIMPSE) {
      const potentials = pairsOf(request).map(({ potential }) => potential);
      const { sums, errorOf } = await glimpseTemperatures(
        sample,
        temperatureRequest(sample, request, potentials, nuisance),
        run,
      );
      onProgress({ type: 'temperatures', hyper: summariseTemperatures(sums, errorOf).temperatures.hyper });
    }
    return measure(request);
  };
}

/** Solves T^(1) = T^(3) = 1 from the full fit's estimate, with no weights but those that remove defects. */
async function asInThePaper(
  { sample }: Prepared,
  { solution, request }: Outcome,
  run: Runner,
): Promise<Pick<Estimation, 'answer' | 'plain'>> {
  const { paperWeighting, solvePaperLoss } = await import('../paper-loss.js');
  const [form] = solution.problem.forms;
  const { cutoff } = form.basis;
  const referenceDistance =
    (form.family.kind === 'parametric' && form.family.settings?.referenceDistance) || form.basis.knots[0];
  const { weighting, tapers = [] } = temperatureRequest(sample, request, [solution.potential]);
  const plain = {
    weighting: { ...weighting, ...paperWeighting(cutoff), clearance: undefined },
    tapers: sample.survey.closePairs ? tapers.slice(0, 1) : [],
  };
  const screeningLength = referenceDistance * Math.exp(solution.theta[0]);
  const root = await solvePaperLoss(sample.frames, { cutoff, screeningLength, referenceDistance, ...plain }, run);
  if (!root) {
    throw new InputError(
      'No screened-Coulomb potential gives T^(1) = T^(3) = 1 for these data. Leave out --loss paper.',
    );
  }
  const theta = [root.theta[0] - Math.log(referenceDistance), root.theta[1]];
  return {
    answer: { solution: { ...solution, theta, potential: form.potential(theta) }, covariance: root.covariance },
    plain,
  };
}
