import type { Potential } from '../../models/potential.js';
import type { Random } from '../random.js';
import { type Box, nearest, particleCount, wrapAll } from './box.js';
import { type DriftTable, driftTable } from './drift-table.js';
import { drawKicks, normalLevels } from './kicks.js';
import { PairList } from './pair-list.js';
import type { Scales } from './scales.js';

/** The skin of the pair list, in units of √(2DΔt). */
const SKIN = 36;

/**
 * Overdamped Brownian dynamics with the Leimkuhler-Matthews step, x′ = x + DΔt F + √(2DΔt) (ξₙ + ξₙ₊₁)/2, whose
 * equilibrium is wrong only by O(Δt²). It moves the box's coordinates in place.
 */
export class Dynamics {
  private readonly table: DriftTable;
  private readonly pairs: PairList;
  private readonly levels: Float64Array;
  private readonly skin: number;
  /** √(2DΔt) ξ/2 of the last step, to which the drift of this one is added. */
  private move: Float64Array;
  private kicks: Float64Array;
  /** The coordinates when the pairs were listed. */
  private readonly listedAt: Float64Array;
  private stale = true;
  private readonly partners: Int32Array;
  private readonly bonds: { i: number; j: number; length: number }[] = [];
  private readonly pinned: number[] = [];

  /** `step` is DΔt. */
  constructor(
    readonly box: Box,
    potential: Potential,
    step: number,
    scales: Scales,
    private readonly random: Random,
  ) {
    const kick = Math.sqrt(2 * step);
    this.table = driftTable(potential, step, scales);
    this.skin = Math.min(SKIN * kick, potential.cutoff, Math.min(...box.size) / 4);
    this.pairs = new PairList(box, potential.cutoff + this.skin);
    this.levels = normalLevels().map((level) => (level * kick) / 2);
    this.move = new Float64Array(3 * Math.ceil(box.coordinates.length / 3));
    this.kicks = new Float64Array(this.move.length);
    this.listedAt = new Float64Array(box.coordinates.length);
    this.partners = new Int32Array(particleCount(box)).fill(-1);
    drawKicks(this.move, this.levels, random);
  }

  /** Joins two particles into a rigid dimer. They no longer feel each other's potential. */
  bond(i: number, j: number, length: number): void {
    this.bonds.push({ i, j, length });
    this.partners[i] = j;
    this.partners[j] = i;
    this.stale = true;
  }

  /** Holds a particle where it is. It still exerts forces. */
  pin(i: number): void {
    this.pinned.push(i);
  }

  /** Takes some steps. Particles may end a little outside the box. */
  advance(steps: number): void {
    const { coordinates, size } = this.box;
    const dimension = size.length;
    const [addDrift, displace] = dimension === 2 ? [addDrift2, displace2] : [addDrift3, displace3];
    for (let step = 0; step < steps; step++) {
      if (this.stale) {
        wrapAll(this.box);
        this.pairs.build(this.partners);
        this.listedAt.set(coordinates);
      }
      const { move, kicks } = this;
      addDrift(move, coordinates, this.pairs, this.table);
      drawKicks(kicks, this.levels, this.random);
      for (const i of this.pinned) {
        for (let at = i * dimension; at < (i + 1) * dimension; at++) move[at] = -kicks[at];
      }
      this.stale = displace(coordinates, move, kicks, this.listedAt, (this.skin / 2) ** 2);
      for (const { i, j, length } of this.bonds) restoreLength(this.box, i, j, length);
      this.move = kicks;
      this.kicks = move;
    }
  }
}

function addDrift2(move: Float64Array, x: Float64Array, pairs: PairList, { scale, lines, last }: DriftTable): void {
  const { entries, length, shifts } = pairs;
  for (let at = 0; at < length; at += 3) {
    const i = entries[at];
    const j = entries[at + 1];
    const shift = entries[at + 2];
    const dx = x[i] - x[j] - shifts[shift];
    const dy = x[i + 1] - x[j + 1] - shifts[shift + 1];
    const t = (dx * dx + dy * dy) * scale;
    // min(⌊t⌋, last) with no branch, which would be mispredicted half of the time.
    const over = ((t | 0) - last) | 0;
    const piece = (last + (over & (over >> 31))) << 1;
    const drift = lines[piece] + lines[piece + 1] * t;
    move[i] += drift * dx;
    move[i + 1] += drift * dy;
    move[j] -= drift * dx;
    move[j + 1] -= drift * dy;
  }
}

function addDrift3(move: Float64Array, x: Float64Array, pairs: PairList, { scale, lines, last }: DriftTable): void {
  const { entries, length, shifts } = pairs;
  for (let at = 0; at < length; at += 3) {
    const i = entries[at];
    const j = entries[at + 1];
    const shift = entries[at + 2];
    const dx = x[i] - x[j] - shifts[shift];
    const dy = x[i + 1] - x[j + 1] - shifts[shift + 1];
    const dz = x[i + 2] - x[j + 2] - shifts[shift + 2];
    const t = (dx * dx + dy * dy + dz * dz) * scale;
    const over = ((t | 0) - last) | 0;
    const piece = (last + (over & (over >> 31))) << 1;
    const drift = lines[piece] + lines[piece + 1] * t;
    move[i] += drift * dx;
    move[i + 1] += drift * dy;
    move[i + 2] += drift * dz;
    move[j] -= drift * dx;
    move[j + 1] -= drift * dy;
    move[j + 2] -= drift * dz;
  }
}

/** Moves every particle, and tells whether one is now farther than √limit from where it was listed. */
function displace2(
  x: Float64Array,
  move: Float64Array,
  kicks: Float64Array,
  from: Float64Array,
  limit: number,
): boolean {
  let far = false;
  for (let i = 0; i < x.length; i += 2) {
    x[i] += move[i] + kicks[i];
    x[i + 1] += move[i + 1] + kicks[i + 1];
    if ((x[i] - from[i]) ** 2 + (x[i + 1] - from[i + 1]) ** 2 > limit) far = true;
  }
  return far;
}

function displace3(
  x: Float64Array,
  move: Float64Array,
  kicks: Float64Array,
  from: Float64Array,
  limit: number,
): boolean {
  let far = false;
  for (let i = 0; i < x.length; i += 3) {
    x[i] += move[i] + kicks[i];
    x[i + 1] += move[i + 1] + kicks[i + 1];
    x[i + 2] += move[i + 2] + kicks[i + 2];
    if ((x[i] - from[i]) ** 2 + (x[i + 1] - from[i + 1]) ** 2 + (x[i + 2] - from[i + 2]) ** 2 > limit) far = true;
  }
  return far;
}

/** Moves two particles equally along their line, to the given distance. */
function restoreLength({ size, coordinates: x }: Box, i: number, j: number, length: number): void {
  const d = size.length;
  let squared = 0;
  for (let axis = 0; axis < d; axis++) squared += nearest(x[i * d + axis] - x[j * d + axis], size[axis]) ** 2;
  const share = (length / Math.sqrt(squared) - 1) / 2;
  for (let axis = 0; axis < d; axis++) {
    const push = share * nearest(x[i * d + axis] - x[j * d + axis], size[axis]);
    x[i * d + axis] += push;
    x[j * d + axis] -= push;
  }
}
