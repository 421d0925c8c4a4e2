import { sum } from '../base/numbers.js';
import type { Random } from '../base/random.js';
import { type Box, cellsAcross, nearest, particleCount } from './box.js';
import { type Container, energyIn } from './field.js';
import { type Interaction, pairIndex } from './mixture.js';

/**
 * Starts a box near equilibrium. Particles are scattered at random, and then offered jumps to anywhere in the box,
 * accepted by Metropolis's rule. That settles the long wavelengths, which diffusion would take a time L²/D to reach.
 */
export class Placement {
  /** For each particle, whether it has jumped since `unmoved` was last read. */
  private readonly moved: Uint8Array;
  private readonly cells: number[];
  /** Each cell's particles as a linked list, which ends with −1. */
  private readonly first: Int32Array;
  private readonly next: Int32Array;
  private readonly point = new Float64Array(3);

  private readonly cutoff: number;
  private readonly fieldAt?: ReturnType<typeof energyIn>;
  private readonly place = new Float64Array(3);
  private readonly gradient = new Float64Array(3);

  /** `pairs` has one entry for each pair of types. Each potential is taken as level below its `wall`. */
  constructor(
    private readonly box: Box,
    private readonly pairs: Interaction[],
    private readonly random: Random,
    container?: Container,
  ) {
    const count = particleCount(box);
    const { size, coordinates } = box;
    this.cutoff = Math.max(...pairs.map(({ potential }) => potential.cutoff));
    this.fieldAt = container && energyIn(container);
    this.cells = cellsAcross(box, this.cutoff);
    this.first = new Int32Array(this.cells[0] * this.cells[1] * this.cells[2]).fill(-1);
    this.next = new Int32Array(count);
    this.moved = new Uint8Array(count);
    for (let at = 0; at < coordinates.length; at++) coordinates[at] = random.uniform() * size[at % size.length];
    for (let i = 0; i < count; i++) this.link(i);
  }

  /** Offers one jump to each particle from `from` up to `to`. */
  offerJumps(from: number, to: number): void {
    const { box, point, random } = this;
    const { size, coordinates } = box;
    const d = size.length;
    for (let i = from; i < to; i++) {
      const allowed = this.energyAt(coordinates, i * d, i, Infinity) - Math.log(random.uniform());
      for (let axis = 0; axis < d; axis++) point[axis] = random.uniform() * size[axis];
      if (this.energyAt(point, 0, i, allowed) > allowed) continue;
      this.unlink(i);
      for (let axis = 0; axis < d; axis++) coordinates[i * d + axis] = point[axis];
      this.link(i);
      this.moved[i] = 1;
    }
  }

  /** The share of particles that have not jumped since the last call. */
  unmoved(): number {
    const share = 1 - sum(this.moved) / this.moved.length;
    this.moved.fill(0);
    return share;
  }

  /** Ends the placement by numbering the particles cell by cell, so that neighbours lie close in memory. */
  finish(): void {
    const { coordinates, size, types } = this.box;
    const [placed, placedTypes] = [coordinates.slice(), types?.slice()];
    let at = 0;
    for (const head of this.first) {
      for (let i = head; i >= 0; i = this.next[i]) {
        if (types && placedTypes) types[at / size.length] = placedTypes[i];
        for (let axis = 0; axis < size.length; axis++) coordinates[at++] = placed[i * size.length + axis];
      }
    }
  }

  /** The energy of particle `self` if it were at `point[at]`, or Infinity as soon as it is far above `allowed`. */
  private energyAt(point: Float64Array, at: number, self: number, allowed: number): number {
    const { cells, first, next, pairs, cutoff, place } = this;
    const { size, coordinates, types } = this.box;
    const d = size.length;
    const [nx, ny, nz] = cells;
    const home = this.cellOf(point, at);
    const cx = (home % nx) + nx;
    const cy = (Math.floor(home / nx) % ny) + ny;
    const cz = Math.floor(home / (nx * ny)) + nz;
    for (let axis = 0; axis < d; axis++) place[axis] = point[at + axis] - size[axis] / 2;
    let energy = this.fieldAt?.(place, this.gradient) ?? 0;
    for (let z = cz - +(nz > 1); z <= cz + +(nz > 1); z++) {
      for (let y = cy - +(ny > 1); y <= cy + +(ny > 1); y++) {
        const row = nx * ((y % ny) + ny * (z % nz));
        for (let x = cx - +(nx > 1); x <= cx + +(nx > 1); x++) {
          for (let j = first[row + (x % nx)]; j >= 0; j = next[j]) {
            let squared = 0;
            for (let axis = 0; axis < d; axis++) {
              squared += nearest(point[at + axis] - coordinates[j * d + axis], size[axis]) ** 2;
            }
            if (j === self || squared >= cutoff ** 2) continue;
            const { potential, scales } = pairs[types ? pairIndex(types[self], types[j]) : 0];
            if (squared < potential.cutoff ** 2) energy += potential.energy(Math.max(Math.sqrt(squared), scales.wall));
            // No well among the other neighbours would win so much back.
            if (energy > allowed + 50) return Infinity;
          }
        }
      }
    }
    return energy;
  }

  private cellOf(point: Float64Array, at: number): number {
    const { size } = this.box;
    let cell = 0;
    for (let axis = size.length - 1; axis >= 0; axis--) {
      cell = cell * this.cells[axis] + Math.floor((point[at + axis] / size[axis]) * this.cells[axis]);
    }
    return cell;
  }

  private link(i: number): void {
    const cell = this.cellOf(this.box.coordinates, i * this.box.size.length);
    this.next[i] = this.first[cell];
    this.first[cell] = i;
  }

  private unlink(i: number): void {
    const { first, next } = this;
    const cell = this.cellOf(this.box.coordinates, i * this.box.size.length);
    if (first[cell] === i) {
      first[cell] = next[i];
      return;
    }
    let before = first[cell];
    while (next[before] !== i) before = next[before];
    next[before] = next[i];
  }
}
