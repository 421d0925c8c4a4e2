import { CholeskyDecomposition } from 'ml-matrix';

export type Vector = readonly number[] | Float64Array;
/** A matrix, as its rows. */
export type Rows = readonly Vector[];

export function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** A v */
export function times(a: Rows, v: Vector): number[] {
  return a.map((row) => dot(row, v));
}

/** A Bᵀ: the product of each row of A with each row of B. */
export function products(a: Rows, b: Rows): number[][] {
  return a.map((row) => times(b, row));
}

/** Σ_k weights[k] rows[k] */
export function combination(weights: Vector, rows: Rows): Float64Array {
  const sum = new Float64Array(rows[0]?.length ?? 0);
  for (let k = 0; k < rows.length; k++) {
    if (weights[k] === 0) continue;
    for (let i = 0; i < sum.length; i++) sum[i] += weights[k] * rows[k][i];
  }
  return sum;
}

/** A + scale × B */
export function plus(a: Rows, b: Rows, scale = 1): number[][] {
  return a.map((row, i) => Array.from(row, (entry, j) => entry + scale * b[i][j]));
}

export function outer(v: Vector): number[][] {
  return Array.from(v, (a) => Array.from(v, (b) => a * b));
}

export function unit(size: number, k: number): number[] {
  return Array.from({ length: size }, (_, i) => Number(i === k));
}

/** A symmetric matrix as L Lᵀ. */
export interface Factor {
  /** L⁻¹ v */
  whiten(v: Vector): number[];
  /** (L Lᵀ)⁻¹ v */
  solve(v: Vector): number[];
  logDeterminant: number;
}

/** Undefined unless the matrix is positive definite. Only its lower triangle is read. */
export function factorise(matrix: Rows): Factor | undefined {
  const symmetric = matrix.map((row, i) => Array.from(row, (entry, j) => (j <= i ? entry : matrix[j][i])));
  const cholesky = new CholeskyDecomposition(symmetric);
  if (!cholesky.isPositiveDefinite()) return undefined;
  const lower = cholesky.lowerTriangularMatrix.to2DArray();
  const whiten = (v: Vector): number[] => {
    const z: number[] = [];
    for (let i = 0; i < lower.length; i++) z.push((v[i] - dot(z, lower[i])) / lower[i][i]);
    return z;
  };
  return {
    whiten,
    solve(v) {
      const x = whiten(v);
      for (let i = x.length - 1; i >= 0; i--) {
        x[i] /= lower[i][i];
        for (let j = 0; j < i; j++) x[j] -= lower[i][j] * x[i];
      }
      return x;
    },
    logDeterminant: lower.reduce((sum, row, i) => sum + 2 * Math.log(row[i]), 0),
  };
}
