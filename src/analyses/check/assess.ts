import { coefficientsOf } from '../../../models/basis.js';
import { STEP_WIDTH } from '../../../models/steps.js';
import { valuesOf } from '../../../search/conditions.js';
import { EVEN_WEIGHTS, lossOn } from '../../../search/loss.js';
import { together } from '../../../search/pilot.js';
import { type Request, rangeOf, type Scope } from '../../../search/request.js';
import { isCorrelated } from '../../../search/settle.js';
import { InputError } from '../../base/errors.js';
import { lengthText } from '../../base/units.js';
import type { Frames } from '../../frames/frames.js';
import { pairTerms } from '../../measure/pair-term.js';
import type { Runner } from '../../measure/runner.js';
import { type Surveyed, seenBy } from '../../measure/weights.js';
import type { GivenPotential } from '../given-potential/resolve.js';
import { explore } from '../sample/explore.js';
import { type Findings, findingsOf, settingsOf } from '../sample/findings.js';
import type { SampleOptions } from '../sample/options.js';
import { prepare } from '../sample/prepare.js';

export interface Assessment extends Findings {
  /** The frames that were selected, with their aspect corrected. */
  frames: Frames;
}

/**
 * Judges a fixed potential by the conditions of the fit. They reach as far as the data show any interaction, even if
 * the potential ends sooner. Below its range it is only a continuation, and is not tested.
 */
export async function assess(
  frames: Frames,
  given: GivenPotential,
  options: SampleOptions,
  run: Runner,
): Promise<Assessment> {
  const prepared = await prepare(frames, options, run);
  const { sample, scopes } = prepared;
  const pairs = scopes.map((scope, n) => {
    const types = sample.mixture?.pairs[n].types;
    const minDistance = options.minDistance ?? Math.max(scope.minDistance, given.range[0]);
    checkRange(seenBy(sample, types), scope, given, minDistance);
    return { ...given, types, minDistance };
  });
  const explored = await explore(prepared, { ...options, cutoff: undefined }, run);
  const requests: Request[] = [];
  for (const [n, { potential, jumps, types, minDistance }] of pairs.entries()) {
    const { cutoff } = potential;
    const breaks = jumps?.map(({ distance }) => ({
      distance: distance.value,
      gap: STEP_WIDTH * distance.value + 3 * distance.error,
    }));
    const { term } = await pairTerms(
      sample,
      minDistance,
      run,
      breaks,
      types,
    )(rangeOf(cutoff, explored.pilot.pairs[n].range));
    const margin = Math.max(
      cutoff,
      explored.scopes[n].marginFor(() => 0, cutoff),
    );
    requests.push({ terms: [term], coefficients: coefficientsOf(term.basis, potential.energy), margin });
  }
  const request = { ...together(requests), correlated: isCorrelated(explored.pilot.solution) };
  const loss = lossOn(await explored.measure(request), { ...EVEN_WEIGHTS, moves: Number(options.moves !== 0) });
  const trial = { ...loss, values: valuesOf(loss.table) };
  const { report, ...rest } = await findingsOf(explored, { pairs, request, loss, trial }, run);
  return {
    ...rest,
    report: { ...report, settings: { ...settingsOf(options), ...report.settings } },
    frames: sample.frames,
  };
}

function checkRange(
  { frames, survey }: Surveyed,
  scope: Scope,
  { potential: { cutoff }, range: [knownFrom] }: GivenPotential,
  minDistance: number,
): void {
  const text = (length: number): string => lengthText(length, frames);
  if (cutoff > survey.longestCutoff) {
    throw new InputError(
      `The potential reaches ${text(cutoff)}, more than half of the window. Give a --cutoff below ${text(survey.longestCutoff)}.`,
    );
  }
  if (cutoff < 1.05 * minDistance) {
    throw new InputError(
      `The potential ends at ${text(cutoff)}, but pairs begin at ${text(minDistance)}. Check that both are in one unit, or add --pixel-size.`,
    );
  }
  if (knownFrom > 2 * Math.max(survey.contact, scope.minDistance)) {
    throw new InputError(
      `The potential starts at ${text(knownFrom)}, but pairs begin at ${text(scope.minDistance)}. Check that both are in one unit, and have the same --pixel-size.`,
    );
  }
}
