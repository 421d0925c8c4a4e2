import { seenCurve } from '../../../models/model.js';
import { evenly, type Potential, withCutoff } from '../../../models/potential.js';
import { STEP_WIDTH } from '../../../models/steps.js';
import { joinTables } from '../../../search/join-tables.js';
import { EVEN_WEIGHTS, lossOn } from '../../../search/loss.js';
import type { Band } from '../../../search/uncertainty.js';
import type { Warning } from '../../base/errors.js';
import { InputError } from '../../base/errors.js';
import { mergeWarnings } from '../../base/merge-warnings.js';
import { rounded } from '../../base/numbers.js';
import { lengthText } from '../../base/units.js';
import type { Frames } from '../../frames/frames.js';
import { rangeOf } from '../../measure/request.js';
import type { PairSample, Sample } from '../../measure/sample.js';
import type { Context } from '../context.js';
import type { ModelCorrection } from '../correct/model-correction.js';
import type { GivenPotential } from '../given-potential/resolve.js';
import type { Plan } from '../plan/plan.js';
import { measureSamples, requestsAfter } from '../plan/requests.js';
import type { SampleOptions } from '../sample/options.js';
import { pairNamed, pairText, typeNamesOf } from '../terms/pairs.js';
import { explainedBy } from './corrected-model.js';
import type { Estimation } from './estimation.js';
import { heldAt } from './estimation.js';

/** The given potential for each pair term, and the distance from which it is tested. Refuses one that does not suit the data. */
export function givenPairs(sample: Sample, whole: GivenPotential, options: SampleOptions): HeldPair[] {
  return sample.pairs.map((pair) => {
    const own = givenFor(
      whole,
      pair.types?.map((type) => sample.frames.typeNames?.[type] ?? ''),
    );
    const minDistance = options.minDistance ?? Math.max(pair.limits.minDistance, own.range[0]);
    checkRange(pair, own, minDistance);
    return { ...own, minDistance };
  });
}

export type HeldPair = GivenPotential & { minDistance: number };

/**
 * The third stage of `check`, with nothing left to fit. The conditions reach as far as the data show any interaction,
 * even if the potential ends sooner. Below its range it is only a continuation, and is not tested.
 */
export async function holdPotential(
  plan: Plan,
  held: HeldPair[],
  { run }: Context,
  correction?: ModelCorrection,
): Promise<Estimation> {
  const seen = held.map((each) =>
    correction ? seenThrough(correction, each, plan.samples[0].sample) : each.potential,
  );
  const asked = held.map(({ jumps, minDistance }, n) => ({
    range: rangeOf(minDistance, seen[n].cutoff, plan.pilot.pairs[n].range),
    energy: seen[n].energy,
    jumps: jumps?.map(({ distance: { value, error } }) => ({ distance: value, gap: STEP_WIDTH * value + 3 * error })),
  }));
  const requests = await requestsAfter(plan, asked, run);
  const tables = await measureSamples(plan.samples, requests, run);
  const loss = lossOn(joinTables(tables), { ...EVEN_WEIGHTS, moves: Number(plan.options.moves !== 0) });
  const pairs = held.map(({ potential, parameters, jumps, minDistance, wall = 0 }, n) => ({
    potential: seen[n],
    figures: {
      potential: curveOf(potential, correction ? Math.max(wall, minDistance) : minDistance),
      parameters,
      ...(jumps && { jumps }),
    },
    reservations: [],
  }));
  const warnings = mergeWarnings(
    correction?.warnings ?? [],
    ...held.flatMap((each) => [each.warnings, [cutoffWarning(each, plan.samples[0].selected)]]),
  );
  return {
    plan,
    requests,
    tables,
    ...heldAt(loss, requests[0].coefficients),
    pairs,
    finished: true,
    convergence: [],
    decisions: [],
    ...(correction && {
      corrections: [correction.record],
      explained: explainedBy(seen[0].energy, plan.samples[0].sample),
    }),
    warnings,
  };
}

/** What the positions would show of a given potential. A core that is seen to be sharp is left to the inner limit. */
function seenThrough(
  { projection, reach }: ModelCorrection,
  { potential, wall, minDistance }: HeldPair,
  { survey }: Sample,
): Potential {
  const core = survey.hardCore ? undefined : wall || undefined;
  const curve = seenCurve(potential.energy, { projection: projection(core), inner: core ?? minDistance });
  return withCutoff(curve, Math.min(potential.cutoff + reach, survey.longestCutoff));
}

/** Cutting off more than this many kT is worth a warning. */
const NOTICEABLE = 0.05;

function cutoffWarning({ energyAtCutoff, potential }: GivenPotential, frames: Frames): Warning | undefined {
  if (Math.abs(energyAtCutoff) <= NOTICEABLE) return undefined;
  const message =
    `The potential is still ${rounded(energyAtCutoff, 2)} kT at ${lengthText(potential.cutoff, frames)}, where it is switched off, ` +
    'so what is tested lacks its tail. Give a longer --cutoff, or a table that reaches farther.';
  return { code: 'short-cutoff', message };
}

/** The curve is only drawn and saved, since the tests use the potential itself. This many make a smooth line. */
const POINTS = 256;

function curveOf({ energy, force, cutoff }: Potential, minDistance: number): Band {
  const r = evenly(minDistance, cutoff, POINTS);
  return { r, u: r.map((x) => energy(x) + 0), error: r.map(() => 0), force: r.map((x) => force(x) + 0) };
}

/** A single u(r) holds for every pair of types. */
function givenFor(whole: GivenPotential, types: string[] | undefined): GivenPotential {
  if (!whole.pairs || !types) return whole;
  const pair = pairNamed(whole.pairs, types);
  if (pair?.given) return pair.given;
  const known = typeNamesOf(whole).map((name) => `"${name}"`);
  throw new InputError(
    `--potential: the data have pairs of ${pairText({ types })}, for which the result has no u(r). ` +
      (pair
        ? 'They were too few in its own data: fit these with --by-type instead.'
        : `Its types are ${known.join(', ')}: give the data the same names.`),
  );
}

function checkRange(
  { frames, survey, limits }: PairSample,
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
  if (knownFrom > 2 * Math.max(survey.contact, limits.minDistance)) {
    throw new InputError(
      `The potential starts at ${text(knownFrom)}, but pairs begin at ${text(limits.minDistance)}. Check that both are in one unit, and have the same --pixel-size.`,
    );
  }
}
