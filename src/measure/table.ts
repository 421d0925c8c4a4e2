/** From the kernel's sums to the table that the search reads. */
import { combination } from '../../search/algebra.js';
import type { Cells } from '../../search/blocks.js';
import type { Condition, ConditionTable } from '../../search/conditions.js';
import type { ConditionWork } from './kernels/conditions.js';
import type { Request } from './request.js';

/** `independent` is the share of all the pairs that the pass saw, not counting repeats. */
export function tableOf(
  { energy, values, weights, matrices, orders, moves, hops }: ConditionWork,
  { terms, coefficients }: Request,
  dimension: number,
  independent: number,
): Omit<ConditionTable, keyof Cells> {
  const size = coefficients.length;
  const stride = energy.coefficients.length;
  const features = terms
    .flatMap((term, index) =>
      Array.from({ length: term.size }, (_, k) => ({
        term: index,
        ...(term.kind === 'pair' && { centre: term.basis.nodes[k], pairs: term.pairs[k] * independent }),
      })),
    )
    .map((each, feature) => ({ ...each, feature }));
  const placed = (first: number, conditions: Condition[]): [number, Condition][] =>
    conditions.map((each, k) => [first + k, each]);
  const rows = [
    ...placed(
      0,
      features.map((each) => ({ part: 'sumRule', ...each })),
    ),
    ...placed(stride, moves.count > 0 ? features.map((each) => ({ part: 'moves', ...each })) : []),
    ...placed(
      size + dimension - 1,
      orders.map(() => ({ part: 'temperatures' })),
    ),
    ...placed(
      size,
      Array.from({ length: dimension - 1 }, () => ({ part: 'isotropy' })),
    ),
  ].filter(([, { part }]) => !hops || part === 'moves');

  const width = 2 * stride;
  const tasks = Array.from({ length: matrices.length / (2 * width ** 2) }, (_, task) =>
    matrices.subarray(2 * width ** 2 * task, 2 * width ** 2 * (task + 1)),
  );
  const summed = combination(new Array(tasks.length).fill(1), tasks);
  const entry = (matrix: number, i: number, j: number): number =>
    summed[(matrix * width + Math.max(i, j)) * width + Math.min(i, j)];
  const byCondition = rows.map(([at]) => new Float64Array(weights.length).map((_, cell) => values[cell * width + at]));
  return {
    conditions: rows.map(([, condition]) => condition),
    linearisedAt: coefficients,
    graded: moves.noisy,
    values: byCondition,
    jacobian: rows.map(([at]) => new Float64Array(size).map((_, k) => entry(0, at, at < stride ? k : stride + k))),
    outerProducts: hops
      ? []
      : rows.map(([at]) => new Float64Array(rows.length).map((_, k) => entry(1, at, rows[k][0]))),
    weights,
  };
}
