/** The files that are saved beside the result of a fit, by the command and by the page. */
import type { ComparisonResult } from '../analyses/fit/compare.js';
import type { FitResult } from '../analyses/result.js';
import type { StepsResult } from '../analyses/steps/fit-steps.js';
import { columnsCsv } from '../formats/csv.js';
import { curveFiles } from '../formats/potential-csv.js';
import { jsonOf } from '../formats/saved-result.js';
import type { Truth } from './fit-summary.js';
import { comparisonReport } from './report/comparison-report.js';
import { fitReport } from './report/fit-report.js';
import { seriesReport } from './report/series-report.js';
import { stepsReport } from './report/steps-report.js';
import { seriesFiles } from './series-rows.js';

export async function fitFiles(
  result: FitResult | ComparisonResult | StepsResult,
  { command, truth }: { command?: string; truth?: Truth } = {},
): Promise<Record<string, string>> {
  if (result.analysis === 'comparison') {
    const singly = result.fits.flatMap((fit) => [
      [`${fit.model}.json`, jsonOf(fit)],
      ...Object.entries(curveFiles(fit, fit.model)),
    ]);
    return { ...Object.fromEntries(singly), ...(await comparisonReport(result, command)) };
  }
  if (result.analysis === 'steps') {
    const { r, value, error } = result.diffusion;
    return {
      ...curveFiles(result),
      'diffusion.csv': columnsCsv({ r, diffusion: value, error }),
      ...(await stepsReport(result, command)),
    };
  }
  const report = result.series ? await seriesReport(result, command) : await fitReport(result, { command, truth });
  return {
    ...curveFiles(result),
    ...(result.series && seriesFiles(result)),
    ...report,
  };
}
