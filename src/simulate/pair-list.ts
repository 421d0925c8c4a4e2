import type { Frames } from '../frames/frames.js';
import { Neighbours } from '../frames/neighbours.js';
import { asFrames, type Box } from './box.js';

/** A Verlet list: each pair within a radius, once. */
export class PairList {
  /**
   * Three numbers for each pair: where its particles i and j start in the coordinates, and where the shift s starts in
   * `shifts`, such that xᵢ − xⱼ − s is their separation.
   */
  entries = new Int32Array(0);
  /** The number of entries in use. */
  length = 0;
  /** The 27 translations to the box and its neighbours, as x, y, z in turn. */
  readonly shifts: Float64Array;

  private readonly neighbours = new Neighbours();
  private readonly frames: Frames;

  constructor(
    box: Box,
    private readonly radius: number,
  ) {
    this.frames = asFrames(box);
    this.shifts = Float64Array.from({ length: 81 }, (_, at) => {
      const axis = at % 3;
      return ((Math.floor(at / 3 ** (axis + 1)) % 3) - 1) * (box.size[axis] ?? 0);
    });
  }

  /** Lists the pairs of the box, whose particles must be inside it, but for each particle and its partner. */
  build(partners: Int32Array): void {
    const { neighbours, frames } = this;
    const { dimension } = frames;
    const [lx, ly, lz = 1] = frames.window.size;
    neighbours.load(frames, 0, this.radius);
    const { position, x, y, z } = neighbours;
    let length = 0;
    for (let slot = 0; slot < neighbours.slots; slot++) {
      const i = position[slot];
      if (i < 0) continue;
      const count = neighbours.gather(slot);
      if (length + 3 * count > this.entries.length) this.grow(length + 3 * count);
      const { entries } = this;
      const { other } = neighbours;
      for (let k = 0; k < count; k++) {
        const at = other[k];
        const j = position[at] ^ (position[at] >> 31);
        entries[length] = i * dimension;
        entries[length + 1] = j * dimension;
        entries[length + 2] =
          position[at] >= 0
            ? 39
            : 39 + 3 * Math.floor(x[at] / lx) + 9 * Math.floor(y[at] / ly) + 27 * Math.floor(z[at] / lz);
        length += 3 * (+(j > i) & +(j !== partners[i]));
      }
    }
    this.length = length;
  }

  private grow(needed: number): void {
    const entries = new Int32Array(Math.ceil(1.5 * needed));
    entries.set(this.entries);
    this.entries = entries;
  }
}
