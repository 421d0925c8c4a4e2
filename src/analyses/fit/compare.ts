import { InputError, type Warning } from '../../base/errors.js';
import { type Given, list } from '../../base/options.js';
import type { Units } from '../../base/units.js';
import type { Frames } from '../../frames/frames.js';
import { withRunner } from '../../measure/runner.js';
import { correctPositions } from '../correct/correct-positions.js';
import { fitModel } from '../estimate/fit-model.js';
import { judge } from '../judge/judge.js';
import { choosePlan } from '../plan/choose-plan.js';
import type { Analysis, FitResult } from '../result.js';
import { explained, withUnitNoted } from '../sample/explanations.js';
import { fitResult } from './fit-result.js';
import { checkSettingsUsed, ownSettings } from './models.js';
import { FIT_OPTIONS, type FitOptions, type FitSettings, modelOf, planOptionsOf, resolveFit } from './options.js';
import { type Rank, type Rival, rank } from './ranking.js';

const MODELS = list(FIT_OPTIONS.model, 'name,name');

export type CompareOptions = FitOptions & Given<{ models: typeof MODELS }>;

export interface ComparisonResult extends Analysis {
  analysis: 'comparison';
  /** False if it was stopped, so that models are missing or unfinished. */
  finished: boolean;
  /** In the order in which they were asked for. */
  fits: FitResult[];
  /** The best first: consistent before not, and then by the Bayesian information criterion. */
  ranking: Rank[];
}

/**
 * Fits several `models` to the same data, and ranks them. By default they are the spline, screened Coulomb, the
 * polynomial, and any `formula` or `model` that is given. A model that cannot be fitted is left out, with a warning. Once stopped, it returns the fits so far.
 */
export async function compare(
  frames: Frames,
  { onProgress, signal, models: listed, ...given }: CompareOptions = {},
): Promise<ComparisonResult> {
  const settings = resolveFit(given, frames);
  const models = modelsOf(listed, settings, frames);
  const rivals: Rival[] = [];
  const failures: Warning[] = [];
  await withRunner(frames, { onProgress, signal, threads: settings.threads }, async (run) => {
    const context = { run, onProgress, signal };
    const options = planOptionsOf(settings);
    const plan = await explained(frames, async () =>
      choosePlan(await correctPositions(withUnitNoted(frames, given), options, context), options, context),
    );
    for (const model of models) {
      const own = { ...settings, ...ownSettings(model, settings), model };
      try {
        const estimation = await explained(frames, () => fitModel(plan, own, context));
        const fit = await fitResult(estimation, await judge(estimation, context), own, context);
        rivals.push({ ...modelOf(own, frames), fit, solution: estimation.answer?.solution });
      } catch (error) {
        if (signal?.aborted && rivals.length > 0) return;
        if (!(error instanceof InputError) || (rivals.length === 0 && model === models.at(-1))) throw error;
        failures.push({ code: 'model-left-out', message: `The ${nameOf(model)} model is left out. ${error.message}` });
      }
    }
  });
  const fits = rivals.map(({ fit }) => fit);
  const [{ schemaVersion, version, data }] = fits;
  return {
    analysis: 'comparison',
    finished: !signal?.aborted,
    schemaVersion,
    version,
    data,
    fits,
    ranking: await rank(rivals),
    warnings: [...warningsOf(fits), ...failures],
  };
}

/** One warning of each code, with the model's name unless every fit has it. */
function warningsOf(fits: FitResult[]): Warning[] {
  const all = fits.flatMap(({ model, warnings }) =>
    warnings.map((warning) =>
      fits.every((fit) => fit.warnings.some(({ code }) => code === warning.code))
        ? warning
        : { ...warning, message: `For the ${model} model: ${warning.message}` },
    ),
  );
  return all.filter((warning) => warning === all.find(({ code }) => code === warning.code));
}

type Model = NonNullable<FitSettings['model']>;

function nameOf(model: Model): string {
  return typeof model === 'string' ? model : model.name;
}

function modelsOf(listed: CompareOptions['models'], settings: FitSettings, units: Units): Model[] {
  const { model = settings.formula === undefined || listed !== undefined ? undefined : 'formula' } = settings;
  const asked = MODELS.parse(listed ?? ['spline', 'screened-coulomb', 'polynomial'], '--compare', units);
  const models = [...new Set(model ? [...asked, model] : asked)];
  if (models.length === 0) throw new InputError('--compare needs at least one model.');
  checkSettingsUsed(models, settings);
  return models;
}
