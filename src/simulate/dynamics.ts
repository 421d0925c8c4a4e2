import type { Potential } from '../../models/potential.js';
import { InputError } from '../base/errors.js';
import type { Random } from '../base/random.js';
import { instantiate } from '../base/webassembly.js';
import { type Box, cellsAcross, particleCount } from './box.js';
import { driftTable, piecesFor } from './drift-table.js';
import { type Container, energyIn } from './field.js';
import binary from './kernel.wasm.js';
import { normalLevels } from './kicks.js';
import { layerPusher } from './layer.js';
import type { Blend } from './mixture.js';
import type { Scales } from './scales.js';

/** The exports of kernel.as.ts. */
interface Kernel
  extends Record<
    'positions' | 'bits' | 'partners' | 'levels' | 'table' | 'types' | 'moves' | 'shapes',
    { value: number }
  > {
  memory: WebAssembly.Memory;
  layOut(particles: number, pieces: number, tables: number, ...sidesAndCells: number[]): boolean;
  listPairs(radius: number): boolean;
  start(): void;
  addLayerDrifts(): void;
  step(pushed: boolean): number;
}

/** The side of the box in the kernel's integer coordinates. */
const WHOLE = 2 ** 32;

/**
 * Overdamped Brownian dynamics with the Leimkuhler-Matthews step, x′ = x + DΔt F + √(2DΔt) (ξₙ + ξₙ₊₁)/2, whose
 * equilibrium is wrong only by O(Δt²). It starts from the box's coordinates, and writes the new ones there.
 */
export class Dynamics {
  private readonly kernel: Kernel;
  /** The kernel's memory. Growing it detaches this view. */
  private words = new Int32Array(0);
  /** The radius of the pair list, and how far a particle may go before it is out of date, in the kernel's unit. */
  private readonly radius: number;
  private readonly slack: number;
  private readonly bitsAt: number;
  private stale = true;
  /** Each particle here is given by where its position starts in `words`. */
  private readonly bonds: { i: number; j: number; length: number }[] = [];
  private readonly pins: { i: number; position: Int32Array }[] = [];

  private readonly pushByField?: () => void;
  private readonly pushInLayer?: () => void;

  /** `step` is DΔt. In a mixture, its pairs take the place of `potential`. */
  constructor(
    private readonly box: Box,
    potential: Potential,
    step: number,
    scales: Scales,
    private readonly random: Random,
    { mixture, container }: { mixture?: Blend; container?: Container } = {},
  ) {
    const kernel = instantiate<Kernel>(binary);
    this.kernel = kernel;
    const { size, coordinates } = box;
    const count = particleCount(box);
    const pairs = mixture?.pairs ?? [{ potential, scales }];
    const cutoff = Math.max(...pairs.map((pair) => pair.potential.cutoff));
    const pieces = Math.max(...pairs.map((pair) => piecesFor(pair, cutoff)));
    const unit = cutoff / Math.sqrt(pieces);
    const kick = Math.sqrt(2 * step);
    const skin = bestSkin(box, cutoff, kick);
    const reach = cutoff + skin + 2 * (box.spheres?.largest ?? 0);
    this.radius = reach / unit;
    this.slack = skin / 2 / unit;
    const sides = [0, 1, 2].map((axis) => (size[axis] ?? 0) / unit);
    this.allocated(kernel.layOut(count, pieces, pairs.length, ...sides, ...cellsAcross(box, reach)));

    const floats = new Float32Array(kernel.memory.buffer);
    for (const [n, pair] of pairs.entries())
      floats.set(driftTable(pair, step, cutoff, pieces), kernel.table.value / 4 + 2 * (pieces + 1) * n);
    if (box.types) this.words.set(box.types, kernel.types.value / 4);
    this.pushByField = container && this.pusher(container, step / unit);
    this.pushInLayer = box.spheres && layerPusher(box.spheres, kernel, unit, step, random);
    floats.set(
      normalLevels().map((level) => (level * kick) / 2 / unit),
      kernel.levels.value / 4,
    );
    this.words.fill(-1, kernel.partners.value / 4, kernel.partners.value / 4 + count);
    for (let i = 0, at = this.wordOf(0); i < count; i++, at += 4) {
      for (let axis = 0; axis < size.length; axis++) {
        this.words[at + axis] = (coordinates[i * size.length + axis] / size[axis]) * WHOLE;
      }
      this.words[at + 3] = 16 * i;
    }
    this.bitsAt = kernel.bits.value >> 2;
    this.drawBits();
    kernel.start();
  }

  /** Puts particle j at `offset` from particle i. */
  moveBeside(j: number, i: number, offset: number[]): void {
    const { words, box } = this;
    offset.forEach((component, axis) => {
      words[this.wordOf(j) + axis] = words[this.wordOf(i) + axis] + (component / box.size[axis]) * WHOLE;
    });
    this.stale = true;
  }

