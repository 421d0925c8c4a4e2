/** From corrected frames to a sample: a survey for each u(r), its limits, and the particles to be left out. */

import { InputError } from '../../base/errors.js';
import type { StuckParticles } from '../../diagnose/stuck-particles.js';
import type { Frames } from '../../frames/frames.js';
import { allocate, positionCount } from '../../frames/frames.js';
import type { TypePair } from '../../frames/labels.js';
import { onlyPairs, typePairs, typeShares } from '../../frames/labels.js';
import type { Region } from '../../frames/window/shape.js';
import { layOut } from '../../measure/layout.js';
import { limitsOf } from '../../measure/limits.js';
import type { Runner } from '../../measure/runner.js';
import type { PairSample, Sample } from '../../measure/sample.js';
import type { Survey } from '../../measure/survey.js';
import { surveyPairs } from '../../measure/survey.js';
import { SURVEY } from '../../measure/survey-constants.js';
import { STUCK, UNWEIGHTED } from '../../measure/weighting.js';
import type { Decision } from '../decision.js';
import { aboutPair, givenBy } from '../decision.js';
import { checkScales } from '../sample/checks.js';
import type { SampleOptions } from '../sample/options.js';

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

export async function sampleOf(
  { frames, regions = [], survey, corrections }: Pick<Sample, 'frames' | 'regions' | 'survey' | 'corrections'>,
  stuck: StuckParticles,
  options: SampleOptions,
  run: Runner,
): Promise<Sample> {
  const { orders, moves, seed, blockFrames, minDistance } = options;
  const { surveyed, rarePairs } = options.byType
    ? await surveyByType(frames, regions, survey, run)
    : { surveyed: [{ frames, survey }], rarePairs: [] };
  const exact = corrections.length === 0 && !(options.fitAspect && frames.dimension === 3);
  const pairs = surveyed.map((each) => ({ ...each, limits: limitsOf(frames, each.survey, exact, minDistance) }));
  // Pooled, the small particles of a mixture look like false pairs inside the core of the large ones.
  const closePairs = pairs.find((each) => each.survey.closePairs)?.survey.closePairs;
  const flags = await flagsOf(pairs, stuck.positions, minDistance, run);
  const sample = {
    frames,
    regions,
    survey: { ...survey, closePairs },
    pairs,
    rarePairs,
    flags,
    corrections,
    orders,
    moves,
    seed,
    blockFrames,
  };
  for (const { limits } of pairs) checkScales(sample, limits, options);
  return sample;
}

async function surveyByType(
  frames: Frames,
  regions: Region[],
  pooled: Survey,
  run: Runner,
): Promise<{ surveyed: Omit<PairSample, 'limits'>[]; rarePairs: TypePair[] }> {
  const shares = typeShares(frames);
  const [surveyed, rarePairs]: [Omit<PairSample, 'limits'>[], TypePair[]] = [[], []];
  let refusal: unknown;
  for (const { types } of typePairs(shares)) {
    const view = onlyPairs(frames, shares, types);
    try {
      const survey = await surveyPairs(view, run, regions);
      // A locator's limit is the same for every pair, so a core well beyond it is the pair's own.
      const locatorLimit = pooled.locatorLimit && survey.contact < 1.1 * pooled.contact;
      surveyed.push({ types, frames: view, survey: { ...survey, locatorLimit } });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      rarePairs.push(types);
      refusal = error;
    }
  }
  if (surveyed.length === 0) throw refusal;
  return { surveyed, rarePairs };
}

async function flagsOf(
  pairs: PairSample[],
  stuck: Uint32Array,
  minDistance: number | undefined,
  run: Runner,
): Promise<Uint8Array | undefined> {
  if (stuck.length === 0 && pairs.every(({ survey }) => !survey.closePairs)) return undefined;
  const flags = allocate(Uint8Array, positionCount(pairs[0].frames));
  for (const position of stuck) flags[position] = STUCK;
  for (const { frames, survey } of pairs) {
    if (!survey.closePairs) continue;
    // Pairs that the user wants measured are not suspects.
    const radius = Math.min(survey.closePairs.distance, minDistance ?? Infinity);
    const layout = layOut(frames, { slices: 32, cells: 32, reach: radius });
    const pass = { work: { flags }, frames, layout, weighting: UNWEIGHTED, radius };
    await run('Finding close pairs', { kernel: 'flagClosePairs', ...pass });
  }
  return flags;
}

/** What the survey decided about the core and the inner limit of each pair term. */
export function surveyDecisions(sample: Sample, options: SampleOptions): Decision[] {
  return sample.pairs.flatMap(
    ({ survey: { onset, hardCore, locatorLimit, wall, pairsBelow, closePairs }, limits: { minDistance } }, n) =>
      aboutPair(sample, n, [
        {
          choice: 'core',
          value: locatorLimit ? 'locator-limit' : hardCore ? 'hard' : wall === undefined ? 'none' : 'soft',
          rule: 'There is a core if g(r) falls below 0.2. It is hard if the closest pairs are hardly more spread out than the next closest, and all lie within 10% of one distance.',
          ...(onset !== undefined && {
            statistic: { name: 'ratio of their spreads', value: onset },
            threshold: SURVEY.hardOnset,
          }),
        },
        options.minDistance === undefined
          ? {
              choice: 'minDistance',
              value: minDistance,
              rule: `u(r) is measured from where pairs begin${closePairs ? ', beyond the false pairs inside the core' : ''}.`,
              statistic: { name: 'closer pairs', value: pairsBelow(minDistance) },
            }
          : givenBy('minDistance', minDistance, '--min-distance'),
      ]),
  );
}
