import type { Analysis, FitResult } from '../analyses/result.js';
import { answerRows } from './fit-summary.js';
import { aspectRows, dataRows, exclusionRows, verdictRows } from './result-rows.js';
import { layOut } from './rows.js';

/** Each model's answer and verdict, without the warnings. */
export function describeComparison({ data, fits }: Analysis & { fits: FitResult[] }, width?: number): string {
  const answers = fits.map((fit) => [...answerRows(fit), ...aspectRows(fit), ...verdictRows(fit.verdict)]);
  return layOut([[...dataRows(data), ...exclusionRows(fits[0])], ...answers], width);
}
