/** The first guess: the size and the sign of the spots that stand out most, and where they are. */
import type { LocatorOptions } from './options.js';
import { type Grey, gaussianFilter, viewOf, Workspace } from './workspace.js';

export interface Spots {
  /** The width of the Gaussian that brings them out, in the picture's own pixels. */
  sigma: number;
  /** 1 if they are bright, and −1 if dark. */
  sign: number;
  score: number;
  /** How many there are for each pixel. */
  density: number;
}

const FINEST = [0.75, 1.06];
const OCTAVE = [1.5, 2.12];
/** The range of an image's diameter, in widths of the Gaussian that brings it out. */
const WIDTHS = [2, 8];
const MAX_PIXELS = 2 ** 19;
const SMALLEST_SIDE = 12;
/** The curvature of unit white noise under a Gaussian, times σ³, and how many of those a spot must reach. */
const NOISE_CURVATURE = 0.2;
const SIGNIFICANCE = 4;

/** Pixels that differ from their neighbours by so many times the range of those, and of the noise, are hot or dead. */
export function despeckle(space: Workspace, picture: number, noise: number): number {
  return space.kernels.despeckle(picture, 4, 6 * noise);
}

/** x, y and the relative height of the strong spots of a smoothed picture, and their typical curvature. */
function strongPeaks(space: Workspace, smooth: number, sigma: number, sign: number, noise: number) {
  const curved = space.picture('curvature');
  space.kernels.curvature(smooth, curved, sign);
  const peaks = space.peaks(curved, (SIGNIFICANCE * NOISE_CURVATURE * noise) / sigma ** 3, Math.ceil(sigma));
  const heights = new Float32Array(peaks.length / 3).map((_, k) => peaks[3 * k + 2]).sort();
  // Half of the sum of squares comes from spots above this level.
  let [rest, at] = [heights.reduce((sum, height) => sum + height * height, 0) / 2, 0];
  for (; at < heights.length - 1 && rest > heights[at] ** 2; at++) rest -= heights[at] ** 2;
  const level = heights[Math.min(at, Math.max(0, heights.length - 3))] ?? 0;
  const strong: number[][] = [];
  for (let k = 0; k < peaks.length; k += 3)
    if (peaks[k + 2] > 0.45 * level) strong.push([peaks[k], peaks[k + 1], peaks[k + 2] / level]);
  return { strong, level };
}

/** x, y and the relative height of each spot in a flattened picture. `sigma` is in the workspace's pixels. */
export function findSpots(space: Workspace, picture: number, sigma: number, sign: number, noise: number): number[][] {
  return strongPeaks(space, space.filtered(picture, gaussianFilter(sigma)), sigma, sign, noise).strong;
}

/** Spots of every size and both signs, from the best down. The score is near the sum of the squares of their pixels. */
export function rankSpots(picture: Grey, { spots, imageDiameter }: LocatorOptions): Spots[] {
  const all: Spots[] = [];
  for (let bin = 1; Math.min(picture.width, picture.height) >= SMALLEST_SIDE * bin; bin *= 2) {
    const space = new Workspace(viewOf(picture, bin, MAX_PIXELS), 10);
    const { width, height } = space.view;
    const pixels = space.newPicture();
    space.load(pixels, picture);
    space.flatten(pixels, 32);
    const noise = space.noise(pixels);
    if (bin === 1) despeckle(space, pixels, noise);
    for (const sigma of bin === 1 ? [...FINEST, ...OCTAVE] : OCTAVE) {
      const smooth = space.filtered(pixels, gaussianFilter(sigma));
      for (const sign of [1, -1]) {
        const { strong, level } = strongPeaks(space, smooth, sigma, sign, noise);
        const count = strong.reduce((sum, [, , relative]) => sum + Math.min(1, relative) ** 2, 0);
        const widths = (imageDiameter ?? 0) / (sigma * bin);
        const allowed =
          spots !== (sign > 0 ? 'dark' : 'bright') && (!imageDiameter || (widths > WIDTHS[0] && widths < WIDTHS[1]));
        const score = (Number(allowed) * count * level ** 2 * sigma ** 6) / (width * height);
        all.push({ sigma: sigma * bin, sign, score, density: strong.length / (width * height * bin ** 2) });
      }
    }
  }
  const isPeak = ({ score }: Spots, k: number) =>
    score > 0 && !(all[k - 2]?.score > score || all[k + 2]?.score > score);
  return all.filter(isPeak).sort((a, b) => b.score - a.score);
}
