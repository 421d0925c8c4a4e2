/** From an estimate and its tests to the result of `fit`. Nothing is solved here. */

import { nearContactWarning, shortCutoffWarning } from '../../diagnose/fit-warnings.js';
import type { FitResult } from '../result.js';
import type { Findings } from '../sample/findings.js';
import type { Prepared } from '../sample/prepare.js';
import { mixtureResult } from '../terms/pairs.js';
import type { Estimation } from './estimate.js';
import type { Figures } from './figures.js';
import type { FitSettings } from './options.js';
import { typeFigures } from './type-charges.js';

export function assemble(
  { sample, scopes }: Prepared,
  { pilot, finished, convergence, answer: joint }: Estimation,
  all: Figures[],
  { report }: Findings,
  settings: FitSettings,
): Omit<FitResult, 'model'> {
  const truncated = all.find(({ answer: { solution } }, n) => {
    const [{ family, basis, whole }] = solution.problem.forms;
    return family.kind === 'parametric'
      ? Math.abs(whole(solution.theta)(basis.cutoff)) > 15 * scopes[n].negligibleEnergy
      : pilot.pairs[n].visible > 0.1 * basis.knots[0] + 0.9 * basis.cutoff;
  });
  const [{ figures }] = all;
  const warnings = [
    ...report.warnings,
    truncated &&
      shortCutoffWarning(truncated.answer.solution.potential.cutoff, sample.frames, settings.cutoff !== undefined),
    // Under a failed test a well is no finding, and the causes are told already.
    figures.well && !figures.well.assumed && report.verdict.status !== 'inconsistent'
      ? nearContactWarning(sample, figures.well.distance.value, settings.overlap !== undefined)
      : undefined,
  ];
  const own = all.map(({ answer, figures: each, reservations }) => {
    const [{ family }] = answer.solution.problem.forms;
    const chosen =
      family.kind === 'parametric' ? family.settings : family.prior && { smoothing: settings.smoothing ?? 1 };
    return { ...each, settings: { ...chosen }, reservations };
  });
  const ofTypes = sample.mixture && joint && typeFigures(sample.frames, sample.mixture, joint, settings);
  const mixture = sample.mixture && mixtureResult(sample, sample.mixture, own, report.verdict, ofTypes?.types);
  warnings.push(
    ...(ofTypes?.warnings ?? []).filter(({ code }) => !report.warnings.some((other) => other.code === code)),
  );
  return {
    analysis: 'fit',
    finished,
    ...report,
    settings: { ...report.settings, ...own[0].settings },
    ...figures,
    ...mixture?.fields,
    warnings: [...warnings, ...(mixture?.warnings ?? [])].filter((warning) => warning !== undefined),
    convergence,
  };
}
