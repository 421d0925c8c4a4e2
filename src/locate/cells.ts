/** Finds the points near a place, as points are added one by one. */
export class Cells {
  private readonly columns: number;
  private readonly rows: number;
  private readonly heads: Int32Array;
  private readonly next: number[] = [];
  private readonly xs: number[] = [];
  private readonly ys: number[] = [];
  private readonly side: number;

  /** `range` is the longest distance that will be asked for. Points may lie outside the picture. */
  constructor({ width, height }: { width: number; height: number }, range: number) {
    this.side = Math.max(range, 8);
    this.columns = Math.ceil(width / this.side) + 2;
    this.rows = Math.ceil(height / this.side) + 2;
    this.heads = new Int32Array(this.columns * this.rows);
  }

  private cellOf(x: number, y: number): number {
    const column = Math.max(1, Math.min(this.columns - 2, 1 + Math.floor(x / this.side)));
    return Math.max(1, Math.min(this.rows - 2, 1 + Math.floor(y / this.side))) * this.columns + column;
  }

  /** Points are numbered from 0 as they are added. */
  add(x: number, y: number): void {
    const cell = this.cellOf(x, y);
    this.xs.push(x);
    this.ys.push(y);
    this.heads[cell] = this.next.push(this.heads[cell]);
  }

  /** Puts the numbers of the points within `range` of a place at the start of `found`, and returns how many there are. */
  near(x: number, y: number, range: number, found: number[]): number {
    const { heads, next, xs, ys, columns } = this;
    const centre = this.cellOf(x, y);
    let count = 0;
    for (let row = centre - columns; row <= centre + columns; row += columns) {
      for (let cell = row - 1; cell <= row + 1; cell++) {
        for (let i = heads[cell] - 1; i >= 0; i = next[i] - 1) {
          const dx = xs[i] - x;
          const dy = ys[i] - y;
          if (dx * dx + dy * dy < range * range) found[count++] = i;
        }
      }
    }
    return count;
  }
}
