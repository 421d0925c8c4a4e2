import type { Cells } from '../../search/blocks.js';
import { product } from '../base/numbers.js';
import { type Frames, frameCount, positionCount } from '../frames/frames.js';
import { isPlain, testedSpans } from '../frames/window/window.js';
import { PLAN } from './plan-constants.js';

/**
 * How a pass divides the data into *cells*: slices of time by tiles of space, numbered slice × tiles + tile. Sums are
 * kept per cell. Their scatter gives the error bars, and since one thread sums each cell in a fixed order, results do
 * not depend on the number of threads.
 */
export interface Layout extends Omit<Cells, 'tiles'> {
  /** The number of tiles along each axis. */
  tiles: number[];
  /** A subset takes every `stride`-th frame... */
  stride: number;
  /** ...and this share of each side of the window, about its centre. */
  zoom: number;
}

export interface LayoutWishes {
  /** Take a subset of about this many positions. */
  positions?: number;
  slices: number;
  /** The number of cells to aim for, if tiles several times the reach allow it. */
  cells: number;
  /** The longest distance over which particles' terms are correlated. */
  reach: number;
  /** Whether successive frames are alike. */
  correlated?: boolean;
}

export function layOut(frames: Frames, wishes: LayoutWishes): Layout {
  const { positions = Infinity, cells, reach, correlated } = wishes;
  const share = positions / positionCount(frames);
  const stride = Math.min(Math.max(1, Math.round(1 / share)), frameCount(frames));
  // The centre of an outline or a cloud is not typical of the whole.
  const zoom = share * stride < 0.5 && isPlain(frames.window) ? (share * stride) ** (1 / frames.dimension) : 1;
  const slices = Math.min(wishes.slices, Math.ceil(frameCount(frames) / stride));
  const independent = correlated ? Math.min(slices, PLAN.batchesOfVideo) : slices;
  const sides = testedSpans(frames.window, 0).map(([from, to]) => (to - from) * zoom);
  const volume = product(sides);
  const sideFor = (count: number): number => ((volume * independent) / count) ** (1 / frames.dimension);
  // Small tiles cut many pairs, so they are used only where there would be too few cells without them.
  const side = Math.max(sideFor(cells), Math.min(4 * reach, sideFor(cells / 3)), reach);
  const tiles = sides.map((length) => Math.max(1, Math.round(length / side)));
  const needed = Math.ceil(cells / tileCount({ tiles }));
  // A typical interacting pair spans two thirds of the reach, and its share of that along one axis is 2/π, or ½ in 3D.
  const span = (2 / 3) * reach * (frames.dimension === 2 ? 2 / Math.PI : 0.5);
  const whole = tiles.reduce((share, count, axis) => {
    const edges = frames.window.periodic[axis] && count > 1 ? count : count - 1;
    return share * (1 - (edges * span) / sides[axis]);
  }, 1);
  return {
    slices: Math.min(slices, 4 * needed),
    tiles,
    stride,
    zoom,
    straddling: 1 - whole,
    mostBatches: correlated
      ? Math.max(PLAN.batchesOfVideo, Math.floor((0.8 * cells) / tileCount({ tiles })))
      : undefined,
  };
}

export function tileCount({ tiles }: Pick<Layout, 'tiles'>): number {
  return product(tiles);
}

export function cellCount(layout: Layout): number {
  return layout.slices * tileCount(layout);
}

/** The frames of one slice that the layout uses. */
export function framesOfSlice(frames: Frames, { slices, stride }: Layout, slice: number): number[] {
  const used = Math.ceil(frameCount(frames) / stride);
  const first = Math.floor((slice * used) / slices);
  return Array.from({ length: Math.floor(((slice + 1) * used) / slices) - first }, (_, i) => (first + i) * stride);
}

/** The share of all the data that the layout uses. */
export function shareOf(frames: Frames, { stride, zoom }: Layout): number {
  return (Math.ceil(frameCount(frames) / stride) / frameCount(frames)) * zoom ** frames.dimension;
}

/** The layout as error bars need it. */
export function cellsOf({ slices, tiles, straddling, mostBatches }: Layout): Cells {
  return { slices, tiles: tileCount({ tiles }), straddling, mostBatches };
}
