/**
 * Linear algebra on matrices of a few dozen rows. A fit factorises hundreds of them before the JIT has warmed up, so
 * these are plain loops over typed arrays: through a general matrix class, they cost more than the passes over the data.
 */

export type Vector = readonly number[] | Float64Array;
/** A matrix, as its rows. */
export type Rows = readonly Vector[];

let scratch = new Float64Array(4096);

/**
 * Copies the start of each row, end to end, into one array that is valid until the next call. A loop that meets many
 * kinds of array runs ten times slower than one that meets only this.
 */
function packed(rows: Rows, width: number): Float64Array {
  if (scratch.length < rows.length * width) scratch = new Float64Array(2 * rows.length * width);
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (row.length < width) throw new Error(`A row has ${row.length} entries, where ${width} are needed.`);
    scratch.set(row.length > width ? row.slice(0, width) : row, i * width);
  }
  return scratch;
}

function listed(values: Float64Array, count: number): number[] {
  const list = [];
  for (let i = 0; i < count; i++) list.push(values[i]);
  return list;
}

/** The product of the rows that start at `first` and at `second`. */
function rowProduct(rows: Float64Array, first: number, second: number, width: number): number {
  let sum = 0;
  for (let i = 0; i < width; i++) sum += rows[first + i] * rows[second + i];
  return sum;
}

export function sum(terms: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < terms.length; i++) total += terms[i];
  return total;
}

/** `b` may be the longer. */
export function dot(a: Vector, b: Vector): number {
  return rowProduct(packed([a, b], a.length), 0, a.length, a.length);
}

/** A v */
export function times(a: Rows, v: Vector): number[] {
  return products([v], a)[0];
}

/** A Bᵀ: the product of each row of A with each row of B. */
export function products(a: Rows, b: Rows): number[][] {
  const width = b[0]?.length ?? 0;
  const rows = packed([...a, ...b], width);
  const result = [];
  for (let i = 0; i < a.length; i++) {
    const row = [];
    for (let j = 0; j < b.length; j++) row.push(rowProduct(rows, i * width, (a.length + j) * width, width));
    result.push(row);
  }
  return result;
}

/** A Aᵀ */
export function gram(a: Rows): number[][] {
  const width = a[0]?.length ?? 0;
  const rows = packed(a, width);
  const result: number[][] = [];
  for (let i = 0; i < a.length; i++) {
    const row = [];
    for (let j = 0; j <= i; j++) row.push(rowProduct(rows, i * width, j * width, width));
    for (let j = 0; j < i; j++) result[j].push(row[j]);
    result.push(row);
  }
  return result;
}

/** Σ_k weights[k] rows[k] */
export function combination(weights: Vector, rows: Rows): Float64Array {
  const sum = new Float64Array(rows[0]?.length ?? 0);
  for (let k = 0; k < rows.length; k++) {
    const row = rows[k];
    if (weights[k] !== 0) addTo(sum, row instanceof Float64Array ? row : packed([row], sum.length), weights[k]);
  }
  return sum;
}

function addTo(sum: Float64Array, row: Float64Array, weight: number): void {
  for (let i = 0; i < sum.length; i++) sum[i] += weight * row[i];
}

/** A + scale × B */
export function plus(a: Rows, b: Rows, scale = 1): number[][] {
  const width = a[0]?.length ?? 0;
  const rows = packed([...a, ...b], width);
  const result = [];
  for (let i = 0; i < a.length; i++) {
    const row = [];
    for (let at = i * width; at < (i + 1) * width; at++) row.push(rows[at] + scale * rows[a.length * width + at]);
    result.push(row);
  }
  return result;
}

export function scaled(a: Rows, factor: number): number[][] {
  return a.map((row) => Array.from(row, (entry) => factor * entry));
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
    return listed(this.forward(v), this.size);
  }

  /** (L Lᵀ)⁻¹ v */
  solve(v: Vector): number[] {
    const { lower, size } = this;
    const x = this.forward(v);
    for (let i = size - 1; i >= 0; i--) {
      const row = (i * (i + 1)) / 2;
      x[i] /= lower[row + i];
      for (let j = 0; j < i; j++) x[j] -= lower[row + j] * x[i];
    }
    return listed(x, size);
  }

  private forward(v: Vector): Float64Array {
    const { lower, size } = this;
    const z = packed([v], size);
    for (let i = 0, row = 0; i < size; row += ++i) {
      let sum = z[i];
      for (let j = 0; j < i; j++) sum -= lower[row + j] * z[j];
      z[i] = sum / lower[row + i];
    }
    return z;
  }

  /** Column k of L. */
  column(k: number): number[] {
    return Array.from({ length: this.size }, (_, i) => (i < k ? 0 : this.lower[(i * (i + 1)) / 2 + k]));
  }
}

/** Cholesky's method on a `lowerTriangle`, which it overwrites. Undefined unless the matrix is positive definite. */
export function cholesky(lower: Float64Array): Factor | undefined {
  let size = 0;
  let logDeterminant = 0;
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
