/** Surveys each pair of types by itself. */
import { InputError } from '../../base/errors.js';
import type { Frames } from '../../frames/frames.js';
import { onlyPairs, typePairs, typeShares } from '../../frames/labels.js';
import type { Region } from '../../frames/window/shape.js';
import type { Runner } from '../../measure/runner.js';
import { surveyPairs } from '../../measure/survey.js';
import type { Mixture } from '../../measure/weights.js';

/** These make 36 pairs, each with its own spline. */
const MOST_TYPES = 8;

/** Refuses frames that cannot be fitted by type. */
export function checkTypes(frames: Frames): void {
  const count = typeShares(frames).filter((share) => share > 0).length;
  if (count < 2) {
    throw new InputError(
      '--by-type needs several types of particle. Name their column with --columns type=NAME, or give one file for each colour channel.',
    );
  }
  if (count > MOST_TYPES) {
    throw new InputError(
      `--by-type takes at most ${MOST_TYPES} types, and the data have ${count}. Check the column with --columns type=NAME, or merge types; for a spread of sizes, use --radii.`,
    );
  }
}

export async function surveyMixture(frames: Frames, run: Runner, regions: Region[]): Promise<Mixture> {
  const shares = typeShares(frames);
  const mixture: Mixture = { shares, pairs: [], rare: [] };
  let refusal: unknown;
  for (const { types } of typePairs(shares)) {
    const view = onlyPairs(frames, shares, types);
    try {
      mixture.pairs.push({ types, view, survey: await surveyPairs(view, run, regions) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      mixture.rare.push(types);
      refusal = error;
    }
  }
  if (mixture.pairs.length === 0) throw refusal;
  return mixture;
}
