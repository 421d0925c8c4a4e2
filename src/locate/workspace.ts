/** The kernels' memory, for pictures of one size. */
import { median } from '../base/numbers.js';
import { instantiate } from '../base/webassembly.js';
import type { Picture } from '../frames/film.js';
import binary from './kernels/all.wasm.js';

type Kernel =
  | 'addBinned'
  | 'addParticles'
  | 'addPicture'
  | 'addPixels'
  | 'addRow'
  | 'carry'
  | 'chooseKinds'
  | 'clearMargin'
  | 'convolve'
  | 'curvature'
  | 'despeckle'
  | 'dropParticles'
  | 'estimateVariances'
  | 'findNear'
  | 'findNearest'
  | 'findPeaks'
  | 'flatten'
  | 'indexParticles'
  | 'medianPicture'
  | 'neighbour'
  | 'restoreImages'
  | 'setLayout'
  | 'shiftParticles'
  | 'shrink'
  | 'subtractImages'
  | 'sumNeighbours'
  | 'sweep'
  | 'tabulate'
  | 'tabulateNormal';

type Constant = 'CANDIDATE' | 'COLUMNS' | 'DISTANCES' | 'KERNEL_COLUMN' | 'SHIFT_COLUMN' | 'SIZE';

type Kernels = Record<Kernel, (...numbers: number[]) => number> &
  Record<Constant, WebAssembly.Global> & { memory: WebAssembly.Memory };

export type Grey = Pick<Picture, 'width' | 'height' | 'pixels'>;

/** A part of a picture, in pixels after `bin` × `bin` of them are averaged. */
export interface View {
  left: number;
  top: number;
  width: number;
  height: number;
  bin: number;
}

/** A sum of separable, even kernels. Each has a factor, and taps from its centre outwards. */
export type Filter = { factor: number; taps: number[] }[];

export function gaussianFilter(sigma: number): Filter {
  const taps = Array.from({ length: Math.ceil(3.5 * sigma) + 1 }, (_, k) => Math.exp(-0.5 * (k / sigma) ** 2));
  return [{ factor: (2 * taps.reduce((sum, tap) => sum + tap) - 1) ** -2, taps }];
}

/** The middle of a picture, with at most `most` pixels after binning. */
export function viewOf(size: { width: number; height: number }, bin: number, most = Infinity): View {
  const [columns, rows] = [Math.floor(size.width / bin), Math.floor(size.height / bin)];
  const height = Math.min(rows, Math.floor(Math.max(Math.sqrt(most), most / columns)));
  const width = Math.min(columns, Math.floor(most / height));
  return { left: (columns - width) >> 1, top: (rows - height) >> 1, width, height, bin };
}

const PAGE_BYTES = 2 ** 16;
/** Room at the end of each row for the kernels to overrun. */
const OVERRUN = 20;
const NOISE_SAMPLES = 2000;

export class Workspace {
  readonly kernels = instantiate<Kernels>(binary);
  /** Views of the whole memory. They are replaced when it grows, so do not hold one across an allocation. */
  floats = new Float32Array(0);
  integers = new Int32Array(0);
  /** The pixels from one row to the next. */
  readonly stride: number;
  private end = this.kernels.memory.buffer.byteLength;
  private readonly blocks = new Map<string, { address: number; bytes: number }>();
  private readonly pictures = new Map<string, number>();

  /** `margin` is how far beyond a picture's edge anything may be painted or read. */
  constructor(
    readonly view: View,
    readonly margin: number,
  ) {
    this.stride = 4 * Math.ceil((view.width + 2 * margin + OVERRUN) / 4);
    this.kernels.setLayout(view.width, view.height, 4 * this.stride);
  }

  /** The address of zeroed memory. */
  allocate(bytes: number): number {
    const address = this.end;
    this.end += 64 * Math.ceil(bytes / 64);
    const { memory } = this.kernels;
    const lacking = this.end - memory.buffer.byteLength;
    if (lacking > 0) {
      memory.grow(Math.ceil((lacking + Math.min(this.end, 2 ** 25)) / PAGE_BYTES));
      this.floats = new Float32Array(memory.buffer);
      this.integers = new Int32Array(memory.buffer);
    }
    return address;
  }

  /** Memory that is used again under the same name. */
  block(name: string, bytes: number): number {
    let block = this.blocks.get(name);
    if (!block || block.bytes < bytes) {
      block = { address: this.allocate(1.25 * bytes), bytes: 1.25 * bytes };
      this.blocks.set(name, block);
    }
    return block.address;
  }

  newPicture(): number {
    const { stride, margin, view } = this;
    return this.allocate(4 * stride * (view.height + 2 * margin + 1)) + 4 * (stride + 1) * margin;
  }

  /** A picture that is used again under the same name. */
  picture(name: string): number {
    if (!this.pictures.has(name)) this.pictures.set(name, this.newPicture());
    return this.pictures.get(name) as number;
  }

