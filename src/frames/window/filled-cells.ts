/** Parts a map of the xy plane into one filled piece and the empty ones around and inside it. */
import type { DensityMap } from './density-map.js';

/** A cell is filled if it has this share of the typical count. A patch of others is only a dip, unless one has under that. */
const [FILLED, BARE] = [0.4, 0.05];

/** An empty patch of fewer cells is chance. A map with more such specks than this share of its cells is too fine. */
const SPECK = { cells: 4, share: 0.003 };

/** The share of an even piece that may be in dips. */
const DIPS = 0.02;

/** The largest share of the positions that can be taken for false detections outside the view. */
const STRAYS = 0.05;

function typicalOf({ counts, total }: DensityMap): number {
  const sorted = counts.toSorted();
  let cell = 0;
  for (let seen = sorted[0]; seen < total / 2; seen += sorted[cell]) cell++;
  return sorted[cell];
}

export class FilledCells {
  readonly columns: number;
  readonly rows: number;
  /** The count in the cell of the median position. */
  readonly typical: number;
  /** 1 for a cell of the filled piece. */
  readonly filled: Uint8Array;
  /** Whether the map shows one filled piece, and little else. */
  readonly clean: boolean;
  /** Whether that piece has few dips, so that a bay in its boundary is not chance. */
  readonly even: boolean;
  /** The number of cells outside that piece. */
  readonly empty: number;

  constructor(readonly map: DensityMap) {
    const { counts, total } = map;
    [this.columns, this.rows] = map.cells;
    this.typical = typicalOf(map);
    this.filled = Uint8Array.from(counts, (count) => Number(count > FILLED * this.typical));
    if (!this.filled.includes(0)) {
      [this.clean, this.even, this.empty] = [true, true, 0];
      return;
    }
    const patches = this.patches(0);
    const bare = patches.filter((patch) => patch.some((cell) => counts[cell] <= BARE * this.typical));
    const specks = bare.filter(({ length }) => length < SPECK.cells);
    const kept = new Set(bare.filter(({ length }) => length >= SPECK.cells));
    const dips = patches.filter((patch) => !kept.has(patch)).flat();
    for (const cell of dips) this.filled[cell] = 1;
    const [main, ...islands] = this.patches(1).sort((a, b) => b.length - a.length);
    for (const cell of islands.flat()) this.filled[cell] = 0;
    const astray = islands.flat().reduce((all, cell) => all + counts[cell], 0);
    this.empty = counts.length - main.length;
    this.clean = specks.length <= SPECK.share * main.length && astray <= STRAYS * total;
    this.even = dips.length <= DIPS * main.length;
  }

  /** False beyond the map. */
  isFilled(column: number, row: number): boolean {
    return this.has(column, row) && this.filled[column + row * this.columns] === 1;
  }

  has(column: number, row: number): boolean {
    return column >= 0 && column < this.columns && row >= 0 && row < this.rows;
  }

  /** The cells within so many steps of a cell, itself included, diagonal steps allowed. */
  around(cell: number, steps: number): number[] {
    const [column, row] = [cell % this.columns, Math.floor(cell / this.columns)];
    const cells: number[] = [];
    for (let j = row - steps; j <= row + steps; j++)
      for (let i = column - steps; i <= column + steps; i++) if (this.has(i, j)) cells.push(i + j * this.columns);
    return cells;
  }

  /** For each cell, the steps to the nearest of the other kind, up to 3: positive if it is filled, negative if not. */
  depths(): Int8Array {
    const { filled } = this;
    const steps = Int8Array.from(filled, (own, cell) => (this.around(cell, 1).some((k) => filled[k] !== own) ? 1 : 3));
    for (let cell = 0; cell < steps.length; cell++)
      if (steps[cell] === 1) for (const k of this.around(cell, 1)) steps[k] = Math.min(steps[k], 2);
    return steps.map((depth, cell) => (filled[cell] ? depth : -depth));
  }

  /** The connected patches of one kind. Empty cells connect across corners, and so filled ones do not. */
  private patches(kind: number): number[][] {
    const { filled, columns } = this;
    const taken = new Uint8Array(filled.length);
    const patches: number[][] = [];
    for (let first = 0; first < filled.length; first++) {
      if (filled[first] !== kind || taken[first]) continue;
      const patch = [first];
      taken[first] = 1;
      for (const cell of patch) {
        for (const next of this.around(cell, 1)) {
          const diagonal = (next - cell) % columns !== 0 && Math.abs(next - cell) !== 1;
          if (filled[next] !== kind || taken[next] || (kind === 1 && diagonal)) continue;
          taken[next] = 1;
          patch.push(next);
        }
      }
      patches.push(patch);
    }
    return patches;
  }
}
