/** The pairs of types in a mixture, for the dashboard. */
import { type PairResult, typeNamesOf } from '../../analyses/terms/pairs.js';
import { typeText } from '../pair-rows.js';
import { coloursFor } from '../type-colours.js';
import { type Line, toned } from './board.js';
import type { NamedCurve } from './potential-panels.js';

/** A chart holds as many pairs as there are colours. The summary and the report have them all. */
const TONES = ['cyan', 'magenta', 'green', 'yellow', 'red', 'bold'] as const;
const LONGEST_NAME = 8;

function nameOf({ types }: PairResult): string {
  return types.map((name) => typeText(name, LONGEST_NAME)).join('–');
}

export function curvesOfPairs(pairs: readonly PairResult[]): NamedCurve[] {
  const tones = coloursFor(TONES, typeNamesOf({ pairs }));
  return pairs
    .filter(({ fitted }) => fitted)
    .slice(0, TONES.length)
    .map((pair, n) => ({ name: nameOf(pair), tone: tones[n], ...pair.potential }));
}

/** Each pair's status, with those that the data do not settle first. */
export function pairLines(pairs: readonly PairResult[]): Line[] {
  return pairs
    .toSorted((a, b) => Number(b.status === 'undetermined') - Number(a.status === 'undetermined'))
    .map((pair) => [
      `${nameOf(pair)} `,
      toned(pair.status === 'undetermined' ? 'yellow' : 'dim', pair.fitted ? pair.status : 'not fitted'),
    ]);
}
