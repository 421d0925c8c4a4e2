import type { Control } from '../../../search/progress.js';
import type { Measure } from '../../../search/request.js';
import { search } from '../../../search/search.js';
import { UnusableModel } from '../../../search/solve.js';
import { InputError } from '../../base/errors.js';
import { chargeWarnings } from '../../diagnose/charge.js';
import { type Frames, positionCount } from '../../frames/frames.js';
import { measureConditions } from '../../measure/conditions.js';
import { type Runner, withRunner } from '../../measure/runner.js';
import { summariseTemperatures } from '../../measure/temperatures.js';
import { GLIMPSE, glimpseTemperatures, temperatureRequest } from '../../measure/weighted-temperatures.js';
import type { FitResult } from '../result.js';
import { explainRefusal, withUnitNoted } from '../sample/explanations.js';
import { settingsOf } from '../sample/findings.js';
import { type Prepared, prepare } from '../sample/prepare.js';
import { withoutInteraction } from './no-interaction.js';
import { FIT_OPTIONS, type FitOptions, type FitSettings, modelOf, resolveFit, weightsOf } from './options.js';
import { reportFit } from './report.js';

export { FIT_OPTIONS, type FitOptions };

/** g(r) beside a fit is a picture, for which this many positions are plenty. */
const STRUCTURE_POSITIONS = 1_000_000;

/**
 * Infers the pair potential u(r) from snapshots in equilibrium, with error bars and a verdict.
 *
 * It minimises a χ² of conditions ⟨B·F + ∇·B⟩ = 0: the sum rule resolved in r, the temperatures T_h^(s) = 1, and the
 * agreement of x and y. No option and no starting guess is needed. Bad input rejects with an `InputError`.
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
  const { model, warnings } = modelOf(settings, prepared.selected);
  const found = await searchAndReport(prepared, settings, run, control).catch((error) => {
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

async function searchAndReport(
  prepared: Prepared,
  settings: FitSettings,
  run: Runner,
  control: Control,
): Promise<Omit<FitResult, 'model'>> {
  const { sample, scope } = prepared;
  const { cutoff, smoothing, repulsive } = settings;
  const { model } = modelOf(settings, sample.frames);
  const weights = { ...weightsOf(settings, model), ...(prepared.aspect && { isotropy: 0 }) };
  const options = { ...control, model, weights, cutoff, smoothing, repulsive };
  const measure: Measure = async (request) => {
    // Where the pass over all the data will take a while, a listener first gets the temperatures as they stand.
    if (request.frozen && control.onProgress && positionCount(sample.frames) > 3 * GLIMPSE) {
      const { sums, errorOf } = await glimpseTemperatures(
        sample,
        temperatureRequest(sample, request, request.frozen),
        run,
      );
      control.onProgress({ type: 'temperatures', hyper: summariseTemperatures(sums, errorOf).temperatures.hyper });
    }
    return measureConditions(sample, request, run);
  };
  const outcome = await search(measure, scope, options);
  if (!outcome.tail) return withoutInteraction(prepared, outcome, run);
  try {
    if (outcome.finished) return await reportFit(prepared, outcome, settings, run);
  } catch (error) {
    if (!control.signal?.aborted) throw error;
  }
  return withRunner(sample.frames, { threads: 1 }, (briefly) =>
    reportFit(prepared, { ...outcome, finished: false }, settings, briefly),
  );
}
