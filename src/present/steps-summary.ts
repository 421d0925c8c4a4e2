import type { StepsResult } from '../analyses/steps/fit-steps.js';
import { lengthText } from '../base/units.js';
import { answerRows } from './fit-summary.js';
import { countText, estimateText, unitText } from './numbers.js';
import { dataRows, settingRows, verdictRows } from './result-rows.js';
import { labelled, layOut, type Row } from './rows.js';
import { testRows } from './test-rows.js';

/** The summary of a fit to steps, without its warnings. */
export function describeSteps(result: StepsResult, width?: number): string {
  return layOut(
    [
      [dataRows(result.data)[0], ...stepRows(result), ...settingRows(result)],
      [...answerRows(result), ...diffusionRows(result)],
      [...testRows(result), ...verdictRows(result.verdict)],
    ],
    width,
  );
}

export function stepRows({ steps: { count, releases, period } }: StepsResult): Row[] {
  const resets = period ? `; a reset every ${period} frames was left out` : '';
  return [['Steps', `${countText(count, 'free step')} in ${countText(releases, 'release')}${resets}`]];
}

export function diffusionUnit({ data }: StepsResult): string {
  return `${unitText(data) || '(file unit)'}² a frame`;
}

export function diffusionRows(result: StepsResult): Row[] {
  const { r, value, error } = result.diffusion;
  const ends = r.length > 1 ? [0, r.length - 1] : [];
  const texts = ends.map(
    (k) => `${estimateText({ value: value[k], error: error[k] })} at ${lengthText(r[k], result.data)}`,
  );
  return labelled('Diffusion', [
    texts.length > 0 && `of the distance, in ${diffusionUnit(result)}: ${texts.join(', and ')}`,
  ]);
}
