import type { ComparisonResult } from '../analyses/fit/compare.js';
import { answerRows } from './fit-summary.js';
import { aspectRows, dataRows, exclusionRows, modelName, verdictRows } from './result-rows.js';
import { layOut, type Row } from './rows.js';
import { testRows } from './test-rows.js';

/** Each model's answer and verdict, without the warnings. */
export function describeComparison({ data, fits }: ComparisonResult, width?: number): string {
  const answers = fits.map((fit): Row[] => {
    const answer = [...answerRows(fit), ...aspectRows(fit), ...testRows(fit)];
    return fit.upperLimit ? [['Model', modelName(fit.model)], ...answer] : [...answer, ...verdictRows(fit.verdict)];
  });
  return layOut([[...dataRows(data), ...exclusionRows(fits[0])], ...answers], width);
}
