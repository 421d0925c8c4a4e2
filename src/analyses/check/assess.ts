import { coefficientsOf } from '../../../models/basis.js';
import { evenly, type Potential } from '../../../models/potential.js';
import { STEP_WIDTH } from '../../../models/steps.js';
import { pairsOf } from '../../../models/term.js';
import { valuesOf } from '../../../search/conditions.js';
import { EVEN_WEIGHTS, lossOn } from '../../../search/loss.js';
import { together } from '../../../search/pilot.js';
import { type Request, rangeOf, type Scope } from '../../../search/request.js';
import { isCorrelated } from '../../../search/settle.js';
import type { Band } from '../../../search/uncertainty.js';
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
import { mixtureResult, pairNamed, pairText, typeNamesOf } from '../terms/pairs.js';

export interface Assessment extends Findings {
  /** The frames that were selected, with their aspect corrected. */
  frames: Frames;
  /** For each pair term, the potential and its curve over the range that was tested. */
  tested: { given: GivenPotential; curve: Band }[];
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
    const own = givenFor(
      given,
      types?.map((type) => sample.frames.typeNames?.[type] ?? ''),
    );
    const minDistance = options.minDistance ?? Math.max(scope.minDistance, own.range[0]);
    checkRange(seenBy(sample, types), scope, own, minDistance);
    return { ...own, types, minDistance };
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
  const hypothesis = { ...loss, values: valuesOf(loss.table) };
  const { report, ...rest } = await findingsOf(explored, { pairs, request, loss, hypothesis }, run);
  const tested = pairs.map((each, n) => ({
    given: each,
    curve: curveOf(each.potential, pairsOf(request)[n].term.basis.knots[0]),
  }));
  const figures = tested.map(({ given: { parameters, jumps }, curve }) => ({
    potential: curve,
    parameters,
    ...(jumps && { jumps }),
  }));
  const mixture = sample.mixture && mixtureResult(sample, sample.mixture, figures, report.verdict);
  return {
    ...rest,
    report: {
      ...report,
      ...mixture?.fields,
      settings: { ...settingsOf(options), ...report.settings },
      warnings: [...report.warnings, ...(mixture?.warnings ?? [])],
    },
    frames: sample.frames,
    tested,
  };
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
