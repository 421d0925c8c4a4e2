/** From a few pictures of a film to a model of them all. */
import { InputError } from '../base/errors.js';
import { Learner, type Turn } from './learner.js';
import type { Model } from './locator.js';
import type { LocatorOptions } from './options.js';
import type { Pace } from './pace.js';
import { areFixed, rankSpots, type Spots, scoreOf } from './spots.js';
import { type Grey, viewOf } from './workspace.js';

const STAGE = 'Learning how the particles look';
/** In diameters of the smallest kind. */
const BORDER = 0.45;
/** Other spots than the best are tried if they have this share of its score. */
const LEAST_SCORE = 0.1;
const MAX_ATTEMPTS = 3;
/** The change of the profile in one turn at which it has settled, and the most turns that wait for it. */
const SETTLED = 0.0015;
const MAX_FURTHER = 12;
/** They stop too if the misfit grows by this factor. */
const MISFIT_GROWTH = 1.1;

/** The mean square difference between pixels a few apart, which is small for a blank picture. */
function contrastOf({ pixels }: Grey): number {
  let sum = 0;
  const step = 1 + 2 * Math.floor(pixels.length / 20_000);
  for (let at = 4; at < pixels.length; at += step) sum += (pixels[at] - pixels[at - 4]) ** 2 || 0;
  return sum;
}

export function noParticles(name: string): InputError {
  return new InputError(
    `No particles were found in ${name}. They may be too faint, or overlap too much to be told apart. If not, give their width in pixels with --image-diameter, and --spots bright or dark.`,
  );
}

/** The spots to start from, in the order in which to try them. Fixed ones may be dust. */
function startsOf(first: Grey, other: Grey | undefined, options: LocatorOptions): Spots[] {
  const ranked = rankSpots(first, options).filter(
    (spots, k, [best]) => k < MAX_ATTEMPTS && scoreOf(spots) > LEAST_SCORE * scoreOf(best),
  );
  if (!other || ranked.length < 2 || !areFixed(ranked[0], first, other)) return ranked;
  const moving = ranked.find((spots) => !areFixed(spots, first, other));
  return moving ? [moving, ...ranked.filter((spots) => spots !== moving)] : ranked;
}

/** Returns whether particles were found. */
async function train(
  learner: Learner,
  others: Grey[],
  other: Grey | undefined,
  { kinds }: LocatorOptions,
  pace: Pace,
): Promise<boolean> {
  let done = 0;
  const take = async (...turns: Turn[]) => {
    for (const turn of turns) {
      await pace(STAGE, done / (++done + 2));
      if (!learner.turn(turn)) return false;
    }
    return true;
  };
  if (!(await take('early', 'early'))) return false;
  if (kinds !== 1 && learner.addLeftovers(other)) {
    if (!(await take('early', 'early', 'early'))) return false;
    learner.reviewSecondKind(other);
  }
  for (const picture of others) if (learner.wantsMore) learner.addPicture(picture);
  if (!(await take('early', 'late'))) return false;
  if (kinds !== 1 && learner.kinds.length === 1 && learner.split()) {
    if (!(await take('early', 'early', 'late'))) return false;
    if (kinds !== 2) learner.reviewSecondKind(other);
  }
  if (!(await take('late'))) return false;
  // In a dense layer, errors of the profile and of the positions nearly cancel, and so fade slowly.
  const most = MISFIT_GROWTH * learner.rules.misfit;
  const isUnsettled = () => learner.change > SETTLED && learner.rules.misfit <= most && !learner.areUnlike;
  for (let k = 0; k < MAX_FURTHER && isUnsettled(); k++) if (!(await take('further'))) return false;
  if (kinds !== 2 && learner.merge() && !(await take('late'))) return false;
  return (await take('last')) && learner.standsOut;
}

function modelOf(learner: Learner, picture: Grey, { border }: LocatorOptions): Model {
  const { kinds, rules, space, areUnlike } = learner;
  const view = { ...viewOf(picture, space.view.bin), left: 0, top: 0 };
  const expected = (rules.expected * view.width * view.height) / (space.view.width * space.view.height);
  const sorted = kinds.toSorted((a, b) => a.diameter - b.diameter);
  return {
    view,
    kinds: sorted,
    rules: { ...rules, expected },
    areUnlike,
    closest: learner.closest(),
    border: border === undefined ? BORDER * sorted[0].diameter : border / view.bin,
  };
}

export async function learn(name: string, pictures: Grey[], options: LocatorOptions, pace: Pace): Promise<Model> {
  const contrasts = pictures.map(contrastOf);
  const usual = contrasts.toSorted((a, b) => b - a)[pictures.length >> 3];
  if (usual === 0) throw noParticles(name);
  const start = contrasts.indexOf(usual);
  const others = pictures.filter((_, k) => k !== start && contrasts[k] > 0.1 * usual);
  const furthest = start < pictures.length / 2 ? others.at(-1) : others[0];
  for (const spots of startsOf(pictures[start], furthest, options)) {
    const learner = new Learner(pictures[start], spots, options);
    if (await train(learner, others, furthest, options, pace)) return modelOf(learner, pictures[start], options);
  }
  throw noParticles(name);
}
