/** The numbers of an answer, for each pair term. */
import { interpolate } from '../../../models/table-interpolation.js';
import { pairsOf } from '../../../models/term.js';
import { jumpsOf, parametersOf, reservationsOf, wellOf } from '../../../search/estimates.js';
import type { Sketched } from '../../../search/pilot.js';
import { partsOf, type Solution } from '../../../search/solve.js';
import { bandOf, covarianceOf } from '../../../search/uncertainty.js';
import { seenBy } from '../../measure/weights.js';
import type { FitResult } from '../result.js';
import type { Prepared } from '../sample/prepare.js';
import type { Answer, Estimation } from './estimate.js';

export interface Figures {
  answer: Answer;
  figures: Pick<FitResult, 'parameters' | 'covariance' | 'potential' | 'well' | 'jumps' | 'uncorrected'>;
  /** The reasons why they say too little, even if they pass their tests. */
  reservations: string[];
}

export function figuresOf(
  { sample }: Prepared,
  { pilot, request, uncorrected, shapeless }: Estimation,
  whole: Answer,
): Figures[] {
  const before = uncorrected && answersOf(uncorrected);
  const free = shapeless && answersOf(shapeless);
  const terms = pairsOf(request);
  return answersOf(whole).map((answer, n) => {
    const { solution, covariance } = answer;
    const named = parametersOf(solution, covariance);
    const band = bandOf(solution, covariance);
    const unseen = solution.problem.forms[0].family.kind === 'linear' ? unseenTail(pilot.pairs[n], solution) : 0;
    const potential = { ...band, error: band.error.map((own) => Math.hypot(own, unseen)) };
    const well = wellOf(solution, covariance, potential);
    if (well && free && !attracts(free[n], well.distance.value)) well.assumed = true;
    const jumps = jumpsOf(solution, covariance);
    const figures = {
      ...named,
      potential,
      ...(jumps.length > 0 && { jumps }),
      ...(well && { well }),
      ...(before && {
        uncorrected: {
          parameters: parametersOf(before[n].solution, before[n].covariance).parameters,
          u: potential.r.map((at) => before[n].solution.potential.energy(at) + 0),
        },
      }),
    };
    const core = seenBy(sample, terms[n].term.types).survey.hardCore !== undefined;
    return { answer, figures, reservations: reservationsOf(withOwnConditions(solution, n), named, potential, core) };
  });
}

/** The model has named the place, so two errors are enough. */
function attracts({ solution, covariance }: Answer, distance: number): boolean {
  const { u, error } = bandOf(solution, covariance, [distance]);
  return u[0] < -2 * error[0];
}

function answersOf(whole: Answer): Answer[] {
  const parts = partsOf(whole.solution);
  return parts.length === 1 ? [whole] : parts.map((solution) => ({ solution, covariance: covarianceOf(solution) }));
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
