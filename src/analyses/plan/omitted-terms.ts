/** The tests of terms that are not in the energy. Each is against u(r) of any shape, so none depends on the model. */

import { splineOf } from '../../../models/basis.js';
import { energyOf, pairsOf, type Term } from '../../../models/term.js';
import { angularTerm } from '../../../models/terms/angular.js';
import { JUDGE } from '../../../search/judge-constants.js';
import type { Score } from '../../../search/score-test.js';
import type { Finding, TestName } from '../../../search/tests.js';
import type { OmittedTests } from '../../budget/omitted.js';
import { summariseRadii } from '../../frames/build/radii.js';
import { typePairs, typeShares } from '../../frames/labels.js';
import { coarseBasis, fittedAngular, triplets } from '../../measure/further-terms.js';
import { PLAN } from '../../measure/plan-constants.js';
import type { Request } from '../../measure/request.js';
import type { Runner } from '../../measure/runner.js';
import type { Sample } from '../../measure/sample.js';
import { isMixture } from '../../measure/sample.js';
import type { SampleOptions } from '../sample/options.js';
import type { NullFit } from './null-fit.js';
import { fitNull, furtherOf, scoresOf } from './null-fit.js';
import { basesOf } from './requests.js';

/** Types are tested in this many of their pairs, after the commonest. */
const TESTED_PAIRS = 5;

/** The terms to test: all that the sample could have and the request does not fit. */
export function omittedTerms(sample: Sample, terms: Request['terms']): Term[] {
  const { frames } = sample;
  const basis = coarseBasis(basesOf({ terms }));
  const pairs = (isMixture(sample) ? [] : typePairs(typeShares(frames)))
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

/** The terms that the user asked for. The three-body term has the reach at which its score is largest. */
export async function askedTerms(
  sample: Sample,
  start: Request,
  { angular, threeBody, cutoff }: SampleOptions,
  run: Runner,
): Promise<Term[]> {
  const inner = Math.min(...sample.pairs.map(({ limits }) => limits.minDistance));
  const reach = cutoff ?? Math.min(sample.pairs[0].limits.longestRange, PLAN.angularReach * sample.survey.contact);
  const terms: Term[] = angular ? [fittedAngular(sample, inner, reach)] : [];
  if (!threeBody) return terms;
  const omitted = PLAN.triplets.reaches.map((contacts) => triplets(sample, inner, contacts, PLAN.triplets.neighbours));
  const fit = await fitNull(sample, start, [], { tolerance: PLAN.nullTolerance.tests, omitted }, run);
  const sizes = scoresOf(fit).map((score) => score?.size ?? 0);
  return [...terms, omitted[sizes.indexOf(Math.max(...sizes))]];
}

/** The tests that fitting has taken the place of. */
export function fittedTerms(sample: Sample, terms: Term[]): Finding[] {
  const names = [...terms.map(({ kind }) => kind), isMixture(sample) && 'types', sample.frames.gaps && 'radii'];
  return (['angular', 'triplet', 'types', 'radii'] as const)
    .filter((name) => names.includes(name))
    .map((name) => ({ name, pValue: null, fitted: true }));
}

/** The tests of the omitted terms of a fit that made no corrections. One that may fail is also fitted, to see how far that moves u(r). */
export async function testOmitted(
  sample: Sample,
  first: NullFit,
  run: Runner,
): Promise<{ findings: Finding[]; tested: OmittedTests }> {
  const { omitted } = first;
  const further = furtherOf(first.next);
  const careful = { tolerance: PLAN.nullTolerance.failing, omitted, corrected: true };
  let [last, scores] = [first, scoresOf(first)];
  const least = (): number => Math.min(...scores.map((score) => score?.pValue ?? 1));
  if (least() < PLAN.retest.to && (sample.corrections.length > 0 || first.error > careful.tolerance)) {
    last = await fitNull(sample, last.next, further, careful, run);
    scores = scoresOf(last);
  }
  const base = last.next;
  if (least() > PLAN.retest.from && least() < PLAN.retest.to) {
    last = await fitNull(sample, base, further, { ...careful, effort: PLAN.retest.effort }, run);
    scores = scoresOf(last);
  }
  const tested: OmittedTests = { energy: base, rest: last.rest, omitted, alternatives: {} };
  const findings = omitted.map((term, k) =>
    findingOf(term.kind as TestName, scores[k], `too few ${term.kind === 'triplet' ? 'triangles' : 'pairs'}`),
  );
  // Whatever else fails also distorts triangles, and is then the thing to fit.
  const failing = findings.filter(mayFail);
  for (const finding of failing.filter(({ name }) => name !== 'triplet' || failing.length === 1)) {
    const terms = [...further, omitted[findings.indexOf(finding)]];
    const alternative = await fitNull(
      sample,
      base,
      terms,
      { tolerance: PLAN.nullTolerance.shift, corrected: true },
      run,
    );
    finding.shift = shiftBetween(base, alternative.next);
    tested.alternatives[finding.name] = alternative.next;
  }
  return { findings, tested };
}

/** The tests beside the conditions have at most half of the chance of a false alarm. */
export function mayFail({ pValue }: Finding): boolean {
  return pValue !== null && pValue < JUDGE.significance / 2;
}

/** `lacking` says what the data lack if there is no score, or only a weak one. */
export function findingOf(name: TestName, score: Score | undefined, lacking: string): Finding {
  if (!score) return { name, pValue: null, note: lacking };
  const { pValue, detects, size } = score;
  if (detects > JUDGE.weakestTest && pValue > JUDGE.plainPValue) return { name, pValue: null, note: lacking, detects };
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
