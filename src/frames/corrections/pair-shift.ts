import { largestShift, type OverlapTable } from './overlap-table.js';

/** Shifts below this share of the largest, at the end of a table, are not worth a wider search. */
const NEGLIGIBLE = 1e-4;

/** Far more than a calibration has rows, so that a look-up seldom steps past one, yet only 16 kB. */
const BINS = 4096;

/**
 * s(r), the apparent less the true distance of a lone pair, linear between the rows of its table. It is zero at the last
 * row and falls to zero at r = 0, which keeps r + s(r) continuous and rising.
 */
export class PairShift {
  readonly largest: number;
  /** s is zero from here on. */
  readonly reach: number;
  /** The most that s rises with r. */
  readonly steepest: number;
  private readonly r: Float64Array;
  private readonly shift: Float64Array;
  private readonly slope: Float64Array;
  /** The row at or before each of `BINS` even steps of r. */
  private readonly rowOfBin = new Int32Array(BINS + 1);

  constructor(table: OverlapTable) {
    this.largest = largestShift(table);
    const rows = [[0, 0], ...table.true.map((r, row) => [r, table.apparent[row] - r]).filter(([r]) => r > 0)];
    const last = rows.findLastIndex(([, shift]) => Math.abs(shift) > NEGLIGIBLE * this.largest);
    const kept = rows.slice(0, Math.max(2, last + 2));
    const r = Float64Array.from(kept, ([distance]) => distance);
    const shift = Float64Array.from(kept, ([, value]) => value).fill(0, -1);
    this.r = r;
    this.shift = shift;
    this.slope = r.map((from, row) => (row + 1 < r.length ? (shift[row + 1] - shift[row]) / (r[row + 1] - from) : 0));
    this.steepest = this.slope.reduce((most, slope) => Math.max(most, slope), 0);
    this.reach = r[r.length - 1];
    for (let bin = 0, row = 0; bin <= BINS; bin++) {
      while (r[row + 1] < (bin * this.reach) / BINS) row++;
      this.rowOfBin[bin] = row;
    }
  }

  /** For a distance below the reach. */
  at(distance: number): number {
    let row = this.rowOfBin[((distance / this.reach) * BINS) | 0];
    while (this.r[row + 1] < distance) row++;
    return this.shift[row] + this.slope[row] * (distance - this.r[row]);
  }
}
