/** The tests of terms that are not in the energy. Each is against u(r) of any shape, so none depends on the model. */

import { splineOf } from '../../../models/basis.js';
import { energyOf, pairsOf, type Term } from '../../../models/term.js';
import { angularTerm } from '../../../models/terms/angular.js';
import type { Request } from '../../../search/request.js';
import { type Score, scoreOf } from '../../../search/score-test.js';
import { type Finding, SIGNIFICANCE, type TestName } from '../../../search/tests.js';
import { summariseRadii } from '../../frames/build/radii.js';
import { typePairs, typeShares } from '../../frames/labels.js';
import type { Sample } from '../../measure/conditions.js';
import { coarseBasis, triplets } from '../../measure/further-terms.js';
import type { Runner } from '../../measure/runner.js';
import { furtherOf, type Look, lookerOf, TOLERANCE } from './looks.js';

/** Types are tested in this many of their pairs, after the commonest. */
const TESTED_PAIRS = 5;

/** The terms to test: all that the sample could have and the request does not fit. */
export function omittedTerms(sample: Sample, terms: Request['terms']): Term[] {
  const { frames, mixture } = sample;
  const bases = terms.flatMap((term) => (term.kind === 'pair' ? [term.basis] : []));
  const basis = coarseBasis(bases);
  const pairs = (mixture ? [] : typePairs(typeShares(frames)))
    .sort((a, b) => b.share - a.share)
    .slice(1, 1 + TESTED_PAIRS)
    .map(({ types }) => types);
  const sizes = frames.radii && !frames.gaps ? summariseRadii(frames.radii) : undefined;
  const all: (Term | false | undefined)[] = [
    angularTerm(basis, frames.dimension),
    // Far enough for a particle between two others, which shields them or hides one.
    triplets(sample, basis.knots[0], 2.5, 9),
    pairs.length > 0 && { kind: 'types', size: pairs.length * basis.size, basis, pairs },
    sizes && { kind: 'radii', size: basis.size, basis, mean: sizes.mean, spread: sizes.spread },
  ];
  return all.filter((term): term is Term => !!term && !terms.some(({ kind }) => kind === term.kind));
}

/** The tests that fitting has taken the place of. */
export function fittedTerms({ frames, mixture }: Sample, terms: Term[]): Finding[] {
  const names = [...terms.map(({ kind }) => kind), mixture && 'types', frames.gaps && 'radii'];
  return (['angular', 'triplet', 'types', 'radii'] as const)
    .filter((name) => names.includes(name))
    .map((name) => ({ name, pValue: null, fitted: true }));
}

/** A p-value between these is neither reassuring nor plain, and the tests are then made again with so many times the effort. */
const IN_DOUBT = { from: 1e-6, to: 0.02, effort: 4 };

/** The tests of the omitted terms of a look that made no corrections. One that may fail is also fitted, to see how far that moves u(r). */
export async function testOmitted(sample: Sample, first: Look, run: Runner): Promise<Finding[]> {
  const { omitted, fitted } = first;
  const further = furtherOf(fitted);
  const scoresOf = (look: Look): (Score | undefined)[] => omitted.map((term) => scoreOf(look, term, look.inefficiency));
  let scores = scoresOf(first);
  const least = (): number => Math.min(...scores.map((score) => score?.pValue ?? 1));
  let base = fitted;
  if (least() < IN_DOUBT.to && (sample.noise || sample.depthError || first.decrement > TOLERANCE.failing)) {
    const corrected = await lookerOf(sample, run)(fitted, further, TOLERANCE.failing, omitted);
    [base, scores] = [corrected.fitted, scoresOf(corrected)];
  }
  if (least() > IN_DOUBT.from && least() < IN_DOUBT.to)
    scores = scoresOf(await lookerOf(sample, run, IN_DOUBT)(base, further, TOLERANCE.failing, omitted));
  const findings = omitted.map((term, k) =>
    findingOf(term.kind as TestName, scores[k], `too few ${term.kind === 'triplet' ? 'triangles' : 'pairs'}`),
  );
  // Whatever else fails also distorts triangles, and is then the thing to fit.
  const failing = findings.filter(mayFail);
  for (const finding of failing.filter(({ name }) => name !== 'triplet' || failing.length === 1)) {
    const withTerm = await lookerOf(sample, run)(
      base,
      [...further, omitted[findings.indexOf(finding)]],
      TOLERANCE.shift,
    );
    finding.shift = shiftBetween(base, withTerm.fitted);
  }
  return findings;
}

/** The tests beside the conditions have at most half of the chance of a false alarm. */
export function mayFail({ pValue }: Finding): boolean {
  return pValue !== null && pValue < SIGNIFICANCE / 2;
}

/** A test that could not notice this many kT has no power worth the name. */
const WEAKEST = 0.25;

/** Below this p-value a test has shown its power. */
const PLAIN = 1e-3;

/** `lacking` says what the data lack if there is no score, or only a weak one. */
export function findingOf(name: TestName, score: Score | undefined, lacking: string): Finding {
  if (!score) return { name, pValue: null, note: lacking };
  const { pValue, detects, size } = score;
  if (detects > WEAKEST && pValue > PLAIN) return { name, pValue: null, note: lacking, detects };
  return { name, pValue, detects, size };
}

/** u(r) is well measured where g is above this, and a spline has this many pairs. */
const WELL_SEEN = { g: 0.5, pairs: 200 };

/** The largest change in u(r) between two fits, where it is well measured. With types, it is that of any of their pairs. */
export function shiftBetween(before: Request, after: Request): number {
  const contrast = after.terms.find((term) => term.kind === 'types');
  const own = contrast ? energyOf([contrast], after).coefficients : [];
  const offsets =
    contrast?.pairs.map(
      (_, n) => splineOf(contrast.basis, own.slice(n * contrast.basis.size, (n + 1) * contrast.basis.size)).energy,
    ) ?? [];
  const fitted = pairsOf(after);
  const changes = pairsOf(before).flatMap(({ term: { basis, pairs, g }, potential }, n) =>
    basis.nodes
      .filter((_, k) => pairs[k] > WELL_SEEN.pairs && g[k] > WELL_SEEN.g)
      .flatMap((r) =>
        [0, ...offsets.map((offset) => offset(r))].map(
          (by) => fitted[n].potential.energy(r) + by - potential.energy(r),
        ),
      ),
  );
  return Math.max(0, ...changes.map(Math.abs));
}
