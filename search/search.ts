/** The search: from a pilot on a subset to the model on all the data, with the range chosen along the way. */
import { coefficientsOf } from '../models/basis.js';
import { type Family, type Model, pairForm } from '../models/model.js';
import { type Curve, evenly, withCutoff } from '../models/potential.js';
import { interpolate } from '../models/table-interpolation.js';
import { dot } from './algebra.js';
import { lossOn, type PartWeights, type WhitenedLoss } from './loss.js';
import { fadedBy, outgrown, type Pilot, sketched } from './pilot.js';
import type { Control, Loss } from './progress.js';
import { type Measure, type Request, rangeOf, type Scope } from './request.js';
import { isCorrelated, type Settled, settle } from './settle.js';
import { type Problem, type Solution, solve } from './solve.js';

export interface SearchOptions extends Control {
  model: Model;
  weights: PartWeights;
  cutoff?: number;
  smoothing?: number;
  repulsive?: boolean;
  /** Whether the model is to be fitted even if no u stands out from the noise. */
  regardless?: boolean;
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
  scope: Scope,
  first: Pilot,
  convergence: Loss[],
  options: SearchOptions,
): Promise<Outcome> {
  const { model, signal, weights } = options;
  const onStep = stepRecorder(convergence, options);
  let pilot = first;
  let best: Settled = pilot;
  if (!pilot.detected && !options.regardless) return { ...best, pilot, finished: true, convergence };

  const family = model.kind === 'parametric' ? model.family(pilot.sketch) : undefined;
  const solveOn = async (request: Request, loss: WhitenedLoss, start?: number[]): Promise<Solution> => {
    const { basis } = request.terms[0];
    const families = model.kind === 'linear' ? model.families(basis) : [family as Family];
    const forms = families.map((each) => pairForm(each, basis));
    const problem = { loss, start, onStep, smoothing: options.smoothing, repulsive: options.repulsive };
    best = { request, solution: await solve({ ...problem, forms: [await bestOf(forms, loss)] }) };
    return best.solution;
  };
  if (family) await solveOn(pilot.request, pilot.solution.problem.loss);
  try {
    for (let again = true; again; ) {
      const curve = family?.curve(best.solution.theta);
      await settle(await requestFor(pilot, scope, curve, options.cutoff), async (request) =>
        solveOn(request, lossOn(await measure(request), weights), best.solution.theta),
      );
      // All the data may show a tail that the pilot's subset could not.
      const shapeless = best.solution.problem.forms[0].prior !== undefined && options.cutoff === undefined;
      if (shapeless) pilot = sketched(best, scope);
      again = shapeless && outgrown(pilot);
    }
  } catch (error) {
    if (signal?.aborted) return { ...best, pilot, finished: false, convergence };
    throw error;
  }
  return { ...best, pilot, finished: true, convergence };
}

/** The pass over all the data, for a parametric curve or else for the pilot's. Its features cover all that the pilot saw. */
export async function requestFor(pilot: Pilot, scope: Scope, curve?: Curve, fixedCutoff?: number): Promise<Request> {
  const { r, u, error } = pilot.sketch;
  const cutoff = fixedCutoff ?? (curve ? fadedBy(curve.energy, scope.negligibleEnergy, scope) : pilot.range);
  // A parametric fit gains from features that go as far again, since they tie u to the level at which g(r) settles.
  const free = Math.max(pilot.range, curve ? Math.min(2 * cutoff - scope.minDistance, scope.longestRange) : 0);
  const { term } = await scope.termFor({
    minDistance: curve && scope.innermost(curve.energy),
    ...rangeOf(cutoff, free),
  });
  const { energy } = withCutoff(curve ?? pilot.solution.potential, cutoff);
  const sizes = u.map((value, i) => Math.abs(value) + error[i]);
  const bound = (at: number): number =>
    curve ? Math.abs(curve.energy(at)) : interpolate(r, sizes, Math.min(at, r[r.length - 1]));
  return {
    terms: [term],
    coefficients: coefficientsOf(term.basis, energy),
    margin: scope.marginFor(bound, cutoff),
    correlated: isCorrelated(pilot.solution),
  };
}

/** The form that fits best. They come in order of range, and of two that fit alike the longer assumes less. */
async function bestOf(forms: Problem['forms'][0][], loss: WhitenedLoss): Promise<Problem['forms'][0]> {
  let best = { form: forms[0], loss: Infinity };
  for (const [k, form] of forms.length > 1 ? forms.entries() : []) {
    const { residuals } = await solve({ loss, forms: [form] });
    const own = dot(residuals, residuals) - (3 * k) / forms.length;
    if (own < best.loss) best = { form, loss: own };
  }
  return best.form;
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
