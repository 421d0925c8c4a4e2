/** From the outcome of a search to the result of `fit`. */
import { totalsOf } from '../../../search/conditions.js';
import { doubtsOf, parametersOf, wellOf } from '../../../search/estimates.js';
import type { Outcome } from '../../../search/search.js';
import { potentialAt, type Solution, solve } from '../../../search/solve.js';
import { bandOf, covarianceOf } from '../../../search/uncertainty.js';
import type { Trial } from '../../../search/verdict.js';
import { InputError } from '../../base/errors.js';
import { nearContactWarning, shortCutoffWarning } from '../../diagnose/fit-warnings.js';
import { correctedConditions, needsCorrection } from '../../measure/corrected.js';
import type { Runner } from '../../measure/runner.js';
import type { Weighting } from '../../measure/weighting.js';
import { weightingFor } from '../../measure/weights.js';
import type { FitResult } from '../result.js';
import { findingsOf, verdictWeights } from '../sample/findings.js';
import type { Prepared } from '../sample/prepare.js';
import type { FitSettings } from './options.js';

export async function reportFit(
  prepared: Prepared,
  outcome: Outcome,
  settings: FitSettings,
  run: Runner,
): Promise<Omit<FitResult, 'model'>> {
  const { sample } = prepared;
  const { request, finished, convergence, tail, solution: uncorrected } = outcome;
  const best = finished && needsCorrection(sample) ? await correct(prepared, outcome, run) : uncorrected;
  const paper = finished && settings.loss === 'paper' ? await asInThePaper(prepared, outcome, run) : undefined;
  const { solution, covariance } = paper ?? { solution: best, covariance: covarianceOf(best) };
  const { family, table } = solution.problem;
  const named = parametersOf(solution, covariance);
  const band = bandOf(solution, covariance);
  const potential = { ...band, error: band.error.map((error, i) => Math.hypot(error, tail?.error(band.r[i]) ?? 0)) };
  const well = wellOf(solution, covariance, potential);
  const doubts = [
    ...(finished ? [] : ['The search was stopped before it finished.']),
    ...doubtsOf(solution, named, potential),
  ];
  const trial = await trialOf(best, prepared);
  const evidence = {
    potential: solution.potential,
    request,
    table,
    trial,
    doubts,
    brief: !finished,
    plain: paper?.weighting,
  };
  const { report } = await findingsOf(prepared, evidence, run);
  const warnings = [
    ...report.warnings,
    tail?.truncated ? shortCutoffWarning(request.cutoff, sample.frames, settings.cutoff !== undefined) : undefined,
    well && nearContactWarning(sample, well.distance.value),
  ];
  return {
    analysis: 'fit',
    finished,
    ...report,
    settings: {
      ...report.settings,
      ...(family.kind === 'parametric' && family.settings),
      ...(solution.smoothed && { smoothing: solution.smoothed.plausible[0].strength }),
    },
    ...named,
    potential,
    ...(well && { well }),
    ...(finished &&
      sample.noise && {
        uncorrected: {
          parameters: parametersOf(uncorrected, covarianceOf(uncorrected)).parameters,
          u: potential.r.map((r) => uncorrected.potential.energy(r) + 0),
        },
      }),
    warnings: warnings.filter((warning) => warning !== undefined),
    convergence,
  };
}

/** Solves again on the corrected table, with the range and the weights held. */
async function correct({ sample }: Prepared, { solution, request }: Outcome, run: Runner): Promise<Solution> {
  const table = await correctedConditions(sample, request, run, solution.problem.table);
  return solve({
    ...solution.problem,
    table,
    totals: totalsOf(table),
    guess: solution.potential,
    start: solution.theta,
  });
}

/** Solves T^(1) = T^(3) = 1 from the full fit's estimate, with no weights but those that remove defects. */
async function asInThePaper(
  { sample }: Prepared,
  { solution, request }: Outcome,
  run: Runner,
): Promise<{ solution: Solution; covariance: number[][]; weighting: Weighting }> {
  const { paperWeighting, solvePaperLoss } = await import('../paper-loss.js');
  const { family } = solution.problem;
  const referenceDistance = (family.kind === 'parametric' && family.settings?.referenceDistance) || request.minDistance;
  const { core, ...defects } = weightingFor(sample, request);
  const weighting = { ...defects, ...paperWeighting(request.cutoff), core: sample.survey.closePairs && core };
  const screeningLength = referenceDistance * Math.exp(solution.theta[0]);
  const root = await solvePaperLoss(
    sample.frames,
    { cutoff: request.cutoff, screeningLength, referenceDistance, weighting },
    run,
  );
  if (!root) {
    throw new InputError(
      'No screened-Coulomb potential gives T^(1) = T^(3) = 1 for these data. Leave out --loss paper.',
    );
  }
  const theta = [root.theta[0] - Math.log(referenceDistance), root.theta[1]];
  return {
    solution: { ...solution, theta, potential: potentialAt(solution.problem, theta) },
    covariance: root.covariance,
    weighting,
  };
}

/** The verdict is on the model's best fit to every condition, whatever weights the user gave the loss. */
async function trialOf(solution: Solution, prepared: Prepared): Promise<Trial> {
  const { problem, potential, theta } = solution;
  const weights = verdictWeights(prepared);
  const natural = Object.entries(weights).every(
    ([part, weight]) => problem.weights[part as keyof typeof weights] === weight,
  );
  const best = natural
    ? solution
    : await solve({ ...problem, weights, guess: potential, start: theta, onStep: undefined });
  return {
    loss: best.loss,
    totals: problem.totals,
    force: problem.table.nodes.map(best.potential.force),
    fitted: best.effectiveParameters,
  };
}
