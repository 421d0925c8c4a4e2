import type { Runner } from '../../measure/runner.js';
import type { Sample } from '../../measure/sample.js';
import type { Context } from '../context.js';
import { unlessStopped } from '../context.js';
import type { Estimation } from '../estimate/estimation.js';
import type { Judgement } from '../judge/judge.js';
import type { FitResult } from '../result.js';
import { settingsOf } from '../sample/options.js';
import type { FitSettings } from './options.js';
import { FIT_OPTIONS, modelOf } from './options.js';

/** g(r) beside a fit is a picture, for which this many positions are plenty. */
const STRUCTURE_POSITIONS = 1_000_000;

/** The result of `fit`: the judgement, with the settings and, if it was asked for, g(r). */
export async function fitResult(
  { plan, convergence, upperLimit }: Estimation,
  { report, temperatures }: Judgement,
  settings: FitSettings,
  context: Context,
): Promise<FitResult> {
  const [{ sample, selected }] = plan.samples;
  const { name: model } = modelOf(settings, selected).model;
  const result: FitResult = {
    analysis: 'fit',
    finished: temperatures.finished,
    covariance: { names: [], matrix: [] },
    ...report,
    model,
    settings: { ...settingsOf(settings), model, ...report.settings },
    chosen: Object.keys(FIT_OPTIONS).filter(
      (name) => name in report.settings && Reflect.get(settings, name) === undefined,
    ),
    ...(upperLimit && { upperLimit: { energy: upperLimit.energy, distance: upperLimit.distance } }),
    convergence,
  };
  context.onProgress?.({ type: 'temperatures', hyper: result.temperatures.hyper });
  for (const warning of result.warnings.filter((each) => !plan.samples[0].warnings.includes(each)))
    context.onProgress?.({ type: 'warning', warning });
  if (!settings.structure || !result.finished) return result;
  return (await unlessStopped(withStructure(result, sample, context.run), context)) ?? result;
}

async function withStructure(result: FitResult, { frames, regions }: Sample, run: Runner): Promise<FitResult> {
  const { closuresApply, closureWarnings, measureStructure } = await import('../structure/measurement.js');
  const { binsOf, measurePartials } = await import('../structure/partials.js');
  const request = { positions: STRUCTURE_POSITIONS, regions };
  const structure = await measureStructure(frames, request, run);
  const partials = result.pairs && (await measurePartials(frames, { ...request, ...binsOf(structure) }, run));
  const warnings = [...result.warnings, ...(closuresApply(result) ? closureWarnings(structure, frames) : [])];
  return { ...result, structure, ...(partials && { partials }), warnings };
}
