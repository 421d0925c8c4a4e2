/** Tests of an energy against combinations of conditions, with an allowance for what was fitted to the same data. */

import {
  combination,
  dot,
  factorise,
  gram,
  outer,
  plus,
  products,
  type Rows,
  times,
  transposed,
  unit,
} from './algebra.js';
import { type Part, valuesOf } from './conditions.js';
import { apart } from './covariance.js';
import { chiSquaredTail } from './distributions.js';
import { ESTIMATE } from './estimate-constants.js';
import { JUDGE } from './judge-constants.js';
import type { Blocked } from './loss.js';
import type { Row } from './rows.js';
import type { Solution } from './solve.js';
import { propagate } from './uncertainty.js';

/** An energy to be judged. */
export interface Hypothesis extends Blocked {
  /** The table's conditions for it. */
  values: number[];
  /** If it was fitted: how its coefficients follow the conditions, δc = −influence · δm, and the covariance of the smoothing bias. */
  fitted?: { influence: Float64Array[]; smoothingBias: number[][] };
}

export function hypothesisOf({
  problem: { loss, repulsive, forms },
  theta,
  coefficients,
  slopes,
  influence,
  smoothingBias,
}: Solution): Hypothesis {
  const byParameter = influence.map((row) => combination(row, loss.whitening));
  const { lower = [], upper = [] } = forms[0].domain ?? {};
  const held = repulsive || lower.some((bound, k) => theta[k] <= bound || theta[k] >= upper[k]);
  const fitted = {
    // A fit that is held by a constraint does not follow the noise.
    influence: transposed(slopes).map((slope) => combination(held ? slope.map(() => 0) : slope, byParameter)),
    smoothingBias: propagate(slopes, smoothingBias),
  };
  return {
    table: loss.table,
    blocks: loss.blocks,
    series: loss.series,
    values: valuesOf(loss.table, coefficients),
    fitted,
  };
}

/** The blocks that a test's covariance rests on. */
export function blocksOf({ table, blocks }: Hypothesis): number {
  return Math.min(blocks.count, table.effectiveBlocks ?? Infinity);
}

/** The covariance of some combinations of conditions, from the blocks and from the uncertainty of any correction. */
function spreadOf({ series, table }: Hypothesis, mixes: Rows): number[][] {
  const sampling = gram(mixes.map((mix) => combination(mix, series)));
  return (table.systematics ?? []).reduce((sum, { shift }) => plus(sum, outer(times(mixes, shift))), sampling);
}

/** A combination of conditions, in its own standard deviations. */
export function standardised(hypothesis: Hypothesis, mix: readonly number[] | Float64Array): number {
  return dot(mix, hypothesis.values) / Math.sqrt(spreadOf(hypothesis, [mix])[0][0]) || 0;
}

export interface Test {
  chiSquared: number;
  freedom: number;
  pValue: number;
}

/** Hotelling's T² test of the rows, and of each part's share of them. What the fit takes up is taken out of their noise. */
export function testRows(hypothesis: Hypothesis, rows: Row[]): (part?: Part) => Test {
  const { table, fitted } = hypothesis;
  const blocks = blocksOf(hypothesis);
  const mixes = rows.map(({ mix }) => mix);
  const plain = spreadOf(hypothesis, mixes);
  let left = plain;
  if (fitted) {
    const jacobians = mixes.map((mix) => combination(mix, table.jacobian).subarray(0, fitted.influence.length));
    const remainders = mixes.map((mix, i) => combination([1, -1], [mix, combination(jacobians[i], fitted.influence)]));
    left = plus(spreadOf(hypothesis, remainders), products(products(jacobians, fitted.smoothingBias), jacobians));
  }
  const separated = (matrix: Rows): number[][] =>
    rows.map((row, i) => rows.map((other, j) => (apart(row, other) ? 0 : matrix[i][j])));
  const expected = separated(left);
  const ridge = rows.map(({ part }, i) =>
    combination(
      [plain[i][i] * (part === 'temperatures' ? ESTIMATE.temperatureRidge : ESTIMATE.ridge)],
      [unit(rows.length, i)],
    ),
  );
  const factor = factorise(separated(fitted ? plus(left, plain, JUDGE.keptVariance) : left), ridge);
  const z = factor?.whiten(times(mixes, hypothesis.values)) ?? [];
  const half = expected.map((row) => factor?.whiten(row) ?? []);
  const freedoms = z.map((_, i) => factor?.whiten(half.map((row) => row[i]))[i] ?? 0);
  return (part) => {
    const counted = (terms: number[]): number =>
      terms.reduce((sum, term, i) => sum + (part && rows[i].part !== part ? 0 : term), 0);
    const [chiSquared, freedom] = [counted(z.map((value) => value ** 2)), counted(freedoms)];
    // The whole covariance is inverted, so its noise inflates every part alike.
    const spare = blocks - freedoms.reduce((sum, each) => sum + each, 0) + freedom;
    return {
      chiSquared,
      freedom,
      pValue: chiSquaredTail((chiSquared * (spare - 1)) / (blocks - 1), freedom, spare),
    };
  };
}
