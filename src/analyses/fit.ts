import { totalsOf } from '../../search/conditions.js';
import { doubtsOf, parametersOf, wellOf } from '../../search/estimates.js';
import type { Control } from '../../search/progress.js';
import { type Outcome, search } from '../../search/search.js';
import { type Solution, solve } from '../../search/solve.js';
import { bandOf, covarianceOf } from '../../search/uncertainty.js';
import type { Trial } from '../../search/verdict.js';
import { shortCutoffWarning } from '../diagnose/fit-warnings.js';
import type { Frames } from '../frames/frames.js';
import { measureConditions } from '../measure/conditions.js';
import { correctedConditions, needsCorrection } from '../measure/corrected.js';
import { type Runner, withRunner } from '../measure/runner.js';
import { resolveOptions } from '../options.js';
import { explainScarcity, findingsOf, settingsOf, verdictWeights } from './findings.js';
import { FIT_OPTIONS, type FitOptions, type FitSettings, modelOf, weightsOf } from './fit-options.js';
import { withoutInteraction } from './no-interaction.js';
import type { FitResult } from './result.js';
import { type Prepared, prepare } from './sample.js';

export { FIT_OPTIONS, type FitOptions };

/**
 * Infers the pair potential u(r) from snapshots in equilibrium, with error bars and a verdict.
 *
 * It minimises a χ² of conditions ⟨B·F + ∇·B⟩ = 0: the sum rule resolved in r, the temperatures T_h^(s) = 1, and the
 * agreement of x and y. No option and no starting guess is needed. Bad input rejects with an `InputError`.
 */
export async function fit(frames: Frames, { onProgress, signal, ...given }: FitOptions = {}): Promise<FitResult> {
  const settings = resolveOptions(FIT_OPTIONS, given, frames);
  weightsOf(settings, modelOf(settings, frames).model);
  const control = { onProgress, signal };
  return withRunner(frames, { ...control, threads: settings.threads }, async (run) => {
    return fitPrepared(await prepareFor(frames, settings, run, control), settings, run, control);
  });
}

export async function prepareFor(
  frames: Frames,
  settings: FitSettings,
  run: Runner,
  { onProgress }: Control,
): Promise<Prepared> {
  const prepared = await prepare(frames, settings, run).catch(explainScarcity);
  for (const warning of prepared.warnings) onProgress?.({ type: 'warning', warning });
  return prepared;
}

export async function fitPrepared(
  prepared: Prepared,
  settings: FitSettings,
  run: Runner,
  control: Control,
): Promise<FitResult> {
  const result = await searchAndReport(prepared, settings, run, control).catch(explainScarcity);
  control.onProgress?.({ type: 'temperatures', hyper: result.temperatures.hyper });
  for (const warning of result.warnings.slice(prepared.warnings.length))
    control.onProgress?.({ type: 'warning', warning });
  return result;
}

async function searchAndReport(
  prepared: Prepared,
  settings: FitSettings,
  run: Runner,
  control: Control,
): Promise<FitResult> {
  const { sample, scope } = prepared;
  const { model, warnings } = modelOf(settings, sample.frames);
  const { cutoff, smoothing, repulsive } = settings;
  const weights = weightsOf(settings, model);
  const options = {
    ...control,
    model,
    cutoff,
    smoothing,
    repulsive,
    weights: { ...weights, isotropy: prepared.aspect ? 0 : weights.isotropy },
  };
  const outcome = await search((request) => measureConditions(sample, request, run), scope, options);
  const recorded = settingsOf({ ...settings, model: model.name } as FitSettings);
  if (!outcome.tail) return withoutInteraction(prepared, outcome, model.name, recorded, run);

  const finish = async (finished: boolean, runner: Runner): Promise<FitResult> => {
    const result = await report(prepared, { ...outcome, finished }, settings, runner);
    return {
      ...result,
      model: model.name,
      settings: { ...recorded, ...result.settings },
      warnings: [...result.warnings, ...warnings],
    };
  };
  try {
    if (outcome.finished) return await finish(true, run);
  } catch (error) {
    if (!control.signal?.aborted) throw error;
  }
  return withRunner(sample.frames, { threads: 1 }, (briefly) => finish(false, briefly));
}

async function report(
  prepared: Prepared,
  outcome: Outcome,
  settings: FitSettings,
  run: Runner,
): Promise<Omit<FitResult, 'model'>> {
  const { sample } = prepared;
  const { request, finished, convergence, tail } = outcome;
  const solution = finished && needsCorrection(sample) ? await correct(prepared, outcome, run) : outcome.solution;
  const { family, table } = solution.problem;
  const covariance = covarianceOf(solution);
  const named = parametersOf(solution, covariance);
  const band = bandOf(solution, covariance);
  const potential = { ...band, error: band.error.map((error) => Math.hypot(error, tail?.error ?? 0)) };
  const doubts = [
    ...(finished ? [] : ['The search was stopped before it finished.']),
    ...doubtsOf(solution, named, potential),
  ];
  const evidence = {
    potential: solution.potential,
    request,
    table,
    trial: await trialOf(solution, prepared),
    doubts,
    brief: !finished,
  };
  const { report: found } = await findingsOf(prepared, evidence, run);
  const well = wellOf(solution, covariance, potential);
  const before = outcome.solution;
  return {
    analysis: 'fit',
    finished,
    ...found,
    settings: {
      ...found.settings,
      ...(family.kind === 'parametric' && family.settings),
      ...(solution.smoothed && { smoothing: solution.smoothed.smoothing.strength }),
    },
    ...named,
    potential,
    ...(well && { well }),
    ...(finished &&
      sample.noise && {
        uncorrected: {
          parameters: parametersOf(before, covarianceOf(before)).parameters,
          u: potential.r.map(before.potential.energy),
        },
      }),
    warnings: [
      ...found.warnings,
      ...(tail?.truncated ? [shortCutoffWarning(request.cutoff, sample.frames, settings.cutoff !== undefined)] : []),
    ],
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
