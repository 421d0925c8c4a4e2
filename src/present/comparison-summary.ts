import type { ComparisonResult } from '../analyses/fit/compare.js';
import type { Rank } from '../analyses/fit/ranking.js';
import { answerRows } from './fit-summary.js';
import { countText, pValueText } from './numbers.js';
import { aspectRows, dataRows, exclusionRows, modelName, verdictRows } from './result-rows.js';
import { labelled, layOut, type Row } from './rows.js';
import { attractionRows, testRows } from './test-rows.js';

/** Each model's answer and verdict, without the warnings. */
export function describeComparison({ data, fits, ranking }: ComparisonResult, width?: number): string {
  const answers = fits.map((fit): Row[] => {
    const answer = [...answerRows(fit), ...aspectRows(fit), ...testRows(fit)];
    return fit.upperLimit ? [['Model', modelName(fit.model)], ...answer] : [...answer, ...verdictRows(fit.verdict)];
  });
  return layOut([[...dataRows(data), ...exclusionRows(fits[0])], ...answers, rankingRows({ fits, ranking })], width);
}

export function rankingRows({ ranking, fits }: Pick<ComparisonResult, 'ranking' | 'fits'>): Row[] {
  const tied = ranking.filter((each) => each.tied).map(({ model }) => modelName(model));
  const shapeless = fits.find(({ model, verdict }) => model === 'spline' && verdict.status === 'consistent');
  return [
    ...labelled('Ranking', [
      ...ranking.map(rankText),
      ranking[0].criterion !== undefined &&
        'ΔBIC is the Bayesian information criterion, χ² + k ln n on common conditions, minus the lowest.',
      tied.length > 0 &&
        `The data cannot tell ${new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(tied)} from ${modelName(ranking[0].model)}: the difference in χ² or in BIC is under 6.`,
    ]),
    ...(shapeless ? attractionRows(shapeless) : []),
  ];
}

function rankText({ model, status, pValue, freeParameters, criterion }: Rank, index: number): string {
  const test = pValue === null || status === 'undetermined' ? '' : ` (${pValueText(pValue)})`;
  const size = freeParameters === null ? 'no assumed shape' : countText(freeParameters, 'parameter');
  return `${index + 1}. ${modelName(model)}: ${status}${test}, ${size}${criterion ? `, ΔBIC = ${criterion.toFixed(1)}` : ''}`;
}
