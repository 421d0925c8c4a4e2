/** From an estimate and its tests to the result of `fit`. Nothing is solved here. */

import { interpolate } from '../../../models/table-interpolation.js';
import { doubtsOf, jumpsOf, parametersOf, wellOf } from '../../../search/estimates.js';
import type { Pilot } from '../../../search/pilot.js';
import type { Solution } from '../../../search/solve.js';
import { bandOf } from '../../../search/uncertainty.js';
import { nearContactWarning, shortCutoffWarning } from '../../diagnose/fit-warnings.js';
import type { FitResult } from '../result.js';
import type { Findings } from '../sample/findings.js';
import type { Prepared } from '../sample/prepare.js';
import type { Answer, Estimation } from './estimate.js';
import type { FitSettings } from './options.js';

type Figures = Pick<FitResult, 'parameters' | 'covariance' | 'potential' | 'well' | 'jumps' | 'uncorrected'>;

/** The numbers of an answer, and the reasons why they say too little even if it passes its tests. */
export function figuresOf(
  { sample }: Prepared,
  { pilot, finished, uncorrected }: Estimation,
  { solution, covariance }: Answer,
): { figures: Figures; doubts: string[] } {
  const named = parametersOf(solution, covariance);
  const band = bandOf(solution, covariance);
  const unseen = solution.problem.forms[0].family.kind === 'linear' ? unseenTail(pilot, solution) : 0;
  const potential = { ...band, error: band.error.map((own) => Math.hypot(own, unseen)) };
  const well = wellOf(solution, covariance, potential);
  const jumps = jumpsOf(solution, covariance);
  const figures = {
    ...named,
    potential,
    ...(jumps.length > 0 && { jumps }),
    ...(well && { well }),
    ...(uncorrected && {
      uncorrected: {
        parameters: parametersOf(uncorrected.solution, uncorrected.covariance).parameters,
        u: potential.r.map((at) => uncorrected.solution.potential.energy(at) + 0),
      },
    }),
  };
  const doubts = [
    ...(finished ? [] : ['The search was stopped before it finished.']),
    ...doubtsOf(solution, named, potential, sample.survey.hardCore !== undefined),
  ];
  return { figures, doubts };
}

/** A curve with no assumed tail is off by one too faint to be seen, and by whatever the data show where it is cut short. */
function unseenTail(
  { sketch: { r, u, error }, faint, range }: Pilot,
  { potential: { cutoff }, problem }: Solution,
): number {
  const short = cutoff < r[r.length - 1] && (cutoff < range || !problem.forms[0].prior);
  return short ? Math.hypot(faint, interpolate(r, u, cutoff), interpolate(r, error, cutoff)) : faint;
}

export function assemble(
  { sample, scope }: Prepared,
  { pilot, solution, finished, convergence }: Estimation,
  figures: Figures,
  { report }: Findings,
  settings: FitSettings,
): Omit<FitResult, 'model'> {
  const [{ family, basis, whole }] = solution.problem.forms;
  const truncated =
    family.kind === 'parametric'
      ? Math.abs(whole(solution.theta)(basis.cutoff)) > 15 * scope.negligibleEnergy
      : pilot.visible > 0.1 * basis.knots[0] + 0.9 * basis.cutoff;
  const warnings = [
    ...report.warnings,
    truncated ? shortCutoffWarning(basis.cutoff, sample.frames, settings.cutoff !== undefined) : undefined,
    figures.well && nearContactWarning(sample, figures.well.distance.value, settings.overlap !== undefined),
  ];
  return {
    analysis: 'fit',
    finished,
    ...report,
    settings: {
      ...report.settings,
      ...(family.kind === 'parametric' ? family.settings : family.prior && { smoothing: settings.smoothing ?? 1 }),
    },
    ...figures,
    warnings: warnings.filter((warning) => warning !== undefined),
    convergence,
  };
}
