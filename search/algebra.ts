/**
 * Linear algebra on matrices of a few dozen rows. A fit factorises hundreds of them before the JIT has warmed up, so
 * these are plain loops over typed arrays: through a general matrix class, they cost more than the passes over the data.
 */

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
  const result = [];
  for (let i = 0; i < a.length; i++) result.push(dot(a[i], v));
  return result;
}

/** A Bᵀ: the product of each row of A with each row of B. */
export function products(a: Rows, b: Rows): number[][] {
  return a.map((row) => times(b, row));
}

/** A Aᵀ */
export function gram(a: Rows): number[][] {
  const result = a.map((row, i) => times(a.slice(0, i + 1), row));
  for (let i = 0; i < a.length; i++) for (let j = i + 1; j < a.length; j++) result[i].push(result[j][i]);
  return result;
}

/** Σ_k weights[k] rows[k] */
export function combination(weights: Vector, rows: Rows): Float64Array {
  const sum = new Float64Array(rows[0]?.length ?? 0);
  for (let k = 0; k < rows.length; k++) if (weights[k] !== 0) addTo(sum, rows[k], weights[k]);
  return sum;
}

function addTo(sum: Float64Array, row: Vector, weight: number): void {
  for (let i = 0; i < sum.length; i++) sum[i] += weight * row[i];
}

/** A + scale × B */
export function plus(a: Rows, b: Rows, scale = 1): number[][] {
  const result = [];
  for (let i = 0; i < a.length; i++) {
    const row = [];
    for (let j = 0; j < a[i].length; j++) row.push(a[i][j] + scale * b[i][j]);
    result.push(row);
  }
  return result;
}

export function outer(v: readonly number[]): number[][] {
  return v.map((a) => v.map((b) => a * b));
}

export function unit(size: number, k: number): number[] {
  return new Array<number>(size).fill(0).fill(1, k, k + 1);
}

/** A symmetric, positive definite matrix as L Lᵀ. */
export class Factor {
  constructor(
    private readonly lower: Float64Array,
    private readonly size: number,
    readonly logDeterminant: number,
  ) {}

  /** L⁻¹ v */
  whiten(v: Vector): number[] {
    const { lower, size } = this;
    const z: number[] = [];
    for (let i = 0; i < size; i++) {
      let sum = v[i];
      for (let j = 0; j < i; j++) sum -= lower[i * size + j] * z[j];
      z.push(sum / lower[i * size + i]);
    }
    return z;
  }

  /** (L Lᵀ)⁻¹ v */
  solve(v: Vector): number[] {
    const { lower, size } = this;
    const x = this.whiten(v);
    for (let i = size - 1; i >= 0; i--) {
      x[i] /= lower[i * size + i];
      for (let j = 0; j < i; j++) x[j] -= lower[i * size + j] * x[i];
    }
    return x;
  }
}

/** Cholesky's method on A + scale × B, from their lower triangles. Undefined unless that is positive definite. */
export function factorise(a: Rows, b: Rows = a, scale = 0): Factor | undefined {
  const size = a.length;
  const lower = new Float64Array(size * size);
  let logDeterminant = 0;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = a[i][j] + scale * b[i][j];
      for (let k = 0; k < j; k++) sum -= lower[i * size + k] * lower[j * size + k];
      if (j < i) lower[i * size + j] = sum / lower[j * size + j];
      else if (sum > 0) lower[i * size + i] = Math.sqrt(sum);
      else return undefined;
    }
    logDeterminant += 2 * Math.log(lower[i * size + i]);
  }
  return new Factor(lower, size, logDeterminant);
}
