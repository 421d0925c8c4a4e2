/** The first stage: corrects the positions, surveys their pairs, and finds what cannot be trusted. */

import type { Warning } from '../../base/errors.js';
import { regionWarning } from '../../diagnose/fit-warnings.js';
import { findLostParticles } from '../../diagnose/lost-particles.js';
import { sampleWarnings } from '../../diagnose/sample-warnings.js';
import type { StuckParticles } from '../../diagnose/stuck-particles.js';
import { findStuck } from '../../diagnose/stuck-particles.js';
import type { Frames } from '../../frames/frames.js';
import { refuseLine } from '../../frames/window/narrow.js';
import type { Region } from '../../frames/window/shape.js';
import type { Sample } from '../../measure/sample.js';
import { innerLimitOf, surveyPairs } from '../../measure/survey.js';
import { type Motion, motionOf } from '../../tracks/motion.js';
import type { NoTracks } from '../../tracks/tracks.js';
import type { Context } from '../context.js';
import { checkCombinations, regionsOf } from '../sample/checks.js';
import type { SampleOptions } from '../sample/options.js';
import { OF_POSITIONS, OF_SUMS } from './corrections.js';
import { checkTypes, sampleOf } from './survey-sample.js';

export interface Positions {
  /** The frames that were selected and corrected, and the regions that are left out of them. */
  selected: Frames;
  regions: Region[];
  stuck: StuckParticles;
  /** What the tracks show, or why there are none. */
  camera: Motion | NoTracks;
  /** The same, ready to be summed. If the plan fits the aspect, these are rescaled and `selected` are not. */
  sample: Sample;
  warnings: Warning[];
  /** Why no u(r) from these positions can be called consistent. */
  reservations: string[];
}

export async function correctPositions(
  frames: Frames,
  options: SampleOptions & { diameter?: number },
  { run, onProgress }: Context,
): Promise<Positions> {
  checkCombinations(options);
  refuseLine(frames);
  const selected = OF_POSITIONS.reduce((before, correct) => correct(before, options), frames);
  if (options.byType) checkTypes(selected);
  const regions = regionsOf(selected, options.excludeRegion);
  const pairs = await surveyPairs(selected, run, regions);
  const lost = findLostParticles(selected, pairs, options.diameter);
  const survey = { ...pairs, locatorLimit: lost.locatorLimit };
  const stuck = findStuck(selected, innerLimitOf(survey, false), regions);
  const camera = motionOf(selected, stuck.positions);
  const estimated = OF_SUMS.flatMap((estimate) => estimate(selected, options, { survey, stuck, camera }) ?? []);
  const corrections = estimated.filter(({ passes }) => passes.length > 0);
  const sample = await sampleOf({ frames: selected, regions, survey, corrections }, stuck, options, run);
  const warnings = [
    ...lost.warnings,
    ...selected.warnings,
    ...estimated.flatMap(({ warning }) => warning ?? []),
    ...sampleWarnings(selected, { aspectFitted: options.fitAspect }),
    ...[stuck.warning, regionWarning(selected, regions)].filter((warning) => warning !== undefined),
  ].filter(({ code }) => !(options.byType && code === 'several-types'));
  for (const warning of warnings) onProgress?.({ type: 'warning', warning });
  const reservations = [...lost.reservations, ...estimated.flatMap(({ reservation }) => reservation ?? [])];
  return { selected, regions, stuck, camera, sample, warnings, reservations };
}
