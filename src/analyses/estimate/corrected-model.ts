/** A fit through a correction of the model. The search, the range and the tests keep to the u(r) that is seen. */

import { gridOf } from '../../../models/basis.js';
import { type Model, type Projected, pairForm, seenCurve } from '../../../models/model.js';
import { evenly } from '../../../models/potential.js';
import { pairsOf } from '../../../models/term.js';
import { combination, dot, sum, times } from '../../../search/algebra.js';
import { residualsOf } from '../../../search/loss.js';
import { type Solution, solve } from '../../../search/solve.js';
import { bandOf, covarianceOf } from '../../../search/uncertainty.js';
import { InputError, type Warning } from '../../base/errors.js';
import { positionCount } from '../../frames/frames.js';
import type { Sample } from '../../measure/sample.js';
import type { ModelCorrection } from '../correct/model-correction.js';
import { lawToFit } from '../fit/law-model.js';
import type { FitSettings } from '../fit/options.js';
import { isLawSum } from '../laws/names.js';
import { correctedCurve, evidenceOf, HIGHEST } from './corrected-curve.js';
import type { Estimation, PairEstimate } from './estimation.js';
import type { Searched } from './search.js';

/** A model may diverge at contact, so it is followed only to within this many diameters. */
const NEAREST = 1.02;

/** The hard core of a model in closed form. One that is seen to be sharp is left to the inner limit. */
function coreOf(settings: FitSettings, { survey }: Sample): number | undefined {
  const { model, diameter = settings.fix?.diameter } = settings;
  if (survey.hardCore || !isLawSum(model) || lawToFit(model, settings).contact !== 'hard') return undefined;
  if (diameter !== undefined) return diameter;
  throw new InputError(
    `With a spread of heights or sizes, the hard core of the ${model} model cannot be measured. Give --diameter.`,
    { flag: '--diameter' },
  );
}

/** The model as the search takes it. A linear one is first fitted as it is seen. */
export function seenModel(model: Model, correction: ModelCorrection, settings: FitSettings, sample: Sample): Model {
  if (model.kind === 'linear') return model;
  const core = coreOf(settings, sample);
  const { diameter = settings.fix?.diameter ?? 0 } = settings;
  const least = core ?? (sample.survey.hardCore ? 0 : Math.min(NEAREST * diameter, sample.survey.contact));
  return {
    ...model,
    family(sketch) {
      // Seen from above, spheres come closer than their diameter.
      const first = Math.min(sketch.r.filter((r) => r < least).length, sketch.r.length >> 1);
      const [r, u, error] = [sketch.r, sketch.u, sketch.error].map((column) => column.slice(first));
      const family = model.family({ r, u, error });
      const through = { projection: correction.projection(core), inner: core ?? r[0] };
      const curve: typeof family.curve = (theta) => seenCurve(family.curve(theta).energy, through);
      return { ...family, curve, actual: { family, through } };
    },
  };
}

export interface CorrectedModel extends Pick<Estimation, 'warnings' | 'explained'> {
  /** Its potential is the one that acts. */
  solution: Solution;
  core?: number;
  /** False if no curve would look as the data do. */
  fits: boolean;
}

/** A χ² by which no curve that is seen through the projection should fit worse than a free one. */
const MISFIT = 25;

export async function correctModel(
  searched: Searched,
  correction: ModelCorrection,
  settings: FitSettings,
): Promise<CorrectedModel> {
  const [{ sample }] = searched.plan.samples;
  const seen = { ...searched.solution, problem: { ...searched.solution.problem, onStep: undefined } };
  const [{ family, basis }] = seen.problem.forms;
  const actual = family.kind === 'parametric' ? family.actual : undefined;
  const steep = !actual && !sample.survey.hardCore && looksHard(seen, correction, sample);
  const { solution, core } = actual
    ? {
        solution: await solve({
          ...seen.problem,
          forms: [pairForm(actual.family, basis, actual.through)],
          start: seen.theta,
        }),
        core: coreOf(settings, sample),
      }
    : await likelierCurve(seen, correction, steep ? settings.diameter : undefined);
  const [form] = solution.problem.forms;
  const through = form.through as Projected;
  // It is reported from where its pairs are as rare as the closest that are seen, and are not likely to be far rarer.
  const highest = Math.max(HIGHEST / 2, Math.min(HIGHEST, form.seen(solution.theta).energy(basis.knots[0])));
  const distances = gridOf(basis, core ?? Math.max(basis.knots[0], through.inner));
  const { u, error } = bandOf(solution, covarianceOf(solution), distances);
  const from = distances.find((_, i) => u[i] <= highest && u[i] + 3 * error[i] <= HIGHEST + 1) ?? distances[0];
  const residuals = residualsOf(seen.problem.loss, solution.coefficients);
  const fits = dot(residuals, residuals) < dot(seen.residuals, seen.residuals) + MISFIT;
  const own: (Warning | false)[] = [
    !fits && correction.misfit,
    fits && steep && correction.unresolved(core !== undefined),
  ];
  const shown = { ...solution, problem: { ...solution.problem, forms: [{ ...form, from }] } };
  return {
    solution: withDoubts(shown, searched, correction, core),
    core,
    fits,
    warnings: [...correction.warnings, ...own.filter((warning) => warning !== false)],
    explained: explainedBy(seenCurve(solution.potential.energy, through).energy, sample),
  };
}

