import { InputError } from '../../base/errors.js';
import { instantiate } from '../../base/webassembly.js';
import { type Frames, windowOf } from '../frames.js';
import { edgeVectors, heightsOf, reciprocalVectors, type Window } from '../window/window.js';
import { distort, pairShifts } from './distort.js';
import ownBinary from './neighbours.wasm.js';

/** More neighbours than this within the search radius of one particle means that the input is wrong. */
export const MAX_NEIGHBOURS = 20_000;

/** A number or an address that a WebAssembly module exports. */
export interface Global {
  value: number;
}

export interface SearchKernel
  extends Record<'r' | 'ex' | 'ey' | 'ez' | 'other' | 'box' | 'slotPoints' | 'owners' | 'flags' | 'slots', Global> {
  memory: WebAssembly.Memory;
  heapBase(): number;
  place(base: number, room: number): void;
  sortFrame(count: number, dimension: number, radius: number): number;
  gather(slot: number): number;
}

const PAGE = 65_536;
/** What `place` in neighbours.as.ts lays out for each slot. The two must agree. */
const BYTES_PER_SLOT = 105;
/** Addresses stay below 2³¹, where they are the same numbers in JavaScript. */
const MOST_BYTES = 2 ** 31 - PAGE;

/**
 * A cell-list neighbour search over one frame at a time.
 *
 * `load` sorts the frame's particles, and their periodic images within the radius, into *slots*. `gather` then lists
 * the neighbours of one slot. No pair list is kept, so memory does not depend on the number of pairs. The arrays are
 * views of WebAssembly memory, and `load` may replace them.
 */
export class Neighbours<Kernel extends SearchKernel = SearchKernel> {
  /** Each slot's x, y and z in turn, from the window's origin. In 2D, z is 0. */
  points!: Float64Array;
  /** Each slot's index i in the frame. An image holds ~i, which is negative. */
  owners!: Int32Array;

  /** After `gather`: the distance, the unit vector e = (xᵢ − xⱼ)/r and the slot of each neighbour j. */
  r!: Float64Array;
  ex!: Float64Array;
  ey!: Float64Array;
  ez!: Float64Array;
  other!: Int32Array;

  readonly kernel: Kernel;
  private room = 0;
  private workBytes = 0;
  private placed?: { window: Window; radius: number };

  /** `binary` may be a larger module that includes the search. */
  constructor(binary = ownBinary) {
    this.kernel = instantiate<Kernel>(binary);
    this.reserve(1024, 0);
  }

  get slots(): number {
    return this.kernel.slots.value;
  }

  /** The radius may be as long as the shortest periodic side. */
  load(frames: Frames, frame: number, radius: number): void {
    const { offsets, coordinates, dimension, distortion } = frames;
    const [first, count] = [offsets[frame] * dimension, offsets[frame + 1] - offsets[frame]];
    const window = windowOf(frames, frame);
    if (window !== this.placed?.window || radius !== this.placed.radius) this.placeWindow(window, radius);
    let own = coordinates.subarray(first, first + count * dimension);
    if (distortion?.pairs) {
      const { pairs } = distortion;
      this.sort(own, dimension, Math.min(radius, pairs.r[pairs.r.length - 1]));
      const shifted = pairShifts(this, first, count, dimension, { ...distortion, pairs });
      for (let k = 0; k < shifted.length; k++) shifted[k] += own[k];
      own = shifted;
    }
    this.sort(own, dimension, radius, distortion && (() => distort(this.points, first, count, dimension, distortion)));
  }

  private sort(coordinates: Float64Array, dimension: number, radius: number, change?: () => void): void {
    const count = coordinates.length / dimension;
    for (let room = count; ; room = 1.25 * this.room) {
      this.reserve(room, 0);
      this.points.set(coordinates);
      change?.();
      if (this.kernel.sortFrame(count, dimension, radius)) return;
    }
  }

  /** Lists the neighbours of `slot` that are closer than the radius, and returns their number. */
  gather(slot: number): number {
    const count = this.kernel.gather(slot);
    if (count < 0) throw tooCrowded();
    return count;
  }

  /** A view of doubles in the kernel's memory, good until the next `load` or `reserve`. */
  doubles(address: number, length: number): Float64Array {
    return new Float64Array(this.kernel.memory.buffer, address, length);
  }

  /** Makes room for this many slots, and for `workBytes` at the kernel's `heapBase`, whose content is kept. */
  protected reserve(room: number, workBytes: number): void {
    if (room <= this.room && workBytes <= this.workBytes) return;
    const { kernel } = this;
    if (room > this.room) this.room = 16 * Math.ceil((1.05 * room) / 16);
    this.workBytes = Math.max(this.workBytes, 16 * Math.ceil(workBytes / 16));
    const base = kernel.heapBase() + this.workBytes;
    const end = base + BYTES_PER_SLOT * this.room + 4096;
    if (end > MOST_BYTES) {
      this.room = this.workBytes = 0;
      throw new InputError('One frame holds more than about 18 million particles. Take part of it with --window.');
    }
    kernel.memory.grow(Math.max(0, Math.ceil((end - kernel.memory.buffer.byteLength) / PAGE)));
    kernel.place(base, this.room);
    this.view();
  }

  protected view(): void {
    const { kernel } = this;
    this.points = this.doubles(kernel.slotPoints.value, 3 * this.room);
    this.owners = new Int32Array(kernel.memory.buffer, kernel.owners.value, this.room);
    this.other = new Int32Array(kernel.memory.buffer, kernel.other.value, MAX_NEIGHBOURS);
    [this.r, this.ex, this.ey, this.ez] = [kernel.r, kernel.ex, kernel.ey, kernel.ez].map(({ value }) =>
      this.doubles(value, MAX_NEIGHBOURS),
    );
  }

  private placeWindow(window: Window, radius: number): void {
    const [edges, reciprocal] = [edgeVectors(window), reciprocalVectors(window)];
    const box = this.doubles(this.kernel.box.value, 24);
    box.set(window.origin);
    heightsOf(window).forEach((height, axis) => {
      if (window.periodic[axis] && radius > height) {
        throw new InputError(
          'The periodic box shrinks to less than the range of the search. Keep the frames with a steady box, with --frame-range.',
        );
      }
      // A little more than the radius, for points that added noise has moved out of the box.
      box.set(
        [...edges[axis], ...reciprocal[axis], window.periodic[axis] ? (1.25 * radius) / height : 0],
        3 + 7 * axis,
      );
    });
    this.placed = { window, radius };
  }
}

export function tooCrowded(): InputError {
  return new InputError(
    `One particle has more than ${MAX_NEIGHBOURS} neighbours within the search radius. If many frames were read as ` +
      'one, name the frame column with --columns; otherwise give a shorter --cutoff or a tighter --window.',
  );
}
