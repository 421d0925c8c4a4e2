/** Gets frames ready for a search: surveys the pairs, finds what cannot be trusted, and corrects the aspect. */

import { type Energy, NO_ENERGY } from '../../../models/term.js';
import { stretchedEnergy } from '../../../models/terms/field.js';
import type { Estimate } from '../../../search/progress.js';
import type { Scope } from '../../../search/request.js';
import type { Warning } from '../../base/errors.js';
import { boundPairsWarning, closePairsWarning, regionWarning } from '../../diagnose/fit-warnings.js';
import { sampleWarnings } from '../../diagnose/sample-warnings.js';
import { findStuck } from '../../diagnose/stuck-particles.js';
import { selectCorrected } from '../../frames/corrections/overlap.js';
import { stretchFrames } from '../../frames/corrections/stretch.js';
import { allocate, type Frames, positionCount } from '../../frames/frames.js';
import { withGaps } from '../../frames/labels.js';
import { stretchRegion } from '../../frames/window/shape.js';
import { undoing } from '../../measure/aspect.js';
import type { Sample } from '../../measure/conditions.js';
import { layOut } from '../../measure/layout.js';
import type { Runner } from '../../measure/runner.js';
import { scopesOf } from '../../measure/scope.js';
import { innerLimitOf, type Survey, surveyPairs } from '../../measure/survey.js';
import { withDensityInView } from '../../measure/visibility.js';
import { STUCK, UNWEIGHTED } from '../../measure/weighting.js';
import { checkCombinations, checkScales, noiseOf, regionsOf } from './checks.js';
import { fitAspect } from './fit-aspect.js';
import { checkTypes, surveyMixture } from './mixture.js';
import type { SampleOptions } from './options.js';

export interface Prepared {
  /** The frames that were selected, with any overlap undone. Those of `sample` have their aspect corrected. */
  selected: Frames;
  sample: Sample;
  /** One for each pair term. */
  scopes: Scope[];
  /** The coordinates of the stuck particles. */
  stuck: number[][];
  aspect?: Estimate;
  aspectZ?: Estimate;
  warnings: Warning[];
  /** Where the aspect is fitted: the same again, now that these terms have been found in `sample`. */
  again?(nuisance: Energy): Promise<Prepared>;
}

/** `nuisance` is what is known to act besides u(r), in the coordinates of `frames`. Only the aspect depends on it. */
export async function prepare(
  frames: Frames,
  options: SampleOptions,
  run: Runner,
  nuisance = NO_ENERGY,
): Promise<Prepared> {
  checkCombinations(options);
  const chosen = selectCorrected(frames, options);
  const regions = regionsOf(chosen, options.excludeRegion);
  if (options.byType) checkTypes(chosen);
  const inView = withDensityInView(chosen, regions);
  const selected = options.radii ? withGaps(inView, options.byType ?? false) : inView;
  const noise = noiseOf(selected, options);
  const survey = await surveyPairs(selected, run, regions);
  const stuck = findStuck(selected, innerLimitOf(survey, false), regions);

  const sampleOf = async (factors?: number[]): Promise<{ sample: Sample; scopes: Scope[] }> => {
    const stretched = factors ? stretchFrames(selected, factors) : selected;
    const moved = factors ? regions.map((region) => stretchRegion(region, factors)) : regions;
    const pooled = factors ? await surveyPairs(stretched, run, moved) : survey;
    const mixture = options.byType ? await surveyMixture(stretched, run, moved) : undefined;
    const parts = mixture?.pairs ?? [{ view: stretched, survey: pooled }];
    // Pooled, the small particles of a mixture look like false pairs inside the core of the large ones.
    const closePairs = parts.find((part) => part.survey.closePairs)?.survey.closePairs;
    const own = mixture ? { ...pooled, closePairs, hardCore: undefined, barrier: undefined } : pooled;
    const sample = {
      frames: stretched,
      survey: own,
      mixture,
      noise,
      orders: options.orders,
      moves: options.moves,
      seed: options.seed,
      blockFrames: options.blockFrames,
      flags: await flagsOf(parts, stuck.positions, options.minDistance, run),
      regions: moved,
    };
    const exact = !noise && !(options.fitAspect && frames.dimension === 3);
    const scopes = scopesOf(sample, run, exact, options.minDistance);
    for (const scope of scopes) checkScales(sample, scope, options);
    return { sample, scopes };
  };

  const fitted = options.fitAspect ? await fitAspect(sampleOf, nuisance, options.cutoff, run) : undefined;
  const { sample, scopes } = await sampleOf(fitted && undoing(fitted.logs));
  const [aspect, aspectZ] =
    fitted?.logs.map((log, k) => ({ value: Math.exp(log), error: Math.exp(log) * fitted.errors[k] })) ?? [];
  const warnings = [
    ...selected.warnings,
    ...sampleWarnings(selected, { noise: options.noise, stuck, aspectFitted: fitted !== undefined }),
    stuck.warning,
    closePairsWarning(sample, scopes[0].minDistance),
    boundPairsWarning(sample),
    regionWarning(selected, regions),
    options.fitAspect && !fitted ? NO_ASPECT : undefined,
  ].filter(
    (warning): warning is Warning => warning !== undefined && !(options.byType && warning.code === 'several-types'),
  );
  return {
    selected,
    sample: { ...sample, depthError: fitted?.errors[1] },
    scopes,
    stuck: stuck.sites,
    aspect,
    aspectZ,
    warnings,
    ...(options.fitAspect && {
      again(found) {
        const undone = undoing(fitted?.logs.map((log) => -log) ?? [0, 0]);
        return prepare(frames, options, run, stretchedEnergy(found, undone));
      },
    }),
  };
}

const NO_ASPECT: Warning = {
  code: 'aspect-undetermined',
  message:
    'The aspect could not be fitted, because the data show too little interaction or an axis is far out of scale. The axes are left as they are. Check --pixel-size.',
};

async function flagsOf(
  parts: { view: Frames; survey: Survey }[],
  stuck: Uint32Array,
  minDistance: number | undefined,
  run: Runner,
): Promise<Uint8Array | undefined> {
  if (stuck.length === 0 && parts.every(({ survey }) => !survey.closePairs)) return undefined;
  const flags = allocate(Uint8Array, positionCount(parts[0].view));
  for (const position of stuck) flags[position] = STUCK;
  for (const { view: frames, survey } of parts) {
    if (!survey.closePairs) continue;
    // Pairs that the user wants measured are not suspects.
    const radius = Math.min(survey.closePairs.distance, minDistance ?? Infinity);
    const layout = layOut(frames, { slices: 32, cells: 32, reach: radius });
    const pass = { work: { flags }, frames, layout, weighting: UNWEIGHTED, radius };
    await run('Finding close pairs', { kernel: 'flagClosePairs', ...pass });
  }
  return flags;
}
