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

export function transposed(a: Rows): number[][] {
  return Array.from(a[0] ?? [], (_, j) => a.map((row) => row[j]));
}

/** The lower triangle of a matrix, row after row. */
export function lowerTriangle(a: Rows): Float64Array {
  const packed = new Float64Array((a.length * (a.length + 1)) / 2);
  for (let i = 0, at = 0; i < a.length; i++) for (let j = 0; j <= i; j++) packed[at++] = a[i][j];
  return packed;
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
    for (let i = 0, row = 0; i < size; row += ++i) {
      let sum = v[i];
      for (let j = 0; j < i; j++) sum -= lower[row + j] * z[j];
      z.push(sum / lower[row + i]);
    }
    return z;
  }

  /** (L Lᵀ)⁻¹ v */
  solve(v: Vector): number[] {
    const { lower, size } = this;
    const x = this.whiten(v);
    for (let i = size - 1; i >= 0; i--) {
      const row = (i * (i + 1)) / 2;
      x[i] /= lower[row + i];
      for (let j = 0; j < i; j++) x[j] -= lower[row + j] * x[i];
    }
    return x;
  }

  /** Column k of L. */
  column(k: number): number[] {
    return Array.from({ length: this.size }, (_, i) => (i < k ? 0 : this.lower[(i * (i + 1)) / 2 + k]));
  }
}

/** Cholesky's method on a `lowerTriangle`, which it overwrites. Undefined unless the matrix is positive definite. */
export function cholesky(lower: Float64Array): Factor | undefined {
  let [size, logDeterminant] = [0, 0];
  for (let row = 0; row < lower.length; row += ++size) {
    for (let j = 0, other = 0; j <= size; other += ++j) {
      let sum = lower[row + j];
      for (let k = 0; k < j; k++) sum -= lower[row + k] * lower[other + k];
      if (j < size) lower[row + j] = sum / lower[other + j];
      else if (sum > 0) lower[row + j] = Math.sqrt(sum);
      else return undefined;
    }
    logDeterminant += 2 * Math.log(lower[row + size]);
  }
  return new Factor(lower, size, logDeterminant);
}

/** The same for A + scale × B. */
export function factorise(a: Rows, b?: Rows, scale = 1): Factor | undefined {
  return cholesky(lowerTriangle(b ? plus(a, b, scale) : a));
}
