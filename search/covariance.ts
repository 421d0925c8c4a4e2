/** The covariance C of the conditions, by which the loss weights them. */
import { dot, factorise, gram, plus, type Rows } from './algebra.js';
import type { Condition, ConditionTable } from './conditions.js';

/**
 * The temperatures nearly repeat the sum rules, and what they add comes from a few rare encounters. This share of
 * their variance is added to it, so that the loss does not lean on that remainder.
 */
export const TEMPERATURE_RIDGE = 0.1;

/** A sum rule on n pairs is skewed, and its variance comes out too low. So that is raised by this many over n. */
const SKEWED_PAIRS = 10;

/** The share by which every variance is raised, so that conditions that repeat each other can be told apart. */
export const ROUNDING = 1e-6;

/** The share of a condition's variance between particles that must be added to it, where it rests on few of them. */
function floorOf({ conditions, products, response }: ConditionTable, k: number): number {
  const { part, pairs = Infinity, feature = 0 } = conditions[k];
  if (part === 'temperatures') return TEMPERATURE_RIDGE;
  // A move's variance should equal its response, which trial points measure even where real pairs are missing.
  if (part === 'moves')
    return ROUNDING + Math.max(0, response[k][feature] / products[k][k] - 1) * Math.min(1, SKEWED_PAIRS / pairs);
  return ROUNDING + SKEWED_PAIRS / pairs;
}

/**
 * C for the conditions `rows`, each in units of its spread between particles. `series` are their terms by block, in
 * those units and scaled so that their squares add up to a variance.
 *
 * Blocks know how particles and frames are correlated, but there are not many more of them than conditions. Single
 * particles are plentiful, but know nothing of that. So C blends the two, the latter scaled to the former, with the
 * weight of least expected error (Chen, Wiesel, Eldar and Hero's oracle approximating shrinkage). `trust` is that of the
 * blocks.
 */
export function blendCovariance(
  table: ConditionTable,
  rows: number[],
  series: Rows,
): { covariance: number[][]; trust: number; redundancy: number } | undefined {
  const { conditions, products } = table;
  const floors = rows.map((k) => floorOf(table, k));
  const floored = (matrix: Rows, scale: number): number[][] =>
    rows.map((k, i) =>
      rows.map((l, j) =>
        i === j ? matrix[i][i] + scale * floors[i] : apart(conditions[k], conditions[l]) ? 0 : matrix[i][j],
      ),
    );
  const single = floored(
    rows.map((k) => rows.map((l) => products[k][l] / Math.sqrt(products[k][k]) / Math.sqrt(products[l][l]))),
    1,
  );
  const squares = gram(series);
  const typical = squares.map((row, i) => row[i]).sort((a, b) => a - b)[rows.length >> 1];
  const blockwise = floored(squares, typical);
  const factor = factorise(single);
  if (!factor || !(typical > 0)) return undefined;

  const half = blockwise.map((row) => factor.whiten(row));
  const relative = rows.map((_, i) => factor.whiten(half.map((row) => row[i])));
  const trace = relative.reduce((sum, row, i) => sum + row[i], 0);
  const traceOfSquare = relative.reduce((sum, row) => sum + dot(row, row), 0);
  const shrinkage = (traceOfSquare + trace ** 2) / (series[0].length * (traceOfSquare - trace ** 2 / rows.length));
  const trust = shrinkage > 0 && shrinkage < 1 ? 1 - shrinkage : 0;
  const redundancy = trace / rows.length;
  const covariance = plus(
    blockwise.map((row) => row.map((entry) => trust * entry)),
    single,
    (1 - trust) * redundancy,
  );
  return { covariance, trust, redundancy };
}

/** By symmetry the isotropy conditions are uncorrelated with all others. */
export function apart(first: Condition, second: Condition): boolean {
  return first !== second && (first.part === 'isotropy' || second.part === 'isotropy');
}
