/** Conditions as a loss or a test uses them: fewer and broader, where the data are too few for them one by one. */
import { unit } from './algebra.js';
import type { Condition, ConditionTable } from './conditions.js';

/** A combination of a table's conditions. */
export interface Row extends Condition {
  mix: number[];
}

/**
 * At most `most` rows from the chosen conditions, which are of one part and term, with at least `least` pairs to each.
 * Some conditions are kept, and each of the others is shared between the kept ones on either side, so that smooth
 * features stay smooth. Towards the core a sum rule goes on in a straight line, which is a constant test field.
 */
export function mergedRows(
  { conditions, outerProducts }: ConditionTable,
  chosen: (condition: Condition) => boolean,
  least = 0,
  most = Infinity,
): Row[] {
  const members = conditions.flatMap((condition, k) =>
    chosen(condition) && outerProducts[k][k] > 0 && outerProducts[k][k] < Infinity ? [k] : [],
  );
  const kept: number[] = [];
  let pairs = 0;
  members.forEach((k, n) => {
    pairs += conditions[k].pairs ?? Infinity;
    if (pairs < least || n + 1 <= (kept.length * members.length) / most) return;
    kept.push(k);
    pairs = 0;
  });
  if (kept.length === 0) kept.push(...members.slice(-1));
  const rows = kept.map((k) => ({ ...conditions[k], mix: unit(conditions.length, k) }));
  const place = (k: number): number => conditions[k].centre ?? k;
  for (const k of members.filter((member) => !kept.includes(member))) {
    const after = kept.findIndex((other) => other > k);
    const upper = Math.max(1, after);
    const straight = after > 0 || (after === 0 && kept.length > 1 && conditions[k].part === 'sumRule');
    const share = straight ? (place(k) - place(kept[upper - 1])) / (place(kept[upper]) - place(kept[upper - 1])) : 0;
    const nearest = after < 0 ? rows[rows.length - 1] : rows[upper - 1];
    nearest.mix[k] = 1 - share;
    if (straight) rows[upper].mix[k] = share;
  }
  return rows;
}
