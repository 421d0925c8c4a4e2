import { InputError, type Warning } from '../../base/errors.js';
import type { Frames } from '../../frames/frames.js';
import { withRunner } from '../../measure/runner.js';
import type { Analysis, FitResult } from '../result.js';
import { withUnitNoted } from '../sample/explanations.js';
import { fitPrepared, prepareFor } from './fit.js';
import { type FitOptions, MODEL_NAMES, resolveFit } from './options.js';

export interface ComparisonResult extends Analysis {
  analysis: 'comparison';
  /** False if it was stopped, so that models are missing or unfinished. */
  finished: boolean;
  fits: FitResult[];
}

/**
 * Fits the spline, screened Coulomb and the polynomial to the same data, and a model of the user's own if `model` is
 * one. A model that cannot be fitted is left out, with a warning. Once stopped, it returns the fits so far.
 */
export async function compare(
  frames: Frames,
  { onProgress, signal, ...given }: FitOptions = {},
): Promise<ComparisonResult> {
  const settings = resolveFit(given, frames);
  const control = { onProgress, signal };
  const models = [...MODEL_NAMES, ...(typeof settings.model === 'object' ? [settings.model] : [])];
  const fits: FitResult[] = [];
  const failures: Warning[] = [];
  await withRunner(frames, { ...control, threads: settings.threads }, async (run) => {
    const prepared = await prepareFor(withUnitNoted(frames, given), settings, run, control);
    for (const model of models) {
      const name = typeof model === 'string' ? model : model.name;
      try {
        fits.push(await fitPrepared(prepared, { ...settings, model }, run, control));
      } catch (error) {
        if (signal?.aborted && fits.length > 0) return;
        if (!(error instanceof InputError) || (fits.length === 0 && model === models.at(-1))) throw error;
        failures.push({ code: 'model-left-out', message: `The ${name} model is left out. ${error.message}` });
      }
    }
  });
  const [{ schemaVersion, version, data }] = fits;
  const warnings = new Map(
    fits.toReversed().flatMap((each) => each.warnings.map((warning) => [warning.code, warning])),
  );
  return {
    analysis: 'comparison',
    finished: !signal?.aborted,
    schemaVersion,
    version,
    data,
    fits,
    warnings: [...warnings.values(), ...failures],
  };
}
