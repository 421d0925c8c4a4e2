/** What is measured on a few pictures before all are located. */
import { rounded } from '../base/numbers.js';
import type { Film, Picture } from '../frames/film.js';
import type { LocatorCrop, LocatorSummary } from '../frames/locator.js';
import { cropOf } from './crop.js';
import { Interference } from './interference.js';
import type { Locator } from './locator.js';
import type { Pace } from './pace.js';
import { FIELD, type Scene } from './scene.js';
import { SelfCheck } from './self-check.js';
import { type Pair, pairsOf, radiusPerWidth } from './sizes.js';

export type Measured = Pick<LocatorSummary, 'check' | 'crop' | 'saturated' | 'faint' | 'rejected' | 'radiusPerSize'>;

/** The pixels for measuring the interference: a share of the film's within limits, from at least so many pictures. */
const BUDGET = { share: 0.002, least: 30_000, most: 80_000, pictures: 6 };
/** A particle is faint below this share of the typical amplitude. */
const FAINT = 0.6;
const MOST_PAIRS = 2000;

/** Whether several pixels within a radius of a place have a value. */
function reaches({ width, height, pixels }: Picture, x: number, y: number, radius: number, value: number): boolean {
  let count = 0;
  for (let row = Math.max(0, Math.ceil(y - radius)); row <= Math.min(height - 1, y + radius); row++)
    for (let column = Math.max(0, Math.ceil(x - radius)); column <= Math.min(width - 1, x + radius); column++)
      if (pixels[row * width + column] === value) count++;
  return count > 1;
}

/** The largest value, if so many pixels have it that it must be the camera's limit. 12-bit cameras write 16-bit files. */
function limitOf({ pixels }: Picture): number | undefined {
  let [top, count] = [-Infinity, 0];
  for (let at = 0; at < pixels.length; at++) {
    if (!(pixels[at] >= top)) continue;
    count = pixels[at] > top ? 1 : count + 1;
    top = pixels[at];
  }
  let below = 0;
  for (let at = 0; count > 3 && at < pixels.length; at++) if (pixels[at] === top - 1) below++;
  return count > 3 * (below + 1) ? top : undefined;
}

function tally(totals: Record<'all' | 'faint' | 'rejected', number>, locator: Locator, scene: Scene): void {
  for (let i = 0; i < scene.count; i++) {
    if (!locator.isInside(scene.get(i, FIELD.x), scene.get(i, FIELD.y))) continue;
    totals.all++;
    if (locator.isMisfit(scene, i)) totals.rejected++;
    if (scene.get(i, FIELD.a) < FAINT * scene.get(i, FIELD.light)) totals.faint++;
  }
}

function saturatedShare(picture: Picture, { model, stamps }: Locator, scene: Scene): number {
  const limit = limitOf(picture);
  const { bin } = model.view;
  let count = 0;
  for (let i = 0; limit !== undefined && i < scene.count; i++)
    if (reaches(picture, bin * scene.get(i, FIELD.x), bin * scene.get(i, FIELD.y), (bin * stamps.widest) / 2, limit))
      count++;
  return rounded(count / scene.count, 3);
}

/**
 * Gives the locator's model its `shift`. Returns what was measured, and the rows of the pictures that were used, by their
 * index; or undefined if none of them shows a particle.
 */
export async function survey(film: Film, locator: Locator, pictures: Picture[], pace: Pace) {
  const { model, stamps, space } = locator;
  const share = BUDGET.share * film.count * film.width * film.height;
  const pixels = Math.max(BUDGET.least, Math.min(BUDGET.most, share));
  const budget = { pixels, each: pixels / Math.min(BUDGET.pictures, pictures.length) };
  const interference = new Interference(locator, budget);
  const check = new SelfCheck(locator, model.closest && model.closest * locator.meanDiameter);
  const totals = { all: 0, faint: 0, rejected: 0 };
  let pairs: Pair[] = [];
  const lists = new Map<number, Float32Array>();
  let first: { crop: LocatorCrop; saturated: number } | undefined;
  for (const [k, picture] of pictures.entries()) {
    if (!check.wantsMore && !interference.wantsMore) break;
    await pace('Checking the locator', k / pictures.length);
    const scene = locator.fit(picture);
    lists.set(picture.index, scene.save());
    if (scene.count === 0) continue;
    space.flatten(scene.residual, model.rules.cell);
    tally(totals, locator, scene);
    if (model.kinds.length === 1 && pairs.length < MOST_PAIRS) pairs = pairs.concat(pairsOf(scene, stamps));
    first ??= {
      crop: cropOf(locator, scene, picture, picture.index),
      saturated: saturatedShare(picture, locator, scene),
    };
    if (interference.wantsMore) interference.add(scene);
    if (check.wantsMore) check.add(scene);
  }
  if (!first) return undefined;
  const shift = interference.solve();
  if (shift) model.shift = { start: shift.start, spacing: shift.spacing, coefficients: shift.coefficients };
  const rows = new Map<number, Float32Array>();
  for (const [index, list] of lists) {
    locator.scene.resume(list);
    rows.set(index, locator.report(locator.scene));
  }
  const [faint, rejected] = [totals.faint, totals.rejected].map((count) => rounded(count / Math.max(1, totals.all), 3));
  const measured: Measured = { ...first, faint, rejected, check: check.result(shift) };
  const radiusPerSize = radiusPerWidth(pairs);
  return { measured: radiusPerSize ? { ...measured, radiusPerSize } : measured, rows };
}
