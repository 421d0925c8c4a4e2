import type { Frames } from '../../frames/frames.js';
import { withRunner } from '../../measure/runner.js';
import { correctPositions } from '../correct/correct-positions.js';
import { fitModel } from '../estimate/fit-model.js';
import { judge } from '../judge/judge.js';
import { choosePlan } from '../plan/choose-plan.js';
import type { FitResult } from '../result.js';
import { explained, withUnitNoted } from '../sample/explanations.js';
import { fitResult } from './fit-result.js';
import { FIT_OPTIONS, type FitOptions, modelOf, planOptionsOf, resolveFit } from './options.js';

export { FIT_OPTIONS, type FitOptions };

/**
 * Infers the pair potential u(r) from snapshots in equilibrium, with error bars and a verdict.
 *
 * It minimises a χ² of the conditions of equilibrium: the sum rule resolved in r, the balance of trial moves, the
 * temperatures T_h^(s) = 1, and the agreement of x and y. No option and no starting guess is needed. Bad input rejects with an `InputError`.
 */
export async function fit(frames: Frames, { onProgress, signal, ...given }: FitOptions = {}): Promise<FitResult> {
  const settings = resolveFit(given, frames);
  const options = planOptionsOf(settings, modelOf(settings, frames).model);
  return withRunner(frames, { onProgress, signal, threads: settings.threads }, async (run) => {
    const context = { run, onProgress, signal };
    return explained(frames, async () => {
      const positions = await correctPositions(withUnitNoted(frames, given), options, context);
      const plan = await choosePlan(positions, options, context);
      const estimation = await fitModel(plan, settings, context);
      const judgement = await judge(estimation, context);
      return fitResult(estimation, judgement, settings, context);
    });
  });
}
