/** The numbers of an answer, for each pair term. */

import { interpolate } from '../../../models/table-interpolation.js';
import { attractionOf } from '../../../search/attraction.js';
import { errorFactorsOf } from '../../../search/error-factors.js';
import { jumpsOf, parametersOf, reservationsOf, wellOf } from '../../../search/estimates.js';
import { JUDGE } from '../../../search/judge-constants.js';
import { lossOn } from '../../../search/loss.js';
import { solveProjected } from '../../../search/projected.js';
import { partsOf, type Solution, solve } from '../../../search/solve.js';
import { bandOf, covarianceOf, covarianceSteps, totalOf } from '../../../search/uncertainty.js';
import type { FitSettings } from '../fit/options.js';
import { splineForms } from '../plan/pilot.js';
import type { Plan, Sketched } from '../plan/plan.js';
import { limitsFor } from '../plan/requests.js';
import type { FitResult } from '../result.js';
import type { Answer, PairEstimate } from './estimation.js';

/** In kT. A spline through a pure repulsion dips below zero by less. */
const FAINT_ATTRACTION = 1e-4;

export async function pairEstimatesOf(
  { samples, pilot }: Plan,
  whole: Answer,
  settings: FitSettings,
): Promise<PairEstimate[]> {
  const { problem, theta, coefficients, shapes } = whole.solution;
  const { loss, forms } = problem;
  const { uncorrected } = loss.table;
  const before =
    uncorrected &&
    (await solveProjected({ ...problem, loss: lossOn(uncorrected, loss.weights), start: theta, onStep: undefined }));
  // Where a model has an attraction, a spline on the same conditions says whether the data show one.
  const attractive =
    shapes.length === 0 && settings.loss !== 'paper' && coefficients.some((value) => value < -FAINT_ATTRACTION);
  const free = attractive ? await solve({ loss, forms: splineForms(forms.map(({ basis }) => basis)) }) : undefined;
  return partsOf(whole.solution).map((solution, n) => {
    const steps = forms.length === 1 ? whole.steps : covarianceSteps(solution);
    const covariance = totalOf(steps);
    const [form] = solution.problem.forms;
    const { family, basis } = form;
    const named = parametersOf(solution, covariance);
    const band = bandOf(solution, covariance);
    const unseen = family.kind === 'linear' ? unseenTail(pilot.pairs[n], solution) : 0;
    const potential = { ...band, error: band.error.map((own) => Math.hypot(own, unseen)) };
    const well = wellOf(solution, covariance, potential);
    if (well && free && !attracts(partsOf(free)[n], well.distance.value)) well.assumed = true;
    // Only a curve of no assumed shape can say whether the data show a well.
    const shapeless = form.prior ? solution : well && free && partsOf(free)[n];
    const spread = shapeless && (form.prior ? covariance : covarianceOf(shapeless));
    const attraction =
      shapeless &&
      spread &&
      !settings.repulsive &&
      attractionOf(shapeless, spread, form.prior ? potential : bandOf(shapeless, spread));
    const jumps = jumpsOf(solution, covariance);
    const figures = {
      ...named,
      potential,
      errorFactors: errorFactorsOf(solution, steps, named, potential),
      ...(jumps.length > 0 && { jumps }),
      ...(well && { well }),
      ...(attraction && { attraction }),
      ...(before && { uncorrected: valuesAt(partsOf(before)[n], potential.r) }),
    };
    const hardCore = samples[0].sample.pairs[n].survey.hardCore !== undefined;
    return {
      potential: form.through ? form.seen(solution.theta) : solution.potential,
      figures,
      settings: family.kind === 'parametric' ? family.settings : family.prior && { smoothing: settings.smoothing ?? 1 },
      reservations: reservationsOf(withOwnConditions(solution, n), named, potential, hardCore),
      truncated:
        family.kind === 'parametric'
          ? Math.abs(form.whole(solution.theta)(basis.cutoff)) >
            JUDGE.truncated * limitsFor(samples, n).negligibleEnergy
          : pilot.pairs[n].visible > 0.1 * basis.knots[0] + 0.9 * basis.cutoff,
    };
  });
}

function valuesAt(solution: Solution, r: number[]): FitResult['uncorrected'] {
  const { parameters } = parametersOf(solution, covarianceOf(solution));
  return { parameters, u: r.map((at) => solution.potential.energy(at) + 0) };
}

/** The model has named the place, so two errors are enough. */
function attracts(solution: Solution, distance: number): boolean {
  const { u, error } = bandOf(solution, covarianceOf(solution), [distance]);
  return u[0] < -2 * error[0];
}

/** Only a term's own pairs feel it. */
function withOwnConditions(solution: Solution, own: number): Solution {
  const { problem } = solution;
  const conditions = problem.loss.table.conditions.filter(({ term }) => term === own);
  return {
    ...solution,
    problem: { ...problem, loss: { ...problem.loss, table: { ...problem.loss.table, conditions } } },
  };
}

/** A curve with no assumed tail is off by one too faint to be seen, and by whatever the data show where it is cut short. */
function unseenTail(
  { sketch: { r, u, error }, faint, range }: Sketched,
  { potential: { cutoff }, problem }: Solution,
): number {
  const short = cutoff < r[r.length - 1] && (cutoff < range || !problem.forms[0].prior);
  return short ? Math.hypot(faint, interpolate(r, u, cutoff), interpolate(r, error, cutoff)) : faint;
}
