import type { Cells } from '../../search/blocks.js';
import { type Frames, frameCount, positionCount } from '../frames/frames.js';
import { heightsOf } from '../frames/window.js';

/**
 * How a pass divides the data into *cells*: slices of time by tiles of space, numbered slice × tiles + tile. Sums are
 * kept per cell. Their scatter gives the error bars, and since one thread sums each cell in a fixed order, results do
 * not depend on the number of threads.
 */
export interface Layout {
  slices: number;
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
  /** How many frames make one independent sample, so that tiles must make up for the slices lost. */
  blockFrames?: number;
}

export function layOut(frames: Frames, wishes: LayoutWishes): Layout {
  const { positions = Infinity, cells, reach, blockFrames = 1 } = wishes;
  const share = positions / positionCount(frames);
  const stride = Math.min(Math.max(1, Math.round(1 / share)), frameCount(frames));
  const zoom = share * stride < 0.5 ? (share * stride) ** (1 / frames.dimension) : 1;
  const slices = Math.min(wishes.slices, Math.ceil(frameCount(frames) / stride));
  const independent = Math.max(1, Math.min(slices, frameCount(frames) / blockFrames));
  const sides = heightsOf(frames.window).map((height) => height * zoom);
  const volume = sides.reduce((product, side) => product * side, 1);
  const sideFor = (count: number): number => ((volume * independent) / count) ** (1 / frames.dimension);
  // Small tiles cut many pairs, so they are used only where there would be too few cells without them.
  const side = Math.max(sideFor(cells), Math.min(4 * reach, sideFor(cells / 3)), reach);
  const tiles = sides.map((length) => Math.max(1, Math.round(length / side)));
  const affordable = Math.max(1, Math.floor((4 * cells) / tileCount({ tiles })));
  return { slices: Math.min(slices, affordable), tiles, stride, zoom };
}

export function tileCount({ tiles }: Pick<Layout, 'tiles'>): number {
  return tiles.reduce((product, count) => product * count, 1);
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

/** The layout as error bars need it, with the quadrant or octant of the window that each tile lies in. */
export function cellsOf({ slices, tiles }: Layout): Cells {
  const orthants = Array.from({ length: tileCount({ tiles }) }, (_, tile) => {
    let [rest, orthant] = [tile, 0];
    for (const count of tiles) {
      orthant = 2 * orthant + Number(2 * (rest % count) >= count);
      rest = Math.floor(rest / count);
    }
    return orthant;
  });
  return { slices, orthants };
}
