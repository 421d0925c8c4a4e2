/** Parameters of which the data fix only a combination. */

import { dot, factorise, gram, plus, type Rows, unit } from './algebra.js';
import { JUDGE } from './judge-constants.js';
import { gradients } from './least-squares.js';
import type { Solution } from './solve.js';

/**
 * The covariance of the pair form's θ. Rounding in a formula whose terms nearly cancel looks like information to a short
 * difference, so a long one is tried too, and the vaguer answer stands.
 */
export function widestCovariance({ problem: { forms, loss }, theta, influence, smoothingBias }: Solution): number[][] {
  const [{ size, coefficients }] = forms;
  const own = plus(gram(influence), smoothingBias)
    .slice(0, size)
    .map((row) => row.slice(0, size));
  const slopes = gradients(coefficients, theta.slice(0, size), 3e-3);
  const information = gram(slopes.map((slope) => loss.jacobian.map((row) => dot(slope, row))));
  const units = own.map((_, k) => unit(size, k));
  const factor = factorise(information, units, 1e-4);
  const other = factor ? units.map((column) => factor.solve(column)) : own;
  const trace = (matrix: Rows): number => matrix.reduce((sum, row, k) => sum + row[k], 0);
  return trace(other) > trace(own) ? other : own;
}

/** A parameter that is this well correlated with an inseparable one is named with it. */
const PARTNER = 0.9;

/** The indices of the loose parameters that would be known if others were held, and of those others. */
export function inseparable(covariance: Rows): number[] {
  const all = [...covariance.keys()];
  const correlation = (i: number, j: number): number =>
    covariance[i][j] / Math.sqrt(covariance[i][i] * covariance[j][j]);
  const inflation = (k: number, among: number[]): number => {
    const matrix = among.map((i) => among.map((j) => (correlation(i, j) + correlation(j, i)) / 2 + 1e-9 * +(i === j)));
    const at = among.indexOf(k);
    return factorise(matrix)?.solve(unit(among.length, at))[at] ?? Infinity;
  };
  const loose = all.filter((k) => covariance[k][k] > JUDGE.looseParameter ** 2);
  const tangled = loose.filter(
    (k) =>
      inflation(k, loose) > JUDGE.varianceInflation.amongLoose || inflation(k, all) > JUDGE.varianceInflation.amongAll,
  );
  const named = all.filter((i) => tangled.some((k) => Math.abs(correlation(i, k)) > PARTNER));
  return named.length > 1 ? named : [];
}