  /** Keeps two particles at a distance, as a rigid dimer. They no longer feel each other. */
  bond(i: number, j: number, length: number): void {
    const { words, kernel } = this;
    words[kernel.partners.value / 4 + i] = 16 * j;
    words[kernel.partners.value / 4 + j] = 16 * i;
    this.bonds.push({ i: this.wordOf(i), j: this.wordOf(j), length });
    this.stale = true;
  }

  /** Holds a particle where it is. It still exerts forces. */
  pin(i: number): void {
    this.pins.push({ i: this.wordOf(i), position: this.words.slice(this.wordOf(i), this.wordOf(i + 1)) });
  }

  advance(steps: number): void {
    for (let step = 0; step < steps; step++) {
      if (this.stale) this.allocated(this.kernel.listPairs(this.radius));
      this.drawBits();
      this.pushByField?.();
      this.pushInLayer?.();
      this.stale = this.kernel.step(this.pushInLayer !== undefined) > this.slack;
      for (const { i, position } of this.pins) this.words.set(position, i);
      for (const { i, j, length } of this.bonds) this.restoreLength(i, j, length);
    }
    const { words } = this;
    const { size, coordinates } = this.box;
    for (let axis = 0; axis < size.length; axis++) {
      const scale = size[axis] / WHOLE;
      for (let to = axis, at = this.wordOf(0) + axis; to < coordinates.length; to += size.length, at += 4) {
        coordinates[to] = (words[at] >>> 0) * scale;
      }
    }
  }

  /** A function that adds the drift −DΔt ∇V to each particle's next move. `mobility` is DΔt over the kernel's unit. */
  private pusher(container: Container, mobility: number): () => void {
    const { kernel, box } = this;
    const { size } = box;
    const energyAt = energyIn(container);
    const [x, gradient] = [0, 1].map(() => new Float64Array(size.length));
    const [first, end] = [this.wordOf(0), this.wordOf(particleCount(box))];
    const toMove = kernel.moves.value / 4 - first;
    let floats = new Float32Array(0);
    return () => {
      const { words } = this;
      if (floats.length === 0) floats = new Float32Array(kernel.memory.buffer);
      for (let at = first; at < end; at += 4) {
        for (let axis = 0; axis < size.length; axis++) x[axis] = ((words[at + axis] >>> 0) / WHOLE - 0.5) * size[axis];
        energyAt(x, gradient);
        for (let axis = 0; axis < size.length; axis++) floats[at + toMove + axis] -= mobility * gradient[axis];
      }
    };
  }

  private wordOf(particle: number): number {
    return this.kernel.positions.value / 4 + 4 * particle;
  }

  private allocated(succeeded: boolean): void {
    if (!succeeded) {
      throw new InputError('The pairs within the range of the potential do not fit in memory. Use fewer --particles.');
    }
    if (this.words.length === 0) this.words = new Int32Array(this.kernel.memory.buffer);
  }

  private drawBits(): void {
    this.random.fill(this.words, this.bitsAt, this.bitsAt + particleCount(this.box));
  }

  /** Moves two particles equally along their line, to the given distance. */
  private restoreLength(i: number, j: number, length: number): void {
    const { words } = this;
    const { size } = this.box;
    let squared = 0;
    for (let axis = 0; axis < size.length; axis++)
      squared += (((words[i + axis] - words[j + axis]) | 0) * size[axis]) ** 2;
    const share = ((length * WHOLE) / Math.sqrt(squared) - 1) / 2;
    for (let axis = 0; axis < size.length; axis++) {
      const push = Math.round(share * ((words[i + axis] - words[j + axis]) | 0));
      words[i + axis] += push;
      words[j + axis] -= push;
    }
  }
}

/**
 * The skin of the pair list that costs least. A thick one adds pairs to every step. A thin one is soon crossed, by
 * the fastest of N particles after about (skin/2)² / (2 ln N · kick²) steps. Costs are in pairs of one step.
 */
function bestSkin(box: Box, cutoff: number, kick: number): number {
  const count = particleCount(box);
  const dimension = box.size.length;
  const density = box.size.reduce((quotient, side) => quotient / side, count);
  const cost = (skin: number): number => {
    const pairs = Math.min(
      ((Math.PI * (dimension - 1)) / dimension) * density * (cutoff + skin) ** dimension,
      count / 2,
    );
    const steps = Math.max(1, (skin / 2) ** 2 / (2 * Math.log(count) * kick ** 2));
    return pairs + ((10 + 2.5 * pairs) * (dimension - 1)) / steps;
  };
  // From a few kicks to a few hundred, in steps finer than the cost can tell.
  const skins = Array.from({ length: 24 }, (_, i) => 4 * kick * 1.2 ** i);
  return skins.reduce((best, skin) => (cost(skin) < cost(best) ? skin : best));
}
