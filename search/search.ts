/** The search: from a pilot on a subset to the model on all the data, with the range chosen along the way. */

import { coefficientsOf } from '../models/basis.js';
import { type Family, type Model, type PairForm, pairForm } from '../models/model.js';
import { type Curve, evenly, withCutoff } from '../models/potential.js';
import { interpolate } from '../models/table-interpolation.js';
import { pairsOf } from '../models/term.js';
import { dot } from './algebra.js';
import { lossOn, type PartWeights, type WhitenedLoss } from './loss.js';
import { fadedBy, outgrown, type Pilot, type Sketched, sketched, together } from './pilot.js';
import type { Control, Loss } from './progress.js';
import { type Measure, type Request, rangeOf, type Scope } from './request.js';
import { isCorrelated, type Settled, settle } from './settle.js';
import { type Problem, partsOf, type Solution, solve } from './solve.js';

export interface SearchOptions extends Control {
  model: Model;
  weights: PartWeights;
  cutoff?: number;
  smoothing?: number;
  repulsive?: boolean;
  /** Whether the model is to be fitted even if no u stands out from the noise. */
  regardless?: boolean;
  /** Where corrections will move u(r) from the pilot's, the share of the data on which to find out how far. */
  rehearsalShare?: number;
}

export interface Outcome extends Settled {
  /** The latest look with no model. Unless it detected something or the fit went ahead regardless, nothing else was fitted. */
  pilot: Pilot;
  finished: boolean;
  convergence: Loss[];
}

/** `convergence` has the steps so far, and gets the search's own. */
export async function search(
  measure: Measure,
  scopes: Scope[],
  first: Pilot,
  convergence: Loss[],
  options: SearchOptions,
): Promise<Outcome> {
  const { model, signal, weights, smoothing, repulsive } = options;
  const onStep = stepRecorder(convergence, options);
  let pilot = first;
  let best: Settled = pilot;
  if (!pilot.detected && !options.regardless) return { ...best, pilot, finished: true, convergence };

  const types = pairsOf(pilot.request).flatMap(({ term }) => (term.types ? [term.types] : []));
  const families =
    model.kind === 'parametric' ? pilot.pairs.map(({ sketch }, n) => model.family(sketch, types[n])) : undefined;
  const ties = model.kind === 'parametric' && families && types.length > 1 ? model.ties?.(families, types) : undefined;
  const solveOn = async (request: Request, loss: WhitenedLoss, start?: number[]): Promise<Solution> => {
    const choices = pairsOf(request).map(({ term: { basis } }, n) =>
      (model.kind === 'linear' ? model.families(basis) : [families?.[n] as Family]).map((each) =>
        pairForm(each, basis),
      ),
    );
    const forms = await bestOf(choices, loss);
    best = { request, solution: await solve({ loss, forms, ties, start, onStep, smoothing, repulsive }) };
    return best.solution;
  };
  if (families) await solveOn(pilot.request, pilot.solution.problem.loss);
  const step = async (request: Request): Promise<Solution> =>
    solveOn(request, lossOn(await measure(request), weights), best.solution.theta);
  try {
    for (let again = true; again; ) {
      const curves = families && partsOf(best.solution).map(({ theta }, n) => families[n].curve(theta));
      const request = await requestFor(pilot, scopes, options.cutoff, curves);
      const { rehearsalShare: pilotShare } = options;
      const { coefficients } = pilotShare ? await step({ ...request, pilotShare, rehearsal: true }) : request;
      await settle({ ...request, coefficients }, step);
      // All the data may show a tail that the pilot's subset could not.
      const shapeless = best.solution.problem.forms[0].prior !== undefined && options.cutoff === undefined;
      if (shapeless) pilot = sketched(best, scopes);
      again = shapeless && outgrown(pilot);
    }
  } catch (error) {
    if (signal?.aborted) return { ...best, pilot, finished: false, convergence };
    throw error;
  }
  return { ...best, pilot, finished: true, convergence };
}

/** The pass over all the data, for parametric curves or else for the pilot's. Its features cover all that the pilot saw. */
export async function requestFor(
  pilot: Pilot,
  scopes: Scope[],
  fixedCutoff?: number,
  curves?: Curve[],
): Promise<Request> {
  const requests: Request[] = [];
  for (const [n, scope] of scopes.entries())
    requests.push(await requestOf(pilot.pairs[n], scope, fixedCutoff, curves?.[n]));
  return { ...together(requests), correlated: isCorrelated(pilot.solution) };
}

/** What is cut off shifts all of u, so within the features a curve is followed down to this share of what is negligible. */
const CUT_OFF = 0.05;

async function requestOf(
  { sketch, range, potential }: Sketched,
  scope: Scope,
  fixedCutoff?: number,
  curve?: Curve,
): Promise<Request> {
  const { r, u, error } = sketch;
  const fadedTo = (share: number): number =>
    curve ? fadedBy(curve.energy, share * scope.negligibleEnergy, scope) : range;
  // A parametric fit gains from features that go as far again, since they tie u to the level at which g(r) settles.
  const twice = 2 * (fixedCutoff ?? fadedTo(1)) - scope.minDistance;
  const free = Math.max(range, curve ? Math.min(twice, scope.longestRange) : 0);
  const cutoff = fixedCutoff ?? Math.min(fadedTo(CUT_OFF), free);
  const { term } = await scope.termFor({
    minDistance: curve && scope.innermost(curve.energy),
    ...rangeOf(cutoff, free),
  });
  const { energy } = withCutoff(curve ?? potential, cutoff);
  const sizes = u.map((value, i) => Math.abs(value) + error[i]);
  const bound = (at: number): number =>
    curve ? Math.abs(curve.energy(at)) : interpolate(r, sizes, Math.min(at, r[r.length - 1]));
  return { terms: [term], coefficients: coefficientsOf(term.basis, energy), margin: scope.marginFor(bound, cutoff) };
}

/** For each term, the form that fits best. They come in order of range, and of two that fit alike the longer assumes less. */
async function bestOf(choices: PairForm[][], loss: WhitenedLoss): Promise<PairForm[]> {
  const chosen = choices.map((forms) => forms[forms.length - 1]);
  for (const [n, forms] of choices.entries()) {
    let least = Infinity;
    for (const [k, form] of forms.length > 1 ? forms.entries() : []) {
      const { residuals } = await solve({ loss, forms: chosen.with(n, form) });
      const own = dot(residuals, residuals) - (3 * k) / forms.length;
      if (own < least) [least, chosen[n]] = [own, form];
    }
  }
  return chosen;
}

export function stepRecorder(convergence: Loss[], { onProgress }: Control): Problem['onStep'] {
  return (loss, { basis, family, potential }, theta) => {
    if (!Number.isFinite(loss.total)) return;
    convergence.push(loss);
    if (!onProgress) return;
    const r = evenly(basis.knots[0], basis.cutoff, 120);
    const parameters = family.kind === 'parametric' ? family.parameters(theta) : {};
    onProgress({
      type: 'iteration',
      iteration: convergence.length,
      loss,
      potential: { r, u: r.map(potential(theta).energy) },
      parameters,
    });
  };
}
