/** What each error bar is made of. */

import type { NamedParameters } from './estimates.js';
import { gradients } from './least-squares.js';
import type { Solution } from './solve.js';
import type { Band, CovarianceStep } from './uncertainty.js';
import { errorsOf } from './uncertainty.js';

/** The error bar is `base` times every factor. */
export interface ErrorFactors {
  /** A parameter's name, or `potential` for u at `distance`, where the band has its median width. */
  of: string;
  distance?: number;
  /** From the scatter between blocks alone. */
  base: number;
  factors: { name: string; factor: number }[];
}

/** `named` and `band` are as they are reported. */
export function errorFactorsOf(
  solution: Solution,
  steps: CovarianceStep[],
  named: NamedParameters,
  band: Band,
): ErrorFactors[] {
  const [{ family, whole }] = solution.problem.forms;
  const middle = [...band.r.keys()].sort((a, b) => band.error[a] - band.error[b])[band.r.length >> 1];
  const distance = band.r[middle];
  const valuesAt = (theta: readonly number[]): number[] => [
    ...(family.kind === 'linear' ? [] : Object.values(family.parameters(theta))),
    whole(theta)(distance),
  ];
  const slopes = gradients(valuesAt, solution.theta);
  const errors = steps.map(({ covariance }) => errorsOf(slopes, covariance));
  const reported = [
    ...Object.entries(named.parameters).map(([of, { error }]) => ({ about: { of }, error, last: 'measured diameter' })),
    { about: { of: 'potential', distance }, error: band.error[middle], last: 'energy beyond the cutoff' },
  ];
  const names = steps.slice(1).map(({ name }) => name);
  return reported.flatMap(({ about, error, last }, k) => {
    const sizes = [...errors.map((each) => each[k]), error];
    const factors = [...names, last].map((name, step) => ({ name, factor: sizes[step + 1] / sizes[step] }));
    // A parameter that was held has no error to be explained.
    return sizes[0] > 0
      ? [{ ...about, base: sizes[0], factors: factors.filter(({ factor }) => Math.abs(factor - 1) > 1e-6) }]
      : [];
  });
}
