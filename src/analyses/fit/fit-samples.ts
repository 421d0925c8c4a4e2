import { InputError } from '../../base/errors.js';
import { sum } from '../../base/numbers.js';
import { summariseRadii } from '../../frames/build/radii.js';
import { type Frames, positionCount } from '../../frames/frames.js';
import { withRunner } from '../../measure/runner.js';
import type { Context } from '../context.js';
import { correctPositions } from '../correct/correct-positions.js';
import { pooledRadii } from '../correct/pooled-radii.js';
import { fitModel } from '../estimate/fit-model.js';
import { judge } from '../judge/judge.js';
import { inSample, warningIn } from '../judge/samples.js';
import { choosePlan, joinPlans } from '../plan/choose-plan.js';
import type { Plan } from '../plan/plan.js';
import type { DataSummary, FitResult, SampleResult } from '../result.js';
import { explained, withUnitNoted } from '../sample/explanations.js';
import { fitResult } from './fit-result.js';
import { type FitOptions, type FitSettings, modelOf, planOptionsOf, resolveFit } from './options.js';
import type { NamedSample } from './repeats.js';
import { checkCommonRange, checkOptions, checkTerms, namedSamples } from './sample-checks.js';

/**
 * Infers one u(r) from several independent samples, each with its own window, density and field, and tests whether they
 * share it. The options are those of `fit`, and apply to every sample. `samples` in the result has each one fitted alone.
 */
export async function fitSamples(
  samples: readonly (Frames | NamedSample)[],
  { onProgress, signal, ...given }: FitOptions = {},
): Promise<FitResult & { samples: SampleResult[] }> {
  const named = namedSamples(samples);
  const all = named.map(({ frames }) => frames);
  const settings = resolveFit(given, all[0]);
  checkOptions(named, settings);
  planOptionsOf(settings, modelOf(settings, all[0]).model);
  const pooled = pooledRadii(all, settings);
  const largest = all.reduce((a, b) => (positionCount(b) > positionCount(a) ? b : a));
  return withRunner(largest, { onProgress, signal, threads: settings.threads }, async (run) => {
    const context = { run, onProgress, signal };
    const [plans, alone]: [Plan[], SampleResult[]] = [[], []];
    for (const { name, frames } of named) {
      const own = { ...withUnitNoted(frames, given), meanRadii: pooled?.means };
      const { plan, result } = await fitAlone(name, own, resolveFit(given, frames), context);
      plans.push(plan);
      alone.push(result);
      checkTerms(alone);
    }
    checkCommonRange(plans);
    return explained(all[0], async () => {
      const estimation = await fitModel(await joinPlans(plans, context), settings, context);
      const joint = await fitResult(
        estimation,
        await judge(estimation, context, alone),
        { ...settings, structure: undefined },
        context,
      );
      const data = { ...pooledData(alone), ...(pooled && { radii: summariseRadii(pooled.radii) }) };
      const corrections = alone.flatMap(({ name, corrections = [] }) =>
        corrections.map((each) => ({ ...each, sample: name, description: inSample(name, each.description) })),
      );
      return { ...joint, data, corrections, samples: alone };
    });
  });
}

/** The four stages for one sample, whose name is put on every stage, warning and refusal. */
async function fitAlone(
  name: string,
  frames: Frames,
  settings: FitSettings,
  { run, onProgress, signal }: Context,
): Promise<{ plan: Plan; result: SampleResult }> {
  const context: Context = {
    run: (stage, pass) => run(`${stage}: ${name}`, pass),
    onProgress:
      onProgress &&
      ((event) => onProgress(event.type === 'warning' ? { ...event, warning: warningIn(name, event.warning) } : event)),
    signal,
  };
  return explained(frames, async () => {
    const options = planOptionsOf(settings, modelOf(settings, frames).model);
    const plan = await choosePlan(await correctPositions(frames, options, context), options, context);
    const estimation = await fitModel(plan, settings, context);
    const result = await fitResult(estimation, await judge(estimation, context), settings, context);
    // What one sample has reached is no result for all.
    signal?.throwIfAborted();
    return { plan, result: { name, ...result } };
  }).catch((error) => {
    throw error instanceof InputError ? new InputError(inSample(name, error.message)) : error;
  });
}

/** The counts of all the samples, with the window and the density of the first. */
function pooledData(samples: SampleResult[]): DataSummary {
  const all = samples.map(({ data }) => data);
  const [frames, positions] = [sum(all.map((data) => data.frames)), sum(all.map((data) => data.positions))];
  const [{ source }] = all;
  return {
    ...all[0],
    frames,
    positions,
    particlesPerFrame: {
      min: Math.min(...all.map(({ particlesPerFrame }) => particlesPerFrame.min)),
      mean: positions / frames,
      max: Math.max(...all.map(({ particlesPerFrame }) => particlesPerFrame.max)),
    },
    ...(source && { source: { ...source, files: all.flatMap((data) => data.source?.files ?? []) } }),
  };
}
