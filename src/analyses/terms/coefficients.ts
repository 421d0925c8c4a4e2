import { EigenvalueDecomposition } from 'ml-matrix';
import { dot } from '../../../search/algebra.js';
import { gradients } from '../../../search/least-squares.js';
import { errorsOf } from '../../../search/uncertainty.js';
import type { Estimate } from '../../base/progress.js';

/** The fitted coefficients of a term. */
export interface Coefficients {
  values: number[];
  covariance: number[][];
}

/** Any smooth functions of them, with errors. */
export function derived({ values, covariance }: Coefficients, of: (values: readonly number[]) => number[]): Estimate[] {
  const errors = errorsOf(gradients(of, values), covariance);
  return of(values).map((value, k) => ({ value: value + 0, error: errors[k] }));
}

/** The eigenvalues of a symmetric matrix, from the least, each with its unit vector. Its largest component is positive. */
export function principalAxes(matrix: number[][]): { value: number; direction: number[] }[] {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  return realEigenvalues.map((value, k) => {
    const vector = eigenvectorMatrix.getColumn(k);
    const sign = Math.sign(vector.reduce((largest, each) => (Math.abs(each) > Math.abs(largest) ? each : largest)));
    return { value, direction: vector.map((each) => sign * each + 0) };
  });
}

/** The angle of an axis from x in the xy plane, in degrees, within 90° of `near`. */
export function degreesOf([x, y]: readonly number[], near = 0): number {
  const angle = (180 / Math.PI) * Math.atan2(y, x);
  return angle - 180 * Math.round((angle - near) / 180);
}

/** vᵀ M v */
export function along(matrix: readonly number[][], vector: number[]): number {
  return dot(
    vector,
    matrix.map((row) => dot(vector, row)),
  );
}
