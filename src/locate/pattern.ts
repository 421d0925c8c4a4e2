/** Dust, hot pixels and whatever else stays in place: the median of what the particles leave unexplained. */
import { allocate } from '../frames/frames.js';
import type { Locator } from './locator.js';
import { Scene } from './scene.js';
import { type Grey, gaussianFilter } from './workspace.js';

export const FEWEST_PICTURES = 5;
const MOST_PICTURES = 6;
/** The median of a few pictures is noisy. It is kept only where a pixel, or a patch, stands out by this much. */
const SIGNIFICANCE = { pixel: 5, patch: 3.5 };
const PATCH_SIGMA = 1.5;

/** Undefined if too few of the pictures show particles. */
export function findPattern(locator: Locator, pictures: Grey[]): Float32Array | undefined {
  const { space } = locator;
  const residuals: number[] = [];
  const step = Math.max(1, pictures.length / MOST_PICTURES);
  for (let k = step / 2; k < pictures.length; k += step) {
    const scene = new Scene(space);
    locator.find(pictures[Math.floor(k)], scene);
    space.flatten(scene.residual, locator.model.rules.cell);
    if (scene.count > 0) residuals.push(scene.residual);
  }
  if (residuals.length < FEWEST_PICTURES) return undefined;
  const [list, sorted] = [space.allocate(4 * residuals.length), space.allocate(16 * residuals.length)];
  const pattern = space.picture('pattern');
  space.integers.set(residuals, list / 4);
  space.kernels.medianPicture(list, residuals.length, pattern, sorted);
  const smooth = space.filtered(pattern, gaussianFilter(PATCH_SIGMA));
  const least = 1e-3 * locator.model.rules.noise;
  const [pixel, patch] = [pattern, smooth].map((picture) => Math.max(least, space.spread(picture)));
  space.kernels.shrink(pattern, SIGNIFICANCE.pixel * pixel, smooth, SIGNIFICANCE.patch * patch);
  return space.read(pattern, allocate(Float32Array, space.view.width * space.view.height));
}
