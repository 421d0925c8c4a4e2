/** The pairs of types in a mixture. Their names come from the user's file, and never stand in a label. */

import { resultOfPair } from '../analyses/given-potential/terms.js';
import type { PotentialSummary } from '../analyses/result.js';
import type { PairResult } from '../analyses/terms/pairs.js';
import { percent } from '../base/numbers.js';
import { plain } from './plain.js';
import { rangeText } from './result-rows.js';
import { labelled, type Row } from './rows.js';

/** A type's name on one line, with no control character. One that is too long loses its middle. */
export function typeText(name: string, longest = Infinity): string {
  const letters = [...plain(name.replace(/\s+/g, ' '))];
  return (letters.length > longest ? letters.toSpliced(longest >> 1, letters.length - longest + 1, '…') : letters).join(
    '',
  );
}

/** Quoted, so that no presenter takes any of it for a symbol or a flag. */
export function pairName({ types }: Pick<PairResult, 'types'>, longest?: number): string {
  return types.map((name) => `“${typeText(name, longest)}”`).join(' with ');
}

/** The types, and each pair with its status and the rows that `valuesOf` gives for it. What they all share comes between. */
export function pairRows<Result extends PotentialSummary>(
  result: Result,
  valuesOf: (own: Result) => Row[],
  shared: Row[] = [],
): Row[] {
  const { types = [], pairs = [], data } = result;
  const shares = types.map(({ name, share }) => `“${typeText(name)}” ${percent(share)}`);
  const rowsOf = (pair: PairResult): Row[] => {
    const { fitted, status, reasons, settings } = pair;
    if (!fitted) return labelled('Pair', [`${pairName(pair)}: not fitted`, ...reasons]);
    const standing = status === 'undetermined' ? 'UNDETERMINED, do not quote' : status;
    const range = rangeText(settings.minDistance, settings.cutoff, data);
    return [
      ...labelled('Pair', [`${pairName(pair)}: ${standing}, measured from ${range}`, ...reasons]),
      ...valuesOf(resultOfPair(result, pair)).map(([label, text]): Row => [label && `  ${label}`, text]),
    ];
  };
  return [...labelled('Types', [shares.join(', ')]), ...shared, ...pairs.flatMap(rowsOf)];
}
