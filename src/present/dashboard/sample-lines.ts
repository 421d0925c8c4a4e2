/** What a joint fit adds to the dashboard. */
import type { FitResult } from '../../analyses/result.js';
import { agreementText } from '../sample-rows.js';
import type { Line } from './board.js';
import type { NamedCurve } from './potential-panels.js';

const TONES = ['magenta', 'green', 'yellow', 'red'] as const;

/** Numbered as in the summary, where their names have room. */
export function sampleCurves({ samples = [] }: FitResult): NamedCurve[] {
  return samples.map(({ potential: { r, u } }, k) => ({
    name: `sample ${k + 1}`,
    tone: TONES[k % TONES.length],
    r,
    u,
  }));
}

export function sampleLines(result: FitResult): Line[] {
  return result.samples ? [[`${result.samples.length} samples ${agreementText(result)}`]] : [];
}
