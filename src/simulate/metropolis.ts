/** Metropolis Monte Carlo in a periodic cube. It needs no force, so it takes hard cores and noisy tables as they are. */
import type { Random } from '../base/random.js';

/** u is looked up by r², in so many steps. */
const ENTRIES = 16_384;

/** The share of the moves that the size of a step is tuned to accept. */
const ACCEPTED = 0.35;

export class Metropolis {
  /** x, y and perhaps z of each particle in turn. */
  readonly coordinates: Float64Array;
  private readonly energies = new Float64Array(ENTRIES);
  private readonly across: number;
  /** The cells as linked lists, and the cells around each. */
  private readonly heads: Int32Array;
  private readonly next: Int32Array;
  private readonly around: Int32Array[];
  private step: number;

  /** The particles start on a lattice. The side must be at least three times the cutoff. */
  constructor(
    readonly count: number,
    readonly side: number,
    private readonly dimension: number,
    private readonly cutoff: number,
    private readonly random: Random,
  ) {
    const rows = Math.ceil(count ** (1 / dimension));
    const digit = (index: number, base: number, axis: number): number => Math.floor(index / base ** axis) % base;
    this.coordinates = new Float64Array(count * dimension).map((_, at) => {
      const site = Math.floor((Math.floor(at / dimension) * rows ** dimension) / count);
      return ((digit(site, rows, at % dimension) + 0.5) * side) / rows;
    });
    this.step = side / rows / 4;
    const across = Math.max(3, Math.min(Math.floor(side / cutoff), 2 * rows));
    this.across = across;
    this.heads = new Int32Array(across ** dimension).fill(-1);
    this.next = new Int32Array(count);
    this.around = Array.from(this.heads, (_, cell) =>
      new Int32Array(3 ** dimension).map((_, k) =>
        [0, 1, 2]
          .slice(0, dimension)
          .reduce(
            (index, axis) =>
              index + ((digit(cell, across, axis) + digit(k, 3, axis) + across - 1) % across) * across ** axis,
            0,
          ),
      ),
    );
    for (let i = 0; i < count; i++) this.link(i, this.cellOf(...this.placeOf(i)));
  }

  /** The energy must be finite, also inside a core, so that a start with overlaps can relax. */
  useEnergy(energy: (r: number) => number): void {
    for (let k = 0; k < ENTRIES; k++) this.energies[k] = energy(this.cutoff * Math.sqrt((k + 0.5) / ENTRIES));
  }

  /** Offers each particle one move. With `tune`, the size of the moves is adjusted, which is for equilibration only. */
  sweep(tune = false): void {
    const { coordinates, dimension, side, random, step, heads, next } = this;
    const moved = (x: number): number => (x + step * (2 * random.uniform() - 1) + side) % side;
    let accepted = 0;
    for (let i = 0; i < this.count; i++) {
      const [x, y, z] = this.placeOf(i);
      const [toX, toY, toZ] = [moved(x), moved(y), dimension === 3 ? moved(z) : 0];
      const rise = this.energyAt(i, toX, toY, toZ) - this.energyAt(i, x, y, z);
      if (rise > 0 && random.uniform() >= Math.exp(-rise)) continue;
      accepted++;
      coordinates[i * dimension] = toX;
      coordinates[i * dimension + 1] = toY;
      if (dimension === 3) coordinates[i * dimension + 2] = toZ;
      const [from, to] = [this.cellOf(x, y, z), this.cellOf(toX, toY, toZ)];
      if (from === to) continue;
      if (heads[from] === i) heads[from] = next[i];
      else for (let j = heads[from]; j >= 0; j = next[j]) if (next[j] === i) next[j] = next[i];
      this.link(i, to);
    }
    if (tune) this.step = Math.min(side / 2, step * Math.exp(accepted / this.count - ACCEPTED));
  }

  private placeOf(i: number): [number, number, number] {
    const { coordinates, dimension } = this;
    return [coordinates[i * dimension], coordinates[i * dimension + 1], dimension === 3 ? coordinates[i * 3 + 2] : 0];
  }

  private link(i: number, cell: number): void {
    this.next[i] = this.heads[cell];
    this.heads[cell] = i;
  }

  private cellOf(x: number, y: number, z: number): number {
    const { across, side } = this;
    const scale = (across / side) * (1 - 1e-12);
    return ((x * scale) | 0) + across * (((y * scale) | 0) + across * ((z * scale) | 0));
  }

  private energyAt(i: number, x: number, y: number, z: number): number {
    const { coordinates, dimension, side, heads, next, energies } = this;
    const [half, scale] = [side / 2, ENTRIES / this.cutoff ** 2];
    const cells = this.around[this.cellOf(x, y, z)];
    let total = 0;
    for (let n = 0; n < cells.length; n++) {
      for (let j = heads[cells[n]]; j >= 0; j = next[j]) {
        const dx = half - Math.abs(half - Math.abs(coordinates[j * dimension] - x));
        const dy = half - Math.abs(half - Math.abs(coordinates[j * dimension + 1] - y));
        const dz = dimension === 3 ? half - Math.abs(half - Math.abs(coordinates[j * 3 + 2] - z)) : 0;
        const entry = (dx * dx + dy * dy + dz * dz) * scale;
        if (entry < ENTRIES && j !== i) total += energies[entry | 0];
      }
    }
    return total;
  }
}
