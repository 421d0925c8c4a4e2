import { pairForm } from '../../../models/model.js';
import { polynomialFamily } from '../../../models/polynomial.js';
import { ESTIMATE } from '../../../search/estimate-constants.js';
import { TooLittleData } from '../../../search/loss.js';
import { solve } from '../../../search/solve.js';
import { bandOf, covarianceOf } from '../../../search/uncertainty.js';
import { lengthText } from '../../base/units.js';
import type { Plan } from '../plan/plan.js';
import type { Estimation } from './estimation.js';
import { heldAt } from './estimation.js';

/** Where nothing stands out from the noise: u = 0, and how large a low polynomial, with no smoothing to shrink it, could be. */
export async function withoutInteraction(plan: Plan): Promise<Estimation> {
  const {
    requests,
    tables,
    solution: { problem },
  } = plan.pilot;
  const { frames, survey } = plan.samples[0].sample;
  const forms = problem.forms.map(({ basis }) => pairForm(polynomialFamily(basis.knots[0], basis.cutoff, 2), basis));
  const solution = await solve({ loss: problem.loss, forms });
  const { r, u, error } = bandOf(solution, covarianceOf(solution));
  const sampled = survey.distanceOf(survey.pairsBelow(r[0]) + ESTIMATE.pairsForUpperLimit * survey.inefficiency);
  const from = Math.min(r.findLastIndex((distance) => distance <= sampled) + 1, r.length >> 1);
  const upperLimit = {
    energy: Math.max(...u.map((value, i) => Math.abs(value) + 1.96 * error[i]).slice(from)),
    distance: r[from],
  };
  // Where the recording is at fault, more data would not help, and the warnings name the cause.
  const spoiled = survey.locatorLimit || plan.samples[0].reservations.length > 0;
  if (!spoiled && survey.wall !== undefined && upperLimit.energy > ESTIMATE.vaguestUpperLimit) {
    throw new TooLittleData(
      'the particles keep apart, but too few come close for this model to be fitted; try the spline',
    );
  }
  const statement =
    `No interaction is larger than the noise: beyond ${lengthText(upperLimit.distance, frames)}, ` +
    `a smooth u(r) is smaller than ${upperLimit.energy.toPrecision(2)} kT, at 95% confidence.`;
  const core =
    survey.wall === undefined || survey.locatorLimit
      ? ''
      : ` Particles do keep ${lengthText(r[0], frames)} apart, as hard spheres would, and the spline reports that as its answer.`;

  const zero = (): number => 0;
  const potential = { cutoff: solution.potential.cutoff, energy: zero, force: zero, stiffness: zero };
  const curve = { r, u: r.map(zero), error, force: r.map(zero) };
  const advice = 'No potential was fitted. More frames or a denser sample would lower the limit.';
  return {
    plan,
    requests,
    tables,
    ...heldAt(problem.loss, requests[0].coefficients.map(zero)),
    pairs: [{ potential, figures: { parameters: {}, potential: curve }, reservations: [statement] }],
    upperLimit: { ...upperLimit, statement },
    finished: true,
    convergence: plan.convergence,
    decisions: [],
    warnings: [{ code: 'no-interaction', message: `${statement}${core} ${advice}` }],
  };
}
