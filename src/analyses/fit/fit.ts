import type { Model } from '../../../models/model.js';
import { hypothesisOf } from '../../../search/hotelling.js';
import { UnusableModel } from '../../../search/nonlinear.js';
import type { Control, Loss } from '../../../search/progress.js';
import { stepRecorder } from '../../../search/search.js';
import { propagate } from '../../../search/uncertainty.js';
import { InputError } from '../../base/errors.js';
import { chargeWarnings, doubtsAboutCharge } from '../../diagnose/charge.js';
import type { Frames } from '../../frames/frames.js';
import { type Runner, withRunner } from '../../measure/runner.js';
import type { FitResult } from '../result.js';
import { explainRefusal, withUnitNoted } from '../sample/explanations.js';
import { type Explored, explore } from '../sample/explore.js';
import { findingsOf, settingsOf } from '../sample/findings.js';
import { prepare } from '../sample/prepare.js';
import { assemble } from './assemble.js';
import { type Estimation, estimate } from './estimate.js';
import { figuresOf } from './figures.js';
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

/** The sample as a fit finds it, with the steps that the first look took. */
export interface Ready extends Explored {
  steps: Loss[];
}

export async function prepareFor(frames: Frames, settings: FitSettings, run: Runner, control: Control): Promise<Ready> {
  const prepared = await prepare(frames, settings, run).catch(explainRefusal(frames));
  for (const warning of prepared.warnings) control.onProgress?.({ type: 'warning', warning });
  const steps: Loss[] = [];
  const shapeless = modelOf(settings, frames).model.kind === 'linear';
  const options = {
    ...settings,
    // The paper's estimator knows of no field.
    field: settings.loss === 'paper' ? 'none' : settings.field,
    onStep: shapeless ? stepRecorder(steps, control) : undefined,
    signal: control.signal,
  };
  return { ...(await explore(prepared, options, run).catch(explainRefusal(prepared.selected))), steps };
}

/** `find` gives the temperatures, the verdict and the warnings, once there is an estimate. */
export async function fitPrepared(
  prepared: Ready,
  settings: FitSettings,
  run: Runner,
  control: Control,
  find = findingsOf,
): Promise<FitResult> {
  const { model, warnings } = modelOf(settings, prepared.selected, prepared.sample);
  const found = await estimateAndTest(prepared, model, settings, run, control, find).catch((error) => {
    if (!(error instanceof UnusableModel)) return explainRefusal(prepared.selected)(error);
    throw new InputError(
      `The energy of the model "${model.name}" is not finite where there are pairs. Check its formula and its bounds.`,
    );
  });
  const { diameter, bjerrumLength } = settings;
  const aboutCharge =
    found.parameters.charge && diameter
      ? [
          ...warnings,
          ...chargeWarnings(doubtsAboutCharge(diameter, bjerrumLength, found.settings.minDistance, prepared.selected)),
        ]
      : [];
  const result: FitResult = {
    ...found,
    model: model.name,
    settings: { ...settingsOf(settings), model: model.name, ...found.settings },
    chosen: Object.keys(FIT_OPTIONS).filter(
      (name) => name in found.settings && Reflect.get(settings, name) === undefined,
    ),
    warnings: [
      ...found.warnings,
      ...aboutCharge.filter(({ code }) => !found.warnings.some((other) => other.code === code)),
    ],
  };
  control.onProgress?.({ type: 'temperatures', hyper: result.temperatures.hyper });
  for (const warning of result.warnings.filter((each) => !prepared.warnings.includes(each)))
    control.onProgress?.({ type: 'warning', warning });
  if (!settings.structure || !result.finished) return result;

  const { closuresApply, closureWarnings, measureStructure } = await import('../structure/measurement.js');
  const { binsOf, measurePartials } = await import('../structure/partials.js');
  try {
    const { frames, regions } = prepared.sample;
    const request = { positions: STRUCTURE_POSITIONS, regions };
    const structure = await measureStructure(frames, request, run);
    const partials = result.pairs && (await measurePartials(frames, { ...request, ...binsOf(structure) }, run));
    const reservations = closuresApply(result) ? closureWarnings(structure, prepared.selected) : [];
    return { ...result, structure, ...(partials && { partials }), warnings: [...result.warnings, ...reservations] };
  } catch (error) {
    if (control.signal?.aborted) return result;
    throw error;
  }
}

async function estimateAndTest(
  prepared: Ready,
  model: Model,
  settings: FitSettings,
  run: Runner,
  control: Control,
  find: typeof findingsOf,
): Promise<Omit<FitResult, 'model'>> {
  const estimation = await estimate(
    prepared,
    model.kind === 'linear' ? [...prepared.steps] : [],
    model,
    settings,
    run,
    control,
  );
  const { answer, request, solution, plain } = estimation;
  if (!answer) return withoutInteraction(prepared, estimation, run, find);
  const conclude = async (reached: Estimation, runner: Runner): Promise<Omit<FitResult, 'model'>> => {
    const figures = figuresOf(prepared, reached, answer);
    const reservations = [
      ...(reached.finished ? [] : ['The search was stopped before it finished.']),
      // In a mixture, a rare pair spoils no other.
      ...(figures.every((each) => each.reservations.length > 0) ? figures[0].reservations : []),
    ];
    // The verdict is on the search's own solution, even where the paper's is reported.
    const evidence = {
      request,
      loss: solution.problem.loss,
      hypothesis: hypothesisOf(solution),
      fitted: { coefficients: solution.coefficients, covariance: () => propagate(solution.slopes, answer.covariance) },
      shapeless: solution.problem.forms[0].prior !== undefined && !settings.repulsive && settings.cutoff === undefined,
      reservations,
      plain,
      pairs: figures.map((each) => ({ potential: each.answer.solution.potential, jumps: each.figures.jumps })),
    };
    const findings = await find(prepared, { ...evidence, brief: !reached.finished }, runner);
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
