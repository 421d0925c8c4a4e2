/** One picture as it is being explained: a list of particles, and the residual that their images leave. */
import type { Stamps } from './stamps.js';
import type { Workspace } from './workspace.js';

/** The fields of `Particle` in kernels/layout.as.ts. */
export const FIELD = {
  x: 0,
  y: 1,
  a: 2,
  c1: 3,
  c2: 4,
  kind: 5,
  misfit: 8,
  visible: 9,
  variance: 10,
  light: 11,
} as const;
export const FIELDS = 13;
export const AMPLITUDES = [FIELD.a, FIELD.c1, FIELD.c2];

/** A kernel is called for so many particles at a time, since the engine optimises it only between calls. */
const BATCH = 256;

export class Scene {
  readonly residual: number;
  count = 0;
  list = 0;
  private capacity = 0;

  constructor(readonly space: Workspace) {
    this.residual = space.newPicture();
  }

  get(i: number, field: number): number {
    return this.space.floats[(this.list >> 2) + FIELDS * i + field];
  }

  set(i: number, field: number, value: number): void {
    this.space.floats[(this.list >> 2) + FIELDS * i + field] = value;
  }

  /** The width of a particle's image. */
  widthOf({ kinds, sizeFactors }: Stamps, i: number): number {
    const kind = this.get(i, FIELD.kind);
    const factors = sizeFactors[kind];
    const growth = (factors[0] * this.get(i, FIELD.c1) + factors[1] * this.get(i, FIELD.c2)) / this.get(i, FIELD.a);
    return kinds[kind].diameter * (1 + Math.max(-0.5, Math.min(1, growth)));
  }

  /** Makes room for so many more particles. */
  reserve(more: number): void {
    if (this.count + more <= this.capacity) return;
    this.capacity = 2 * (this.count + more);
    const list = this.space.allocate(4 * FIELDS * this.capacity);
    this.space.floats.copyWithin(list >> 2, this.list >> 2, (this.list >> 2) + FIELDS * this.count);
    this.list = list;
  }

  /** Writes a plain particle at a place in the list, and subtracts nothing. */
  put(i: number, x: number, y: number, a: number, kind: number, light: number): void {
    this.space.floats.set([x, y, a, 0, 0, kind, 0, 0, 0, 1, 0, light], (this.list >> 2) + FIELDS * i);
  }

  push(x: number, y: number, a: number, kind: number, light = 1): void {
    this.reserve(1);
    this.put(this.count++, x, y, a, kind, light);
  }

  /** A copy of the list, for `resume`. */
  save(): Float32Array {
    return this.space.floats.slice(this.list >> 2, (this.list >> 2) + FIELDS * this.count);
  }

  /** Takes up a saved list. The residual is then not its own. */
  resume(saved: Float32Array): void {
    this.count = 0;
    this.reserve(saved.length / FIELDS);
    this.count = saved.length / FIELDS;
    this.space.floats.set(saved, this.list >> 2);
  }

  /** Makes the kernels' grid of cells, which suits searches of about this range, with the first `count` particles. */
  index(range: number, count = this.count): void {
    const { space } = this;
    const side = Math.max(6, Math.ceil(range));
    const cells = space.block('cells', 4 * (space.view.width / side + 1) * (space.view.height / side + 1));
    space.kernels.indexParticles(this.list, count, cells, side);
  }

  /** The particles within `range` of a place, after `index`. */
  near(x: number, y: number, range: number): number[] {
    const { kernels } = this.space;
    const found: number[] = [];
    for (let k = kernels.findNear(this.list, x, y, range) - 1; k >= 0; k--) found.push(kernels.neighbour(k));
    return found;
  }

  /** For each particle in turn: the index of its nearest neighbour within `range`, or −1, and its distance, or the range. */
  nearest(range: number): Float32Array {
    const address = this.space.block('nearest', 8 * this.count + 8);
    this.index(range);
    this.space.kernels.findNearest(this.list, this.count, range, address);
    return this.space.floats.slice(address / 4, address / 4 + 2 * this.count);
  }

  subtract(stamps: Stamps, first = 0, end = this.count): void {
    this.space.kernels.subtractImages(this.residual, stamps.address, this.list, first, end);
  }

  restore(stamps: Stamps, first = 0, end = this.count): void {
    this.space.kernels.restoreImages(this.residual, stamps.address, this.list, first, end);
  }

  /** Up to so many steps for each particle from `first`, until no more than a share of them change by more than `tolerance`. */
  refine(stamps: Stamps, sweeps: number, tolerance: number, first = 0, unsettled = 0.005): void {
    const { count, space } = this;
    for (let sweep = 0, moved = count; sweep < sweeps && moved > unsettled * (count - first); sweep++) {
      moved = 0;
      for (let i = first; i < count; i += BATCH)
        moved += space.kernels.sweep(
          this.residual,
          stamps.address,
          this.list,
          i,
          Math.min(i + BATCH, count),
          tolerance,
        );
    }
  }

  /** Takes particles off the list, and leaves the residual as it is. */
  forget(isUnwanted: (i: number) => boolean): void {
    const start = this.list >> 2;
    const kept = Array.from({ length: this.count }, (_, i) => i).filter((i) => !isUnwanted(i));
    for (const [k, i] of kept.entries())
      this.space.floats.copyWithin(start + FIELDS * k, start + FIELDS * i, start + FIELDS * (i + 1));
    this.count = kept.length;
  }
}
