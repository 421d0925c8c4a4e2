/** The passes that fit some pair terms to every sample of a plan, and one step of Newton's method on them. */

import type { Basis, Break } from '../../../models/basis.js';
import { coefficientsOf } from '../../../models/basis.js';
import { withCutoff } from '../../../models/potential.js';
import { interpolate } from '../../../models/table-interpolation.js';
import type { Energy, PairTerm } from '../../../models/term.js';
import type { ConditionTable } from '../../../search/conditions.js';
import { joinTables } from '../../../search/join-tables.js';
import { isCorrelated } from '../../../search/loss.js';
import { dampedStep, linearisationError } from '../../../search/newton.js';
import type { Solution } from '../../../search/solve.js';
import { correctedConditions, withNuisance } from '../../measure/corrected.js';
import { commonLimits, marginFor } from '../../measure/limits.js';
import { histogramOf, pairsUnder, pairTermOf } from '../../measure/pair-term.js';
import type { Range, Request } from '../../measure/request.js';
import { rangeOf } from '../../measure/request.js';
import type { Runner } from '../../measure/runner.js';
import type { Fit, Plan, PlannedSample } from './plan.js';

export interface PairRequest {
  range: Range;
  /** Where to linearise, if not at the potential of mean force. */
  energy?(r: number): number;
  /** The most that |u| can be. Without it, the margin is the whole cutoff. */
  bound?(r: number): number;
  jumps?: Break[];
}

export function limitsFor(samples: PlannedSample[], n: number): ReturnType<typeof commonLimits> {
  return commonLimits(samples.map(({ sample }) => sample.pairs[n]));
}

/** A full pass for each sample. They share the knots of the one that says the most about each term. */
export async function requestsFor(samples: PlannedSample[], pairs: PairRequest[], run: Runner): Promise<Request[]> {
  const [shared, coefficients]: [PairTerm[], number[]] = [[], []];
  for (const [n, { range, energy, jumps }] of pairs.entries()) {
    const [richest] = samples.toSorted(
      (a, b) => limitsFor([a], n).negligibleEnergy - limitsFor([b], n).negligibleEnergy,
    );
    const { term, meanForce } = await pairTermOf(richest.sample, n, range, run, jumps);
    shared.push(term);
    coefficients.push(...coefficientsOf(term.basis, energy ?? meanForce));
  }
  const requests: Request[] = [];
  for (const { sample, leastMargin } of samples) {
    const terms = [];
    for (const [n, term] of shared.entries())
      terms.push({ ...term, pairs: pairsUnder(term.basis, await histogramOf(sample, n, pairs[n].range.reach, run)) });
    // The bias that unseen neighbours leave adds up over the samples, while the noise grows as the root of their number.
    const margins = pairs.map(({ bound, range: { cutoff } }, n) =>
      bound ? marginFor(sample, n, (r) => Math.sqrt(samples.length) * bound(r), cutoff) : cutoff,
    );
    requests.push({
      terms: terms as Request['terms'],
      coefficients,
      pass: { kind: 'full' },
      margin: Math.min(Math.max(leastMargin, ...margins), sample.survey.widestMargin),
    });
  }
  return requests;
}

/** The same, in the cells that the pilot found each sample to need. */
export async function requestsAfter({ samples, pilot }: Plan, pairs: PairRequest[], run: Runner): Promise<Request[]> {
  const requests = await requestsFor(samples, pairs, run);
  return requests.map((request, s) => ({ ...request, correlated: pilot.next[s].correlated }));
}

/** Pair term `n` as the pilot has it. Its features cover all that the pilot saw, or only up to `longest`. */
export function sketchRequest({ samples, pilot, options }: Plan, n: number, longest = Infinity): PairRequest {
  const {
    sketch: { r, u, error },
    range,
    potential,
  } = pilot.pairs[n];
  const reach = Math.min(range, longest);
  const { cutoff = reach } = options;
  const sizes = u.map((value, i) => Math.abs(value) + error[i]);
  return {
    range: rangeOf(limitsFor(samples, n).minDistance, cutoff, reach),
    energy: withCutoff(potential, cutoff).energy,
    bound: (at) => interpolate(r, sizes, Math.min(at, r[r.length - 1])),
  };
}

export async function measureSamples(
  samples: PlannedSample[],
  requests: Request[],
  run: Runner,
): Promise<ConditionTable[]> {
  const tables = [];
  for (const [s, { sample, nuisance }] of samples.entries())
    tables.push(await withNuisance(requests[s], nuisance, (request) => correctedConditions(sample, request, run)));
  return tables;
}

/** Measures the conditions, and solves their sum. */
export async function newtonStep(
  samples: PlannedSample[],
  requests: Request[],
  solveOn: (table: ConditionTable, bases: Basis[]) => Promise<Solution>,
  run: Runner,
): Promise<Fit> {
  const tables = await measureSamples(samples, requests, run);
  const solution = await solveOn(joinTables(tables), basesOf(requests[0]));
  const next = requests.map((request, s) => ({
    ...request,
    coefficients: dampedStep(solution),
    correlated: request.correlated || isCorrelated(tables[s]),
  }));
  // Error bars need a pass whose cells suit correlated frames.
  const unsuited = next.some(
    ({ pass, correlated }, s) =>
      pass.kind === 'full' && correlated && !requests[s].correlated && !tables[s].mostBatches,
  );
  return { requests, tables, solution, next, error: unsuited ? Infinity : linearisationError(solution) };
}

export function basesOf({ terms }: Pick<Energy, 'terms'>): Basis[] {
  return terms.flatMap((term) => (term.kind === 'pair' ? [term.basis] : []));
}
