/** Finds a second kind of particle: as a second group among those that were fitted, or as spots that they left. */
import { median } from '../base/numbers.js';
import { type Appearance, overlap, splineAt } from './appearance.js';
import { valuesOf } from './gauge.js';
import { AMPLITUDES, FIELD, type Scene } from './scene.js';
import { LEAST_NORM, type Spots, scoreOf, spotsOf } from './spots.js';
import type { Stamps } from './stamps.js';
import { gaussianFilter } from './workspace.js';

/** The rarer kind has at least so many particles, and this share of them all. */
export const FEWEST = { count: 8, share: 0.03 };
/**
 * Two groups are this many of their standard deviations apart, where the halves of one even spread are 3.5; and their
 * images differ by this share.
 */
const APART = { deviations: 4.6, share: 0.12, shareOfFew: 0.35 };
/** In a picture with fewer particles than this, the differences between single ones look like groups. */
const FEW = 30;
/** The middle quarter between two groups holds at most this share of the smaller one. */
const VALLEY = 0.12;
/** Directions among a, c₁ and c₂, along which groups are sought. */
const DIRECTIONS = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
  [1, 1, 0],
  [1, -1, 0],
  [0, 1, 1],
  [0, 1, -1],
];
/** The widths of a second kind's Gaussian, over the first's. */
const WIDTHS = [0.4, 0.6, 1, 1.4];
/** Norms as shares of the first kind's: the least of a second kind, and the most that an error of the model can have. */
const NORMS = { least: 0.15, misfit: 0.6 };
/** A spot's smoothed height, over its norm and times its width; and by how many standard deviations it must stand out. */
const SMOOTH_HEIGHT = 0.35;
const CLUTTER = 6;
/** In closest distances: errors of the model lie between neighbours, and so nearer than this to one. */
const BETWEEN = 0.7;

const along = (direction: number[], scene: Scene, i: number): number =>
  (direction[0] * scene.get(i, AMPLITUDES[0]) +
    direction[1] * scene.get(i, AMPLITUDES[1]) +
    direction[2] * scene.get(i, AMPLITUDES[2])) /
  scene.get(i, FIELD.light);

/** Otsu's cut of sorted values, and how many standard deviations apart its groups are. */
function bestCut(values: Float64Array): { cut: number; deviations: number; gap: number; isUpperRarer: boolean } {
  const { length } = values;
  const fewest = Math.max(FEWEST.count, FEWEST.share * length);
  const total = values.reduce((sum, value) => sum + value, 0);
  let [lower, best, count] = [0, 0, 0];
  for (let k = 1; k <= length - fewest; k++) {
    lower += values[k - 1];
    const between = (lower - (k * total) / length) ** 2 / (k * (length - k));
    if (k >= fewest && between > best) [best, count] = [between, k];
  }
  if (count === 0) return { cut: 0, deviations: 0, gap: 0, isUpperRarer: true };
  const groups = [values.subarray(0, count), values.subarray(count)].map((group) => {
    const at = (share: number) => group[Math.floor(share * group.length)];
    return { middle: at(0.5), deviation: (at(0.95) - at(0.05)) / 3.2 };
  });
  const gap = groups[1].middle - groups[0].middle;
  const deviations = gap / Math.sqrt((groups[0].deviation ** 2 + groups[1].deviation ** 2) / 2);
  const cut = groups[0].middle + gap / 2;
  const between = values.filter((value) => Math.abs(value - cut) < gap / 8).length;
  return {
    cut,
    deviations: between > VALLEY * Math.min(count, length - count) ? 0 : deviations,
    gap,
    isUpperRarer: 2 * count > length,
  };
}

/** Labels the rarer of two groups of particles as kind 1, if there are two or they are demanded. Returns whether it did. */
export function splitKinds(scenes: Scene[], demanded: boolean): boolean {
  const share = demanded ? 0 : scenes[0].count < FEW ? APART.shareOfFew : APART.share;
  const [best] = DIRECTIONS.map((direction) => {
    const values = Float64Array.from(valuesOf(scenes, 0, (scene, i) => along(direction, scene, i)));
    return { direction, ...bestCut(values.sort()) };
  })
    .filter(({ direction, gap }) => gap > share * Math.hypot(...direction))
    .sort((a, b) => b.deviations - a.deviations);
  if (!best || !(demanded || best.deviations > APART.deviations)) return false;
  for (const scene of scenes)
    for (let i = 0; i < scene.count; i++)
      scene.set(i, FIELD.kind, Number(along(best.direction, scene, i) >= best.cut === best.isUpperRarer));
  return true;
}

/** The strongest spots in a scene's residual that are not errors of the first kind's model, if there are enough. */
export function leftoverSpots(
  scene: Scene,
  { norms, widest }: Stamps,
  sigma: number,
  noise: number,
): Spots | undefined {
  const { space } = scene;
  const least = Math.max(NORMS.least * norms[0], 1.5 * LEAST_NORM * noise);
  const distances = scene
    .nearest(2 * widest)
    .filter((_, k) => k % 2 === 1)
    .sort();
  const clear = BETWEEN * Math.min(widest, distances[Math.floor(0.05 * distances.length)]);
  const widths = [...new Set(WIDTHS.map((width) => Math.max(0.75, width * sigma)))];
  return widths
    .flatMap((width) => {
      const smooth = space.filtered(scene.residual, gaussianFilter(width));
      const clutter = (CLUTTER * space.spread(smooth) * width) / SMOOTH_HEIGHT;
      return [1, -1].map((sign) => spotsOf(space, smooth, width, sign, least)).filter(({ norm }) => norm > clutter);
    })
    .map((spots) => {
      const isInner = (x: number, side: number) => x > 0.6 * widest && x < side - 0.6 * widest;
      const list = spots.list.filter(
        ({ x, y, height }) =>
          isInner(x, space.view.width) &&
          isInner(y, space.view.height) &&
          (height * spots.norm > NORMS.misfit * norms[0] || scene.near(x, y, clear).length === 0),
      );
      return { ...spots, list };
    })
    .filter(({ list }) => list.length >= Math.max(FEWEST.count, FEWEST.share * scene.count))
    .sort((a, b) => scoreOf(b) - scoreOf(a))[0];
}

/** The median misfit around the particles of a kind. */
export function misfitOf(scenes: Scene[], kind?: number): number {
  return median(valuesOf(scenes, kind, (scene, i) => scene.get(i, FIELD.misfit)));
}

/** Whether the typical images of two kinds differ by less than two groups must. */
export function lookAlike(first: Appearance, second: Appearance): boolean {
  const [own] = first.modes;
  const difference = own.map(
    (_, k) => splineAt(own, k) - splineAt(second.modes[0], (k * first.spacing) / second.spacing),
  );
  return overlap(first, difference, difference) < APART.share ** 2 * overlap(first, own, own);
}
