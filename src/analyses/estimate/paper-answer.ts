import { InputError } from '../../base/errors.js';
import type { Runner } from '../../measure/runner.js';
import type { Sample } from '../../measure/sample.js';
import { temperatureRequest } from '../../measure/weighted-temperatures.js';
import type { Fit } from '../plan/plan.js';
import type { Answer, Estimation } from './estimation.js';
import { paperWeighting, solvePaperLoss } from './paper-loss.js';

/** Solves T^(1) = T^(3) = 1 from the full fit's estimate, with no weights but those that remove defects. */
export async function paperAnswer(
  sample: Sample,
  { solution, requests: [request] }: Fit,
  run: Runner,
): Promise<{ answer: Answer } & Pick<Estimation, 'paperWeights'>> {
  const [form] = solution.problem.forms;
  const { cutoff } = form.basis;
  const referenceDistance =
    (form.family.kind === 'parametric' && form.family.settings?.referenceDistance) || form.basis.knots[0];
  const { weighting, tapers = [] } = temperatureRequest(sample, request, [solution.potential]);
  const paperWeights = {
    weighting: { ...weighting, ...paperWeighting(cutoff), clearance: undefined },
    tapers: sample.survey.closePairs ? tapers.slice(0, 1) : [],
  };
  const screeningLength = referenceDistance * Math.exp(solution.theta[0]);
  const root = await solvePaperLoss(
    sample.frames,
    { cutoff, screeningLength, referenceDistance, ...paperWeights },
    run,
  );
  if (!root) {
    throw new InputError(
      'No screened-Coulomb potential gives T^(1) = T^(3) = 1 for these data. Leave out --loss paper.',
    );
  }
  const theta = [root.theta[0] - Math.log(referenceDistance), root.theta[1]];
  return {
    answer: {
      solution: { ...solution, theta, potential: form.potential(theta) },
      steps: [{ name: 'scatter between blocks', covariance: root.covariance }],
    },
    paperWeights,
  };
}
