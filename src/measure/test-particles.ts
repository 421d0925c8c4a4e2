import { type Frames, windowOf } from '../frames/frames.js';
import { pairCode } from '../frames/labels.js';
import { type Global, Neighbours, type SearchKernel, tooCrowded } from '../frames/neighbours/neighbours.js';
import { blindFaces, heightsOf, reciprocalVectors, testedSpans, type Window } from '../frames/window/window.js';
import { boundariesOf } from './boundaries.js';
import type { ForceTable } from './force-table.js';
import binary from './kernels/all.wasm.js';
import { framesOfSlice, type Layout, tileCount } from './layout.js';
import type { Ramp, Taper, Weighting } from './weighting.js';

/** The exports of the files in kernels/ that end in `.as.ts`. Arrays are passed as addresses. */
interface Kernel
  extends SearchKernel,
    Record<'weight' | 'shadow' | 'axes' | 'faces' | 'net' | 'slot' | 'tile' | 'count' | 'crowded', Global> {
  rewind(firstTile: number, endTile: number, zoomed: boolean, flagged: boolean): void;
  useBarriers(boundaries: number): void;
  next(): number;
  fadeByTapers(tapers: number): number;
  useLabels(types: number, radii: number, gaps: boolean, only: number, radius: number): void;
  useForces(tables: number): void;
  netForce(): void;
  countPairs(bins: number, binsPerLength: number, counts: number): void;
  sumTemperatures(orders: number, orderCount: number, tapers: number, cells: number, rows: number): void;
  featureBytes(stride: number, sites: number): number;
  useFeatures(terms: number, coefficients: number, size: number, stride: number, sites: number, room: number): void;
  useGradients(tapers: number, isotropy: number, orders: number, orderCount: number, core: number): void;
  useMoves(tapers: number, core: number, count: number, step: number, salt: number): void;
  useProducts(rarity: number, leastShare: number, jacobian: number, products: number): void;
  sumConditions(firstPosition: number, values: number, weights: number, hops: number, room: number): number;
}

/** Where `netForce` puts its sums in `net`. The first three have one entry per axis; in 2D those for z mean nothing. */
export const NET = { force: 0, stiffness: 3, virial: 6, pairSquares: 9, size: 10 } as const;

/** One thread's share of a pass: the slices from `firstSlice` up to `endSlice`, and the tiles from `firstTile` up to `endTile`. */
export interface Task {
  frames: Frames;
  layout: Layout;
  weighting: Weighting;
  /** How far to look for neighbours. */
  radius: number;
  index: number;
  firstSlice: number;
  endSlice: number;
  firstTile: number;
  endTile: number;
}

/** Sums for each tile, gathered in the kernel's memory. */
export interface Tally {
  address: number;
  /** Moves the task's tiles to their place in the shared array, at a slice or a frame, and starts again from zero. */
  moveTo(index: number): void;
}

const NO_RAMP: Ramp = { inner: -Infinity, outer: -Infinity };

/**
 * Steps through the test particles of a task, with their neighbours and weights. The sums that every fit needs do so
 * inside the kernel; others do it here:
 *
 *     particles.forEachFrame(() => {
 *       while (particles.next()) { ...particles.weight, particles.count, particles.r[k]... }
 *     });
 */
export class TestParticles extends Neighbours<Kernel> {
  /** The current particle's slot, its tile, and its number of neighbours. */
  slot = -1;
  tile = 0;
  count = 0;
  /** The weight w, then the three components of ∇ ln w. */
  declare weight: Float64Array;
  /** After `netForce`. */
  declare net: Float64Array;
  task!: Task;
  private used = 0;

  constructor() {
    super(binary);
  }

  begin(task: Task): void {
    this.task = task;
    this.used = 0;
    const { inner, outer } = task.weighting.shadow ?? NO_RAMP;
    this.doubles(this.kernel.shadow.value, 2).set([inner, outer]);
  }

  /** Copies numbers into the kernel's memory for the rest of the task, and returns their address. */
  share(values: ArrayLike<number>): number {
    const address = this.allot(8 * values.length);
    this.doubles(address, values.length).set(values);
    return address;
  }

  /** For `fadeByTapers`. */
  shareTapers(tapers: Taper[]): number {
    return this.share([
      tapers.length,
      ...tapers.flatMap(({ centre = 0, inner, outer, types }) => [centre, inner, outer, pairCode(types)]),
    ]);
  }

  /** `shared` holds `size` sums for each tile of each slice, or of each frame. */
  tally(shared: Float64Array | Uint32Array, size: number): Tally {
    const { layout, firstTile, endTile } = this.task;
    const tiles = tileCount(layout);
    const address = this.allot(shared.BYTES_PER_ELEMENT * size * tiles);
    const Type = shared instanceof Float64Array ? Float64Array : Uint32Array;
    const start = address + shared.BYTES_PER_ELEMENT * size * firstTile;
    const own = (): Float64Array | Uint32Array =>
      new Type(this.kernel.memory.buffer, start, size * (endTile - firstTile));
    own().fill(0);
    return {
      address,
      moveTo(index) {
        const sums = own();
        shared.set(sums, size * (index * tiles + firstTile));
        sums.fill(0);
      },
    };
  }

