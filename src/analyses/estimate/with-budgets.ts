import type { Solution } from '../../../search/solve.js';
import { InputError } from '../../base/errors.js';
import { budgetsOf } from '../../budget/budget.js';
import { type Circumstances, variationsOf } from '../../budget/sources.js';
import { positionCount } from '../../frames/frames.js';
import { modelCorrection } from '../correct/corrections.js';
import { seenDiameter } from '../correct/layer.js';
import type { FitSettings } from '../fit/options.js';
import type { Plan } from '../plan/plan.js';
import type { PairEstimate } from './estimation.js';

/** Adds the budget of systematic errors to the figures of each pair term. `core` is the one that the model's correction took. */
export async function withBudgets(
  pairs: PairEstimate[],
  { solution, core }: { solution: Solution; core?: number },
  { samples }: Plan,
  settings: FitSettings,
): Promise<PairEstimate[]> {
  const [{ sample, selected, camera, axial }] = samples;
  const [{ through, basis }] = solution.problem.forms;
  const circumstances: Circumstances = {
    solution,
    frames: { ...selected, gaps: sample.frames.gaps },
    stated: settings,
    uncertainties: settings.uncertainties ?? {},
    diameter: settings.diameter ?? seenDiameter(sample),
    tracked:
      'reason' in camera || camera.doubt
        ? undefined
        : { diffusion: camera.diffusion[0].value, netVariance: camera.netVariance[0] },
    axial,
    isCorrected: samples.some((each) => each.sample.corrections.some(({ noise }) => noise?.[0])),
    isSharp: sample.survey.hardCore !== undefined,
    samples: samples.map((each) => ({
      tests: each.omitted,
      findings: each.tests,
      weight: positionCount(each.selected),
    })),
    throughWith(changes) {
      const own = core && (changes.diameter ?? core);
      try {
        const projection = modelCorrection(sample, { ...settings, ...changes })?.projection(own, !through);
        return projection && { projection, inner: own ?? through?.inner ?? basis.knots[0] };
      } catch (error) {
        if (error instanceof InputError) return undefined;
        throw error;
      }
    },
  };
  const bands = pairs.map(({ figures }) => figures.potential);
  const budgets = await budgetsOf(solution, bands, variationsOf(circumstances));
  return pairs.map((pair, n) => ({ ...pair, figures: { ...pair.figures, budget: budgets[n] } }));
}
