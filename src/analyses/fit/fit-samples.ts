import { InputError, type Warning } from '../../base/errors.js';
import { sum } from '../../base/numbers.js';
import { definedOptions, type Given, resolveOptions } from '../../base/options.js';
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
import { type Member, seriesOf } from '../series/series.js';
import { fitResult } from './fit-result.js';
import { type FitOptions, type FitSettings, modelOf, planOptionsOf, resolveFit } from './options.js';
import { checkCommonRange, checkOptions, checkTerms, namedSamples } from './sample-checks.js';
import { type NamedSample, OWN_OPTIONS, SERIES_OPTIONS, type UnreadSample } from './samples.js';

/** The options of a sample that a joint curve could not follow. */
const OF_THE_MODEL = ['diameter', 'bjerrumLength', 'cutoff', 'heightSpread', 'densityContrast', 'sizeSpread'] as const;

export type SamplesOptions = FitOptions & Given<typeof SERIES_OPTIONS>;

/**
 * Infers one u(r) from several independent samples, each with its own window, density and field, and tests whether they
 * share it. The options are those of `fit`, and apply to every sample. `samples` in the result has each one fitted alone.
 *
 * With `separate` they are a series, which shares only the other parameters. A sample that cannot be fitted is then left out.
 */
export async function fitSamples(
  samples: readonly (Frames | NamedSample | UnreadSample)[],
  { onProgress, signal, separate, ...given }: SamplesOptions = {},
): Promise<FitResult & { samples: SampleResult[] }> {
  const { separate: wanted = ['none'] } = resolveOptions(SERIES_OPTIONS, { separate });
  const isSeries = !wanted.includes('none');
  const unread = Array.isArray(samples)
    ? samples.filter((each): each is UnreadSample => Object(each).error instanceof InputError)
    : [];
  if (unread.length > 0 && (!isSeries || unread.length === samples.length)) throw unread[0].error;
  const read = unread.length > 0 ? samples.filter((each) => !unread.includes(each as UnreadSample)) : samples;
  const named = namedSamples(read as NamedSample[], isSeries ? 1 : 2);
  const leftOut = unread.map(({ name, error }) => new InputError(inSample(name, error.message)));
  const all = named.map(({ frames }) => frames);
  const settings = resolveFit(given, all[0]);
  checkOptions(named, settings);
  if (isSeries && settings.byType)
    throw new InputError('--separate is for one type of particle. Leave out --by-type, or fit the files apart.');
  planOptionsOf(settings, modelOf(settings, all[0]).model);
  const pooled = pooledRadii(all, settings);
  const largest = all.reduce((a, b) => (positionCount(b) > positionCount(a) ? b : a));
  return withRunner(largest, { onProgress, signal, threads: settings.threads }, async (run) => {
    const context = { run, onProgress, signal };
    const members: (Member & { plan: Plan })[] = [];
    for (const { name, frames, options = {}, quantities } of named) {
      try {
        resolveOptions(OWN_OPTIONS, options, frames);
        const mine = { ...given, ...definedOptions(options) };
        const own = { ...withUnitNoted(frames, mine), meanRadii: pooled?.means };
        const member = await fitAlone(name, own, resolveFit(mine, frames), context);
        members.push({ ...member, result: { ...member.result, ...(quantities && { quantities }) } });
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        leftOut.push(new InputError(inSample(name, error.message)));
        if (!isSeries) throw leftOut[0];
      }
      checkTerms(members.map(({ result }) => result));
    }
    if (members.length === 0) throw leftOut[0];
    const [plans, alone] = [members.map(({ plan }) => plan), members.map(({ result }) => result)];
    const data = { ...pooledData(alone), ...(pooled && { radii: summariseRadii(pooled.radii) }) };
    const corrections = alone.flatMap(({ name, corrections = [] }) =>
      corrections.map((each) => ({ ...each, sample: name, description: inSample(name, each.description) })),
    );
    if (isSeries) {
      const warnings = leftOut.map(
        ({ message }): Warning => ({ code: 'sample-left-out', message: `${message} This sample is left out.` }),
      );
      return { ...seriesOf(members, wanted, warnings), data, corrections };
    }
    if (named.some(({ options = {} }) => OF_THE_MODEL.some((name) => options[name] !== undefined)))
      throw new InputError(
        'One u(r) for all samples needs one diameter, cutoff and layer. Give those for all, or add --separate.',
      );
    checkCommonRange(plans);
    return explained(all[0], async () => {
      const estimation = await fitModel(await joinPlans(plans, context), settings, context);
      const joint = await fitResult(
        estimation,
        await judge(estimation, context, alone),
        { ...settings, structure: undefined },
        context,
      );
      return { ...joint, data, corrections, samples: alone };
    });
  });
}

/** The four stages for one sample, whose name is put on every stage and warning. */
async function fitAlone(
  name: string,
  frames: Frames,
  settings: FitSettings,
  { run, onProgress, signal }: Context,
): Promise<Member & { plan: Plan }> {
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
    return { plan, answer: estimation.answer, result: { name, ...result } };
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
