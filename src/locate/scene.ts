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
export const FIELDS = 12;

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

  /** Writes a particle after the last. It is not counted, or subtracted, until `accept`. */
  propose(x: number, y: number, a: number, kind: number, light: number): void {
    if (this.count === this.capacity) {
      this.capacity = 2 * this.capacity + 1024;
      const list = this.space.allocate(4 * FIELDS * this.capacity);
      this.space.floats.copyWithin(list >> 2, this.list >> 2, (this.list >> 2) + FIELDS * this.count);
      this.list = list;
    }
    const { floats } = this.space;
    const at = (this.list >> 2) + FIELDS * this.count;
    floats[at + FIELD.x] = x;
    floats[at + FIELD.y] = y;
    floats[at + FIELD.a] = a;
    floats[at + FIELD.c1] = 0;
    floats[at + FIELD.c2] = 0;
    floats[at + FIELD.kind] = kind;
    floats[at + FIELD.light] = light;
  }

  accept(stamps: Stamps): void {
    this.subtract(stamps, this.count, ++this.count);
  }

  subtract(stamps: Stamps, first = 0, end = this.count): void {
    this.space.kernels.subtractImages(this.residual, stamps.address, this.list, first, end);
  }

  restore(stamps: Stamps, first = 0, end = this.count): void {
    this.space.kernels.restoreImages(this.residual, stamps.address, this.list, first, end);
  }

  /** The amplitude that the residual asks for at particle i. */
  amplitude(stamps: Stamps, i: number): number {
    return this.space.kernels.amplitudeAt(this.residual, stamps.address, this.list, i);
  }

  /** Up to so many steps for each particle from `first`, until nearly none changes by more than `tolerance`. */
  refine(stamps: Stamps, sweeps: number, tolerance: number, first = 0): void {
    const { count, space } = this;
    for (let sweep = 0, moved = count; sweep < sweeps && moved > (count - first) / 200; sweep++) {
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

  /** Removes the marked particles, and puts their light back into the residual. Returns how many there were. */
  remove(stamps: Stamps, marked: Uint8Array): number {
    const { count, space } = this;
    const start = this.list >> 2;
    let kept = 0;
    for (let i = 0; i < count; i++) {
      if (marked[i]) this.restore(stamps, i, i + 1);
      else if (kept++ < i)
        space.floats.copyWithin(start + FIELDS * (kept - 1), start + FIELDS * i, start + FIELDS * (i + 1));
    }
    this.count = kept;
    return count - kept;
  }
}
