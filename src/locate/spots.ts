/** The first guess: the size and the sign of the spots that stand out most, and where they are. */
import type { LocatorOptions } from './options.js';
import { type Grey, gaussianFilter, type View, viewOf, Workspace } from './workspace.js';

export interface Spot {
  x: number;
  y: number;
  /** Relative to a typical one. */
  height: number;
}

export interface Spots {
  /** The width of the Gaussian that brings them out, in the pixels of `view`. */
  sigma: number;
  /** 1 if they are bright, and −1 if dark. */
  sign: number;
  view: View;
  list: Spot[];
  /** About the root of the sum of the squares of a typical one's pixels. */
  norm: number;
}

const FINEST = [0.75, 1.06];
const OCTAVE = [1.5, 2.12];
/** The range of an image's diameter, in widths of the Gaussian that brings it out. */
const WIDTHS = [2, 8];
const MAX_PIXELS = 2 ** 19;
const SMALLEST_SIDE = 12;
/** A Gaussian spot's norm, over σ³ times its curvature once it is smoothed by the same Gaussian. */
const NORM = 5.7;
/** In standard deviations of a pixel: the least norm of a spot. */
export const LEAST_NORM = 5;
/** The weakest spot that counts, as a share of a typical one. */
const WEAKEST = 0.45;
/** How many spots are compared with another picture, and the correlation from which they are taken to be the same. */
const COMPARED = 40;
const SAME = 0.7;

/** Pixels that differ from their neighbours by so many times the range of those, and of the noise, are hot or dead. */
export function despeckle(space: Workspace, picture: number, noise: number): number {
  return space.kernels.despeckle(picture, 4, 6 * noise);
}

/** The strong spots of a picture that has been smoothed by a Gaussian of width `sigma`. */
export function spotsOf(space: Workspace, smooth: number, sigma: number, sign: number, leastNorm: number): Spots {
  const curved = space.picture('curvature');
  space.kernels.curvature(smooth, curved, sign);
  const peaks = space.peaks(curved, leastNorm / NORM / sigma ** 3, Math.ceil(sigma));
  const heights = new Float32Array(peaks.length / 4);
  let rest = 0;
  for (let k = 0; k < heights.length; k++) {
    heights[k] = peaks[4 * k + 2];
    rest += heights[k] ** 2 / 2;
  }
  heights.sort();
  // Half of the sum of squares comes from spots above the typical one.
  let at = 0;
  for (; at < heights.length - 3 && rest > heights[at] ** 2; at++) rest -= heights[at] ** 2;
  const level = heights[at] ?? 0;
  const list: Spot[] = [];
  for (let k = 0; k < peaks.length; k += 4)
    if (peaks[k + 2] > WEAKEST * level) list.push({ x: peaks[k], y: peaks[k + 1], height: peaks[k + 2] / level });
  return { sigma, sign, view: space.view, list, norm: NORM * level * sigma ** 3 };
}

/** About the share of each pixel in the sum of the squares of the spots. */
export function scoreOf({ list, norm, view }: Spots): number {
  let count = 0;
  for (const { height } of list) count += height < 1 ? height * height : 1;
  return (count * norm ** 2) / (view.width * view.height);
}

/** Whether most of the spots of one picture are in another too, as dust is. */
export function areFixed(
  { list, sigma, view }: Pick<Spots, 'list' | 'sigma' | 'view'>,
  first: Grey,
  second: Grey,
): boolean {
  const { left, top, bin } = view;
  const half = Math.ceil(2 * sigma);
  const chosen = list.filter((_, k) => k % Math.ceil(list.length / COMPARED) === 0);
  const same = chosen.filter(({ x, y }) => {
    let [n, a, b, aa, ab, bb] = [0, 0, 0, 0, 0, 0];
    for (let row = Math.max(0, Math.round(y) - half); row <= Math.min(view.height - 1, y + half); row++) {
      for (let column = Math.max(0, Math.round(x) - half); column <= Math.min(view.width - 1, x + half); column++) {
        const at = bin * ((top + row) * first.width + left + column);
        n++;
        a += first.pixels[at];
        b += second.pixels[at];
        aa += first.pixels[at] ** 2;
        ab += first.pixels[at] * second.pixels[at];
        bb += second.pixels[at] ** 2;
      }
    }
    return ab - (a * b) / n > SAME * Math.sqrt((aa - (a * a) / n) * (bb - (b * b) / n));
  });
  return same.length > chosen.length / 2;
}

/** Spots of either sign, at the sizes that score more than the next ones, from the best down. */
export function rankSpots(picture: Grey, { spots, imageDiameter }: LocatorOptions): Spots[] {
  const all: { spots: Spots; score: number }[] = [];
  for (let bin = 1; Math.min(picture.width, picture.height) >= SMALLEST_SIDE * bin; bin *= 2) {
    const space = new Workspace(viewOf(picture, bin, MAX_PIXELS), 10);
    const pixels = space.newPicture();
    space.load(pixels, picture);
    space.flatten(pixels, 32);
    const noise = space.noise(pixels);
    if (bin === 1) despeckle(space, pixels, noise);
    for (const sigma of bin === 1 ? [...FINEST, ...OCTAVE] : OCTAVE) {
      const smooth = space.filtered(pixels, gaussianFilter(sigma));
      const widths = (imageDiameter ?? 0) / (sigma * bin);
      for (const sign of [1, -1]) {
        const isAllowed =
          spots !== (sign > 0 ? 'dark' : 'bright') && (!widths || (widths > WIDTHS[0] && widths < WIDTHS[1]));
        const found = spotsOf(space, smooth, sigma, sign, isAllowed ? LEAST_NORM * noise : Infinity);
        all.push({ spots: found, score: scoreOf(found) });
      }
    }
  }
  return all
    .filter(({ score }, k) => score > 0 && !(all[k - 2]?.score > score || all[k + 2]?.score > score))
    .sort((a, b) => b.score - a.score)
    .map(({ spots }) => spots);
}