  row(picture: number, y: number): Float32Array {
    const start = picture / 4 + y * this.stride;
    return this.floats.subarray(start, start + this.view.width);
  }

  /** Copies this workspace's view of a picture. */
  load(picture: number, { width, pixels }: Grey, view = this.view): void {
    const { left, top, bin } = view;
    const line = this.block('line', 4 * (this.stride + view.width * bin));
    const { floats, stride } = this;
    for (let y = 0; y < view.height; y++) {
      const row = picture / 4 + y * stride;
      if (bin > 1) floats.fill(0, row, row + view.width);
      for (let k = 0; k < bin; k++) {
        const from = ((top + y) * bin + k) * width + left * bin;
        const to = bin > 1 ? line / 4 : row;
        floats.set(pixels.subarray(from, from + view.width * bin), to);
        if (pixels instanceof Float32Array) fillGaps(floats.subarray(to, to + view.width * bin));
        if (bin > 1) this.kernels.addBinned(picture, y, line, bin, bin ** -2);
      }
    }
  }

  /** The pixels of a picture, row after row. */
  read(picture: number, into = new Float32Array(this.view.width * this.view.height)): Float32Array {
    for (let y = 0; y < this.view.height; y++) into.set(this.row(picture, y), y * this.view.width);
    return into;
  }

  /** Subtracts the smooth background, on cells of about this many pixels a side. */
  flatten(picture: number, cell: number): void {
    const [columns, rows] = [this.view.width, this.view.height].map((side) => Math.max(1, Math.round(side / cell)));
    const [upper, lower] = ['line', 'second line'].map((name) => this.block(name, 4 * this.stride));
    this.kernels.flatten(picture, columns, rows, this.block('grid', 4 * columns * rows), upper, lower);
  }

  /** The filtered picture, valid until the next call. Beyond its edge a picture counts as zero. */
  filtered(picture: number, filter: Filter): number {
    const half = filter[0].taps.length - 1;
    const terms = filter.flatMap(({ factor, taps }) => [factor, ...taps]);
    const [result, line] = [this.picture('filtered'), this.block('line', 4 * this.stride)];
    const address = this.block('filter', 4 * terms.length);
    this.floats.set(terms, address / 4);
    this.kernels.clearMargin(picture, half + 1);
    this.kernels.convolve(picture, result, line, address, filter.length, half);
    return result;
  }

  /** Room for the peaks of a picture, of four values each. */
  peakList(): { address: number; room: number } {
    const room = Math.ceil((this.view.width * this.view.height) / 6);
    return { address: this.block('peaks', 16 * room), room };
  }

  /** x, y, the height and 0 for each local maximum above a threshold, at least `inset` pixels from the edge. */
  peaks(picture: number, threshold: number, inset: number): Float32Array {
    const { address, room } = this.peakList();
    const count = this.kernels.findPeaks(picture, threshold, inset, address, 0, room, 0);
    return this.floats.slice(address / 4, address / 4 + 4 * count);
  }

  /** The absolute values of `measure` at pixels spread over the picture, in ascending order. */
  sample(picture: number, measure: (floats: Float32Array, at: number) => number): Float32Array {
    const [width, height] = [this.view.width - 2, this.view.height - 2];
    const values = new Float32Array(Math.min(NOISE_SAMPLES, width * height));
    for (let k = 0; k < values.length; k++) {
      const [x, y] = [Math.floor(((k * 0.618034) % 1) * width), Math.floor((k * height) / values.length)];
      values[k] = Math.abs(measure(this.floats, picture / 4 + (y + 1) * this.stride + x + 1));
    }
    return values.sort();
  }

  /** A robust standard deviation of the pixels about zero. */
  spread(picture: number): number {
    return median(this.sample(picture, (floats, at) => floats[at])) / 0.6745;
  }

  /** The standard deviation of the noise that is independent between pixels, from their fourth differences. */
  noise(picture: number): number {
    const { stride } = this;
    const bend = (floats: Float32Array, at: number) => floats[at - 1] - 2 * floats[at] + floats[at + 1];
    const values = this.sample(picture, (f, at) => bend(f, at - stride) - 2 * bend(f, at) + bend(f, at + stride));
    // The mean of the lower three quarters of a half-normal distribution is 0.515. A median would be 0 for coarse values.
    const kept = values.subarray(0, Math.ceil(0.75 * values.length));
    return kept.reduce((sum, value) => sum + value, 0) / kept.length / 0.515 / 6;
  }
}

/** A pixel that is not a number takes the value before it. */
function fillGaps(row: Float32Array): void {
  let last = row.find(Number.isFinite) ?? 0;
  for (let x = 0; x < row.length; x++) {
    if (Number.isFinite(row[x])) last = row[x];
    else row[x] = last;
  }
}
