import type { Model } from '../../../models/model.js';
import { UnusableModel } from '../../../search/nonlinear.js';
import type { Control } from '../../../search/progress.js';
import { trialOf } from '../../../search/trial.js';
import { InputError } from '../../base/errors.js';
import { chargeWarnings } from '../../diagnose/charge.js';
import type { Frames } from '../../frames/frames.js';
import { type Runner, withRunner } from '../../measure/runner.js';
import type { FitResult } from '../result.js';
import { explainRefusal, withUnitNoted } from '../sample/explanations.js';
import { findingsOf, settingsOf } from '../sample/findings.js';
import { type Prepared, prepare } from '../sample/prepare.js';
import { assemble, figuresOf } from './assemble.js';
import { type Estimation, estimate } from './estimate.js';
import { withoutInteraction } from './no-interaction.js';
import { FIT_OPTIONS, type FitOptions, type FitSettings, modelOf, resolveFit, weightsOf } from './options.js';

export { FIT_OPTIONS, type FitOptions };

/** g(r) beside a fit is a picture, for which this many positions are plenty. */
const STRUCTURE_POSITIONS = 1_000_000;

/**
 * Infers the pair potential u(r) from snapshots in equilibrium, with error bars and a verdict.
 *
 * It minimises a χ² of the conditions of equilibrium: the sum rule resolved in r, the balance of trial moves, the
 * temperatures T_h^(s) = 1, and the agreement of x and y. No option and no starting guess is needed. Bad input rejects with an `InputError`.
 */
export async function fit(frames: Frames, { onProgress, signal, ...given }: FitOptions = {}): Promise<FitResult> {
  const settings = resolveFit(given, frames);
  // Options that contradict each other are refused before any work.
  weightsOf(settings, modelOf(settings, frames).model);
  const control = { onProgress, signal };
  return withRunner(frames, { ...control, threads: settings.threads }, async (run) => {
    return fitPrepared(await prepareFor(withUnitNoted(frames, given), settings, run, control), settings, run, control);
  });
}

export async function prepareFor(
  frames: Frames,
  settings: FitSettings,
  run: Runner,
  { onProgress }: Control,
): Promise<Prepared> {
  const prepared = await prepare(frames, settings, run).catch(explainRefusal(frames));
  for (const warning of prepared.warnings) onProgress?.({ type: 'warning', warning });
  return prepared;
}

export async function fitPrepared(
  prepared: Prepared,
  settings: FitSettings,
  run: Runner,
  control: Control,
): Promise<FitResult> {
  const { model, warnings } = modelOf(settings, prepared.selected, prepared.sample);
  const found = await estimateAndTest(prepared, model, settings, run, control).catch((error) => {
    if (!(error instanceof UnusableModel)) return explainRefusal(prepared.selected)(error);
    throw new InputError(
      `The energy of the model "${model.name}" is not finite where there are pairs. Check its formula and its bounds.`,
    );
  });
  const { diameter, bjerrumLength } = settings;
  const aboutCharge =
    found.parameters.charge && diameter
      ? [...warnings, ...chargeWarnings(diameter, bjerrumLength, found.settings.minDistance, prepared.selected)]
      : [];
  const result: FitResult = {
    ...found,
    model: model.name,
    settings: { ...settingsOf(settings), model: model.name, ...found.settings },
    warnings: [
      ...found.warnings,
      ...aboutCharge.filter(({ code }) => !found.warnings.some((other) => other.code === code)),
    ],
  };
  control.onProgress?.({ type: 'temperatures', hyper: result.temperatures.hyper });
  for (const warning of result.warnings.slice(prepared.warnings.length))
    control.onProgress?.({ type: 'warning', warning });
  if (!settings.structure || !result.finished) return result;

  const { closureWarnings, measureStructure } = await import('../structure/measurement.js');
  try {
    const structure = await measureStructure(prepared.sample.frames, { positions: STRUCTURE_POSITIONS }, run);
    return { ...result, structure, warnings: [...result.warnings, ...closureWarnings(structure, prepared.selected)] };
  } catch (error) {
    if (control.signal?.aborted) return result;
    throw error;
  }
}

async function estimateAndTest(
  prepared: Prepared,
  model: Model,
  settings: FitSettings,
  run: Runner,
  control: Control,
): Promise<Omit<FitResult, 'model'>> {
  const estimation = await estimate(prepared, model, settings, run, control);
  const { answer, request, solution, plain } = estimation;
  if (!answer) return withoutInteraction(prepared, estimation, run);
  const conclude = async (reached: Estimation, runner: Runner): Promise<Omit<FitResult, 'model'>> => {
    const { figures, doubts } = figuresOf(prepared, reached, answer);
    // The verdict is on the search's own solution, even where the paper's is reported.
    const evidence = {
      request,
      loss: solution.problem.loss,
      trial: trialOf(solution),
      doubts,
      plain,
      jumps: figures.jumps,
    };
    const findings = await findingsOf(
      prepared,
      { ...evidence, potential: answer.solution.potential, brief: !reached.finished },
      runner,
    );
    return assemble(prepared, reached, figures, findings, settings);
  };
  try {
    if (estimation.finished) return await conclude(estimation, run);
  } catch (error) {
    if (!control.signal?.aborted) throw error;
  }
  return withRunner(prepared.sample.frames, { threads: 1 }, (briefly) =>
    conclude({ ...estimation, finished: false }, briefly),
  );
}
