import type { Potential } from '../../../models/potential.js';
import { totalsOf } from '../../../search/conditions.js';
import { freezeLoss } from '../../../search/loss.js';
import { runPilot } from '../../../search/pilot.js';
import { cutoffFor, isCorrelated, reachFor } from '../../../search/range.js';
import { InputError } from '../../base/errors.js';
import { lengthText } from '../../base/units.js';
import type { Frames } from '../../frames/frames.js';
import { measureConditions } from '../../measure/conditions.js';
import { correctedConditions } from '../../measure/corrected.js';
import type { Runner } from '../../measure/runner.js';
import { type Findings, findingsOf, settingsOf, verdictWeights } from '../sample/findings.js';
import type { SampleOptions } from '../sample/options.js';
import { prepare } from '../sample/prepare.js';

export interface Assessment extends Findings {
  /** The frames that were selected, with their aspect corrected. */
  frames: Frames;
}

/**
 * Judges a fixed potential by the conditions of the fit. They reach as far as the data show any interaction, even if
 * the potential ends sooner. `knownFrom` is the distance below which it is only a continuation, and is not tested.
 */
export async function assess(
  frames: Frames,
  potential: Potential,
  options: SampleOptions,
  run: Runner,
  knownFrom = 0,
): Promise<Assessment> {
  const prepared = await prepare(frames, options, run);
  const { sample, scope } = prepared;
  const { cutoff } = potential;
  const minDistance = options.minDistance ?? Math.max(scope.minDistance(1), knownFrom);
  const text = (length: number): string => lengthText(length, frames);
  if (cutoff > sample.survey.longestCutoff) {
    throw new InputError(
      `The potential reaches ${text(cutoff)}, more than half of the window. Give a --cutoff below ${text(sample.survey.longestCutoff)}.`,
    );
  }
  if (cutoff < 1.05 * minDistance) {
    throw new InputError(
      `The potential ends at ${text(cutoff)}, but pairs begin at ${text(minDistance)}. Check that both are in one unit, or add --pixel-size.`,
    );
  }
  if (knownFrom > 2 * Math.max(sample.survey.contact, scope.minDistance(1))) {
    throw new InputError(
      `The potential starts at ${text(knownFrom)}, but pairs begin at ${text(scope.minDistance(1))}. Check that both are in one unit, and have the same --pixel-size.`,
    );
  }
  const pilot = await runPilot((request) => measureConditions(sample, request, run), scope);
  const reach = Math.max(reachFor(cutoff, scope), cutoffFor(pilot, scope));
  const request = { minDistance, cutoff, reach, frozen: potential, correlated: isCorrelated(pilot.solution) };
  const table = await correctedConditions(sample, request, run);
  const totals = totalsOf(table);
  const force = table.nodes.map(potential.force);
  const trial = { loss: freezeLoss(table, totals, force, verdictWeights(prepared)), totals, force, fitted: 0 };
  const { report, ...rest } = await findingsOf(prepared, { potential, request, table, trial }, run);
  return {
    ...rest,
    report: { ...report, settings: { ...settingsOf(options), ...report.settings } },
    frames: sample.frames,
  };
}
