/** Dust, hot pixels and whatever else stays in place: the median of what the particles leave unexplained. */
import { sum } from '../base/numbers.js';
import { allocate } from '../frames/frames.js';
import type { Locator } from './locator.js';
import { FIELD, Scene } from './scene.js';
import { type Grey, gaussianFilter } from './workspace.js';

export const FEWEST_PICTURES = 5;
const MOST_PICTURES = 6;
/** The median of a few pictures is noisy. It is kept only where a pixel, or a patch, stands out by this much. */
const SIGNIFICANCE = { pixel: 5, patch: 3.5 };
const PATCH_SIGMA = 1.5;

/** In diameters: how near two spots must be to be in one place, and in a chain. */
const NEAR = { place: 0.4, chain: 0.75 };
/** A spot is unusual if its amplitude or width is off by these shares, or its misfit is this many times the typical one. */
const UNUSUAL = { amplitude: 0.35, width: 0.2, misfit: 5 };
/** Particles move, if no more than this share of the spots stay. */
const STAYING = 0.25;

/** Marks those of the marked spots at whose place all scenes but one have a marked spot. */
function staying(scenes: Scene[], marked: Uint8Array[], range: number): Uint8Array[] {
  const { findNear, neighbour } = scenes[0].space.kernels;
  const absences = marked.map((marks) => marks.map((mark) => (mark ? 0 : 2)));
  for (const [n, other] of scenes.entries()) {
    other.index(range);
    for (const [k, scene] of scenes.entries()) {
      for (let i = 0; i < scene.count; i++) {
        if (absences[k][i] > 1) continue;
        let found = findNear(other.list, scene.get(i, FIELD.x), scene.get(i, FIELD.y), range);
        while (found > 0 && !marked[n][neighbour(found - 1)]) found--;
        if (found === 0) absences[k][i]++;
      }
    }
  }
  return absences.map((counts) => counts.map((count) => Number(count < 2)));
}

/** Particles may have been used to imitate dust or a scratch. Where most particles move, unusual ones that stay are put back. */
function restoreImitations(scenes: Scene[], { stamps, model: { kinds, rules } }: Locator): void {
  const range = NEAR.place * kinds[0].diameter;
  const stays = staying(
    scenes,
    scenes.map(({ count }) => new Uint8Array(count).fill(1)),
    range,
  );
  if (sum(stays[0]) > STAYING * stays[0].length) return;
  const unusual = scenes.map((scene, k) => {
    scene.index(stamps.widest);
    return stays[k].map((mark, i) => {
      if (!mark || scene.get(i, FIELD.visible) < 0.9) return 0;
      const { diameter } = kinds[scene.get(i, FIELD.kind)];
      const near = scene.near(scene.get(i, FIELD.x), scene.get(i, FIELD.y), NEAR.chain * diameter);
      return Number(
        Math.abs(scene.get(i, FIELD.a) / scene.get(i, FIELD.light) - 1) > UNUSUAL.amplitude ||
          Math.abs(scene.widthOf(stamps, i) / diameter - 1) > UNUSUAL.width ||
          scene.get(i, FIELD.misfit) > UNUSUAL.misfit * rules.misfit ||
          near.filter((j) => stays[k][j]).length > 2,
      );
    });
  });
  for (const [k, marks] of staying(scenes, unusual, range).entries())
    for (let i = 0; i < marks.length; i++) if (marks[i]) scenes[k].restore(stamps, i, i + 1);
}

/** Undefined if too few of the pictures show particles. */
export function findPattern(locator: Locator, pictures: Grey[]): Float32Array | undefined {
  const { space } = locator;
  const scenes: Scene[] = [];
  const step = Math.max(1, pictures.length / MOST_PICTURES);
  for (let k = step / 2; k < pictures.length; k += step) {
    const scene = new Scene(space);
    locator.find(pictures[Math.floor(k)], scene);
    if (scene.count > 0) scenes.push(scene);
  }
  if (scenes.length < FEWEST_PICTURES) return undefined;
  restoreImitations(scenes, locator);
  for (const { residual } of scenes) space.flatten(residual, locator.model.rules.cell);
  const residuals = scenes.map(({ residual }) => residual);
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
