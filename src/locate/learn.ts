/** From a few pictures of a film to a model of them all. */
import { InputError } from '../base/errors.js';
import { Learner } from './learner.js';
import type { Model } from './locator.js';
import type { LocatorOptions } from './options.js';
import type { Pace } from './pace.js';
import { rankSpots } from './spots.js';
import { type Grey, viewOf } from './workspace.js';

const STAGE = 'Learning how the particles look';
/** The pixels that each turn uses. */
const EARLY_TURNS = [15_000, 15_000, 15_000];
const LATE_TURNS = [20_000, 20_000, 20_000, 50_000];
/** In diameters of the smallest kind. */
const BORDER = 0.45;

/** The mean square difference between pixels a few apart, which is small for a blank picture. */
function contrastOf({ pixels }: Grey): number {
  let sum = 0;
  const step = 1 + 2 * Math.floor(pixels.length / 40_000);
  for (let at = 4; at < pixels.length; at += step) sum += (pixels[at] - pixels[at - 4]) ** 2 || 0;
  return sum;
}

export function noParticles(name: string): InputError {
  return new InputError(
    `No particles were found in ${name}. If it shows some, give their width in pixels with --image-diameter, and --spots bright or dark.`,
  );
}

export async function learn(name: string, pictures: Grey[], options: LocatorOptions, pace: Pace): Promise<Model> {
  const contrasts = new Map(pictures.map((picture) => [picture, contrastOf(picture)]));
  const first = pictures.toSorted((a, b) => (contrasts.get(b) ?? 0) - (contrasts.get(a) ?? 0))[pictures.length >> 3];
  const [spots] = rankSpots(first, options);
  if (!spots) throw noParticles(name);
  const learner = new Learner(first, spots, options);
  const turns = EARLY_TURNS.length + LATE_TURNS.length;
  for (const [turn, pixels] of [...EARLY_TURNS, ...LATE_TURNS].entries()) {
    await pace(STAGE, turn / turns);
    if (turn === EARLY_TURNS.length)
      for (const picture of pictures) if (picture !== first && learner.wantsMore) learner.addPicture(picture);
    if (!learner.turn(turn < EARLY_TURNS.length, pixels)) throw noParticles(name);
  }
  const { kinds, rules, space } = learner;
  const view = viewOf(first, space.view.bin);
  const scale = (view.width * view.height) / (space.view.width * space.view.height);
  const border = options.border === undefined ? BORDER * kinds[0].diameter : options.border / view.bin;
  return { view: { ...view, left: 0, top: 0 }, kinds, rules: { ...rules, expected: rules.expected * scale }, border };
}
