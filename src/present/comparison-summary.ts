import type { ComparisonResult } from '../analyses/fit/compare.js';
import type { Rank } from '../analyses/fit/ranking.js';
import { answerRows } from './fit-summary.js';
import { countText, pValueText } from './numbers.js';
import { aspectRows, dataRows, exclusionRows, modelName, verdictRows } from './result-rows.js';
import { labelled, layOut, type Row } from './rows.js';
import { testRows } from './test-rows.js';

/** Each model's answer and verdict, without the warnings. */
export function describeComparison({ data, fits, ranking }: ComparisonResult, width?: number): string {
  const answers = fits.map((fit): Row[] => {
    const answer = [...answerRows(fit), ...aspectRows(fit), ...testRows(fit)];
    return fit.upperLimit ? [['Model', modelName(fit.model)], ...answer] : [...answer, ...verdictRows(fit.verdict)];
  });
  return layOut(
    [[...dataRows(data), ...exclusionRows(fits[0])], ...answers, labelled('Ranking', ranking.map(rankText))],
    width,
  );
}

function rankText({ model, status, pValue, freeParameters }: Rank, index: number): string {
  const test = pValue === null || status === 'undetermined' ? '' : ` (${pValueText(pValue)})`;
  const size = freeParameters === null ? 'no assumed shape' : countText(freeParameters, 'parameter');
  return `${index + 1}. ${modelName(model)}: ${status}${test}, ${size}`;
}