  useForces(tables: ForceTable[]): void {
    const each = tables.flatMap(({ cubics, start, cutoff, scale, types }) => [
      this.share(cubics),
      start,
      cutoff,
      scale,
      pairCode(types),
    ]);
    this.kernel.useForces(this.share([tables.length, ...each]));
  }

  /** Loads each of the task's frames in turn, ready for `next` or a kernel's sum. Each slice ends by moving `tallies`. */
  forEachFrame(visit: (frame: number, slice: number) => void, tallies: Tally[] = []): void {
    const { kernel } = this;
    const { frames, layout, weighting, radius, firstSlice, endSlice, firstTile, endTile } = this.task;
    const { flags } = weighting;
    const boundaries = this.share(boundariesOf(frames.window, weighting));
    kernel.useBarriers(boundaries);
    const placeLabels = this.roomForLabels();
    let placed: Window | undefined;
    const take = (frame: number, slice: number): void => {
      this.load(frames, frame, radius + 2 * (frames.gaps?.largest ?? 0));
      placeLabels(frame);
      const window = windowOf(frames, frame);
      if (window !== placed) {
        this.placeTiles(window);
        this.placeFaces(window);
        if (frames.windows) {
          const moved = boundariesOf(window, weighting);
          this.doubles(boundaries, moved.length).set(moved);
        }
        placed = window;
      }
      if (flags) {
        new Uint8Array(kernel.memory.buffer).set(
          flags.subarray(frames.offsets[frame], frames.offsets[frame + 1]),
          kernel.flags.value,
        );
      }
      kernel.rewind(firstTile, endTile, layout.zoom < 1, flags !== undefined);
      visit(frame, slice);
      if (kernel.crowded.value) throw tooCrowded();
    };
    for (let slice = firstSlice; slice < endSlice; slice++) {
      for (const frame of framesOfSlice(frames, layout, slice)) take(frame, slice);
      for (const tally of tallies) tally.moveTo(slice);
    }
  }

  /** Moves to the next particle with a weight above zero. False at the end of the frame. */
  next(): boolean {
    const { kernel } = this;
    if (!kernel.next()) return false;
    const [slot, tile, count] = [kernel.slot.value, kernel.tile.value, kernel.count.value];
    this.slot = slot;
    this.tile = tile;
    this.count = count;
    return true;
  }

  protected override view(): void {
    super.view();
    this.weight = this.doubles(this.kernel.weight.value, 4);
    this.net = this.doubles(this.kernel.net.value, NET.size);
  }

  /** Room in the kernel's memory for the rest of the task. */
  allot(bytes: number): number {
    const address = this.kernel.heapBase() + this.used;
    this.used += 16 * Math.ceil(bytes / 16);
    this.reserve(0, this.used);
    return address;
  }

  /** Returns what copies the types and the radii of a frame there. */
  private roomForLabels(): (frame: number) => void {
    const { frames, radius } = this.task;
    const { offsets, types, gaps, only } = frames;
    const lists = [types, gaps?.surplus ?? frames.radii];
    const most = lists.some(Boolean)
      ? offsets.reduce((largest, end, f) => Math.max(largest, end - (offsets[f - 1] ?? 0)), 0)
      : 0;
    const addresses = lists.map((list) => (list ? this.allot(list.BYTES_PER_ELEMENT * most) : 0));
    this.kernel.useLabels(addresses[0], addresses[1], gaps !== undefined, pairCode(only?.types), radius);
    return (frame) => {
      for (const [n, list] of lists.entries()) {
        const own = list?.subarray(offsets[frame], offsets[frame + 1]);
        if (own)
          new Uint8Array(this.kernel.memory.buffer).set(
            new Uint8Array(own.buffer, own.byteOffset, own.byteLength),
            addresses[n],
          );
      }
    };
  }

  /** The tiles divide the part of the window that holds test particles. */
  private placeTiles(window: Window): void {
    const { layout, weighting } = this.task;
    const reciprocal = reciprocalVectors(window);
    const axes = this.doubles(this.kernel.axes.value, 24);
    const heights = heightsOf(window);
    testedSpans(window, Math.max(0, weighting.edge.inner)).forEach(([from, to], axis) => {
      const [height, tiles] = [heights[axis], layout.tiles[axis]];
      const span = Math.max(to - from, 1e-9 * height) * layout.zoom;
      const normal = reciprocal[axis].map((component) => component * height);
      axes.set(
        [...normal, height, Number(!window.periodic[axis]), (from + to - span) / 2, tiles / span, tiles],
        8 * axis,
      );
    });
  }

  /** Where a cloud fades out there is no margin. The weight still rises from zero, in case the view ends there. */
  private placeFaces(window: Window): void {
    const { inner, outer } = this.task.weighting.edge;
    const ramps = blindFaces(window)
      .flat()
      .flatMap((blind) => (blind || inner <= 0 ? [inner, outer] : [0, outer - inner]));
    this.doubles(this.kernel.faces.value, 12).set(ramps);
  }
}