/** The figures, with the hard core if pairs reach it, and with no trust in a curve that does not fit. */
export function correctedPair(pair: PairEstimate, { core, warnings }: CorrectedModel): PairEstimate {
  const { figures, reservations } = pair;
  const hardCore = figures.potential.r[0] === core && { hardCore: { diameter: { value: core, error: 0 } } };
  const contradicted = warnings.some(({ code }) => code === 'spread-too-large');
  return {
    ...pair,
    figures: { ...figures, ...hardCore },
    reservations: [
      ...reservations,
      ...(contradicted ? ['The data contradict the spread of heights and sizes that was given.'] : []),
    ],
  };
}

/** A wall that looks hard may be hard at the diameter, or may be soft. The more probable curve is taken. */
async function likelierCurve(
  seen: Solution,
  { projection }: ModelCorrection,
  core: number | undefined,
): Promise<Pick<CorrectedModel, 'solution' | 'core'>> {
  const soft = await correctedCurve(seen, projection());
  const [{ basis }] = seen.problem.forms;
  if (!core || core < 0.9 * basis.knots[0] || core > 0.9 * seen.potential.cutoff) return { solution: soft };
  const hard = await correctedCurve(seen, projection(core), core);
  return evidenceOf(hard) > evidenceOf(soft) ? { solution: hard, core } : { solution: soft };
}

/** A wall is measured between these heights above its foot, in kT. */
const WALL = [0.3, 1.3];

/** Whether the wall that is seen is hardly wider than a hard one would seem. */
function looksHard({ potential, problem }: Solution, { projection }: ModelCorrection, { survey }: Sample): boolean {
  const { wall } = survey;
  if (wall === undefined) return false;
  const r = evenly(0.7 * wall, 1.3 * wall, 121);
  const widthOf = (energy: (r: number) => number): number => {
    const u = r.map(energy);
    const foot = u.indexOf(Math.min(...u));
    const [outer, inner] = WALL.map((height) => r[u.findLastIndex((each, k) => k < foot && each > u[foot] + height)]);
    // The closest pairs may have been left out before the wall is that high.
    return (outer ?? wall) - (inner ?? problem.forms[0].basis.knots[0]);
  };
  return widthOf(potential.energy) < 1.3 * widthOf(projection(wall)(() => 0)) + 0.01 * wall;
}

/** The pairs that seem to lie inside the core need no warning, if they are about as many as the `seen` energy puts there. */
export function explainedBy(seen: (r: number) => number, { survey, frames }: Sample): Warning['code'][] {
  const { closePairs, contact, pairsBelow, inefficiency } = survey;
  if (!closePairs) return [];
  const { count, distance } = closePairs;
  const weight = (from: number, to: number): number =>
    (to - from) * sum(evenly(from, to, 100).map((r) => r ** (frames.dimension - 1) * Math.exp(-seen(r))));
  const outer = 1.1 * Math.max(contact, distance);
  const expected = ((pairsBelow(outer) - count) * weight(distance / 2, distance)) / weight(distance, outer);
  return count < 1.5 * expected + 3 * Math.sqrt(expected * inefficiency) ? ['close-pairs'] : [];
}

/** The correction's own uncertainties become those of the table, and so a part of every error bar. */
function withDoubts(
  solution: Solution,
  { requests, plan }: Searched,
  { doubts }: ModelCorrection,
  core?: number,
): Solution {
  const { problem, theta, coefficients } = solution;
  const { loss, forms } = problem;
  const [{ family, basis, through, seen }] = forms;
  const { force } = seen(theta);
  const crowding = requests.map((request, s) => {
    const [{ term }] = pairsOf(request);
    const pushes = term.basis.nodes.map((r, k) => (2 * term.pairs[k] * force(r)) / r);
    return Math.abs(sum(pushes)) / positionCount(plan.samples[s].sample.frames);
  });
  const own = doubts(Math.max(...crowding), core).map(({ name, projection }) => {
    const other = pairForm(family, basis, { ...(through as Projected), projection }).coefficients(theta);
    return { name, common: true, shift: times(loss.table.jacobian, combination([1, -1], [other, coefficients])) };
  });
  const table = { ...loss.table, systematics: [...(loss.table.systematics ?? []), ...own] };
  return { ...solution, problem: { ...problem, loss: { ...loss, table } } };
}
