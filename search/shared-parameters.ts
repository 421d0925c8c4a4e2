/**
 * The minimum-distance estimator for independent fits that share some parameters. Each θ_s is normal about its estimate,
 * and Σ (θ_s − θ̂_s)ᵀ V_s⁻¹ (θ_s − θ̂_s) is minimised while each shared parameter is equal in all. That minimum is a χ².
 */

import { combination, dot, factorise, plus, products, type Rows, times, transposed } from './algebra.js';
import { chiSquaredTail } from './distributions.js';
import { gradients } from './least-squares.js';

export interface LoneFit {
  theta: number[];
  covariance: Rows;
  parameters(theta: readonly number[]): Record<string, number>;
}

export interface SharedFit {
  /** For each fit. */
  thetas: number[][];
  covariances: number[][][];
  test: { chiSquared: number; degreesOfFreedom: number; pValue: number };
}

const STOP = { change: 1e-8, steps: 60 };

/** Undefined if the parameters cannot be made equal. */
export function shareParameters(fits: LoneFit[], names: string[]): SharedFit | undefined {
  const starts = fits.map((_, s) => fits.slice(0, s).reduce((total, { theta }) => total + theta.length, 0));
  const partOf = <T>(all: readonly T[], s: number): T[] => all.slice(starts[s], starts[s] + fits[s].theta.length);
  const alone = fits.flatMap(({ theta }) => theta);
  const covariance = fits.flatMap((fit, s) =>
    fit.covariance.map((row) => alone.map((_, k) => row[k - starts[s]] ?? 0)),
  );
  // A parameter that is positive throughout is compared by its logarithm, which is nearer to linear in θ.
  const positive = names.map((name) => fits.every((fit) => fit.parameters(fit.theta)[name] > 0));
  const gapsAt = (theta: readonly number[]): number[] => {
    const values = fits.map((fit, s) => fit.parameters(partOf(theta, s)));
    return names.flatMap((name, n) =>
      values.slice(1).map((own) => (positive[n] ? Math.log(own[name] / values[0][name]) : own[name] - values[0][name])),
    );
  };

  let theta = alone;
  for (let step = 0; step < STOP.steps; step++) {
    const slopes = transposed(gradients(gapsAt, theta));
    const spreads = products(slopes, covariance);
    const factor = factorise(products(spreads, slopes));
    if (!factor) return undefined;
    const moved = combination([1, -1], [alone, theta]);
    const gaps = gapsAt(theta).map((gap, k) => gap + dot(slopes[k], moved));
    const multipliers = factor.solve(gaps);
    const next = Array.from(combination([1, -1], [alone, combination(multipliers, spreads)]));
    const change = Math.max(...next.map((value, k) => Math.abs(value - theta[k])));
    // Far from the answer the linear step overshoots.
    theta = Array.from(combination([Math.min(1, 0.5 / change), 1 - Math.min(1, 0.5 / change)], [next, theta]));
    if (!(change < Infinity)) return undefined;
    if (change > STOP.change) continue;
    const columns = transposed(spreads);
    const left = plus(
      covariance,
      columns.map((column) => times(columns, factor.solve(column))),
      -1,
    );
    const chiSquared = dot(gaps, multipliers);
    return {
      thetas: fits.map((_, s) => partOf(theta, s)),
      covariances: fits.map((_, s) => partOf(left, s).map((row) => partOf(row, s))),
      test: { chiSquared, degreesOfFreedom: gaps.length, pValue: chiSquaredTail(chiSquared, gaps.length) },
    };
  }
  return undefined;
}
