import { pairForm } from '../../../models/model.js';
import { dot } from '../../../search/algebra.js';
import { lossOn, TooLittleData } from '../../../search/loss.js';
import { bestForms, effectiveParameters, type Solution, solve } from '../../../search/solve.js';
import { pairsFelt } from '../../../search/uncertainty.js';
import type { FitResult } from '../result.js';
import type { ChosenModel } from './model-settings.js';

export interface Rank {
  model: string;
  status: FitResult['verdict']['status'];
  pValue: number | null;
  /** How many were fitted; null for the spline, where the data decide. */
  freeParameters: number | null;
  /** Among consistent models: how far its Bayesian information criterion is above the best one's, and its χ² likewise. */
  criterion?: number;
  chiSquared?: number;
  /** Whether the data cannot tell it from the best: it fits about as well, or its criterion is about as low. */
  tied?: boolean;
}

export interface Rival extends Pick<ChosenModel, 'model' | 'size'> {
  fit: FitResult;
  solution?: Solution;
}

const ORDER: Rank['status'][] = ['consistent', 'undetermined', 'inconsistent'];

/** A spline's smoothing has a height and a range that follow the data, and these count as parameters too. */
const OF_THE_PRIOR = 2;

/** A difference in χ² or in the criterion of this much is odds of 20 to 1. */
const TELLING = 6;

/** The best model first. Those that pass are ordered by their criterion, and those that fail by χ² for each degree of freedom. */
export async function rank(rivals: readonly Rival[]): Promise<Rank[]> {
  const scores = await scoresOf(rivals.filter(({ fit }) => fit.verdict.status === 'consistent'));
  const [best] = [...scores.values()].sort((a, b) => a.criterion - b.criterion);
  const keyed = rivals.map((rival) => {
    const { model, verdict } = rival.fit;
    const { status, pValue, chiSquared = 0, degreesOfFreedom = 1 } = verdict;
    const own = scores.get(rival);
    const above = own && { criterion: own.criterion - best.criterion, chiSquared: own.chiSquared - best.chiSquared };
    const tied = above && own !== best && { tied: above.criterion < TELLING || Math.abs(above.chiSquared) < TELLING };
    return {
      entry: { model, status, pValue, freeParameters: rival.size ?? null, ...above, ...tied },
      key: [
        ORDER.indexOf(status),
        status === 'inconsistent' ? chiSquared / degreesOfFreedom : (own?.criterion ?? rival.size ?? Infinity),
        -(pValue ?? 0),
      ],
    };
  });
  return keyed.sort((a, b) => a.key.map((each, k) => each - b.key[k]).find(Boolean) ?? 0).map(({ entry }) => entry);
}

/**
 * Each model has conditions of its own range, so their χ² cannot be subtracted. All are therefore fitted again to those
 * of the longest range, with the same weights. The criterion is χ² + k ln n, for k parameters and n independent close
 * pairs. There is none for a mixture, or through a correction of the model.
 */
async function scoresOf(rivals: Rival[]): Promise<Map<Rival, { criterion: number; chiSquared: number }>> {
  const scores = new Map<Rival, { criterion: number; chiSquared: number }>();
  const solutions = rivals.flatMap(({ solution, fit }) =>
    solution?.problem.forms.length === 1 && !fit.corrections?.some(({ name }) => name === 'layer') ? solution : [],
  );
  if (solutions.length < Math.max(2, rivals.length)) return scores;
  const cutoffOf = ({ problem }: Solution): number => problem.forms[0].basis.cutoff;
  const widest = solutions.reduce((a, b) => (cutoffOf(b) > cutoffOf(a) ? b : a));
  const { table, weights } = widest.problem.loss;
  const [{ basis }] = widest.problem.forms;
  try {
    const loss = table.systematics?.length ? lossOn(table, weights, table.systematics) : widest.problem.loss;
    for (const [k, rival] of rivals.entries()) {
      const { problem, theta } = solutions[k];
      const { model, size } = rival;
      const families = model.kind === 'linear' ? model.families(basis) : [problem.forms[0].family];
      const chosen = await bestForms([families.map((family) => pairForm(family, basis))], loss);
      const solution = await solve({ ...problem, loss, forms: chosen, start: theta, onStep: undefined });
      const chiSquared = dot(solution.residuals, solution.residuals);
      const penalty = (size ?? effectiveParameters(solution) + OF_THE_PRIOR) * Math.log(Math.max(8, pairsFelt(widest)));
      scores.set(rival, { chiSquared, criterion: chiSquared + penalty });
    }
  } catch (error) {
    if (!(error instanceof TooLittleData)) throw error;
    scores.clear();
  }
  return scores;
}
