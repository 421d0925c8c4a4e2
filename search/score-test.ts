import { combination, dot, factorise, gram, outer, plus, sum, transposed } from './algebra.js';
import { chooseBlocks, mergeCells, varianceScale } from './blocks.js';
import { type ConditionTable, type Profiled, scatterOf } from './conditions.js';
import { varianceRatioTail } from './distributions.js';
import { JUDGE } from './judge-constants.js';

/**
 * The Wald statistic of the last `size` of the profiled coefficients, where all the others are free, if particles were
 * independent.
 */
export function waldStatistic({ factor }: Profiled, coefficients: number[], size: number): number {
  const first = coefficients.length - size;
  return sum(coefficients.slice(first).map((_, k) => dot(factor.column(first + k), coefficients) ** 2));
}

export interface Score {
  pValue: number;
  /** How much the term's energy changes in a typical move, in kT: as it seems, and the least that would be noticed. */
  size: number;
  detects: number;
}

/** The χ² that a deviation must add to stand out, with this many degrees of freedom. */
export function noticeable(freedom: number): number {
  return 6 + 4 * Math.sqrt(freedom);
}

/**
 * The score test of an omitted term, in a table from which the fitted ones are profiled out. Its conditions are whitened
 * by their Jacobian, and the sum of their squares is
 * compared with its scatter between blocks, by Satterthwaite's rule. That needs few blocks however many conditions there
 * are. `inefficiency` is how often a pass sees each encounter. Undefined if the data hold too little for a test.
 */
export function scoreTest(rest: ConditionTable, term: number, inefficiency: number): Score | undefined {
  const rows = rest.conditions.flatMap((each, k) => ((each.term ?? 0) === term ? [k] : []));
  const factor = factorise(
    rows.map((k) => rows.map((l) => rest.jacobian[k][l] + (k === l ? JUDGE.fewestMoves * inefficiency : 0))),
  );
  if (!factor) return undefined;
  const own = (all: readonly number[]): number[] => factor.whiten(rows.map((k) => all[k]));
  const z = own(rest.values.map(sum));
  const scatter = transposed(transposed(scatterOf(rest)).map(own)).map((terms) => Float64Array.from(terms));
  const mostBatches = rest.fixedSlices ? undefined : Math.max(2, Math.ceil(JUDGE.scoreBlocks.wanted / rest.tiles));
  const blocks = chooseBlocks({ ...rest, mostBatches }, [...scatter].sort((a, b) => dot(b, b) - dot(a, a)).slice(0, 4));
  const series = scatter.map((terms) => combination([Math.sqrt(varianceScale(blocks))], [mergeCells(terms, blocks)]));
  const covariance = (rest.systematics ?? []).reduce((sum, { shift }) => plus(sum, outer(own(shift))), gram(series));
  const expected = sum(covariance.map((row, k) => row[k]));
  const scale = sum(covariance.map((row) => dot(row, row))) / expected;
  // An even match between the data and the fading leaves a half.
  if (blocks.count < JUDGE.scoreBlocks.fewest || !(expected > 0.25)) return undefined;
  const freedom = expected / scale;
  const perParticle = (chiSquared: number): number => Math.sqrt(Math.max(0, chiSquared) / sum(rest.weights));
  return {
    pValue: varianceRatioTail(dot(z, z) / scale / JUDGE.scoreInflation, freedom, freedom * (blocks.count - 1)),
    size: perParticle(dot(z, z) - expected),
    detects: perParticle(scale * noticeable(freedom)),
  };
}
