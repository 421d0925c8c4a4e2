import { valuesOf } from '../../../search/conditions.js';
import { TooLittleData } from '../../../search/loss.js';
import { fitNothing } from '../../../search/pilot.js';
import type { Outcome } from '../../../search/search.js';
import { bandOf, covarianceOf } from '../../../search/uncertainty.js';
import { lengthText } from '../../base/units.js';
import type { Runner } from '../../measure/runner.js';
import type { FitResult } from '../result.js';
import type { Explored } from '../sample/explore.js';
import { findingsOf } from '../sample/findings.js';

/** The limit is stated from where this many independent pairs have been seen, since closer in it would be far weaker. */
const PAIRS_BELOW_LIMIT = 400;

/** Around a core, a limit weaker than this many kT does not show that there is no interaction. */
const VAGUEST_LIMIT = 0.3;

/** The result where nothing stands out from the noise: u = 0, and how large a smooth u could have gone unseen. */
export async function withoutInteraction(
  prepared: Explored,
  { pilot, request, convergence }: Outcome,
  run: Runner,
  find = findingsOf,
): Promise<Omit<FitResult, 'model'>> {
  const { frames, survey } = prepared.sample;
  const solution = await fitNothing(pilot);
  const { r, u, error } = bandOf(solution, covarianceOf(solution));
  const sampled = survey.distanceOf(survey.pairsBelow(r[0]) + PAIRS_BELOW_LIMIT * survey.inefficiency);
  const from = Math.min(r.findLastIndex((distance) => distance <= sampled) + 1, r.length >> 1);
  const upperLimit = {
    energy: Math.max(...u.map((value, i) => Math.abs(value) + 1.96 * error[i]).slice(from)),
    distance: r[from],
  };
  if (survey.wall !== undefined && upperLimit.energy > VAGUEST_LIMIT) {
    throw new TooLittleData(
      'the particles keep apart, but too few come close for this model to be fitted; try the spline',
    );
  }
  const statement =
    `No interaction stands out from the noise: beyond ${lengthText(upperLimit.distance, frames)}, ` +
    `a smooth u(r) is smaller than ${upperLimit.energy.toPrecision(2)} kT, at 95% confidence.`;
  const core =
    survey.wall === undefined
      ? ''
      : ` Particles do keep ${lengthText(r[0], frames)} apart, as hard spheres would, and the spline reports that as its answer.`;

  const zero = (): number => 0;
  const potential = { cutoff: solution.potential.cutoff, energy: zero, force: zero, stiffness: zero };
  const { loss } = solution.problem;
  const hypothesis = { ...loss, values: valuesOf(loss.table, request.coefficients.map(zero)) };
  const { report } = await find(prepared, { pairs: [{ potential }], request, loss, hypothesis }, run);
  const { pValue, reasons, tests } = report.verdict;
  // The conditions are those of u = 0, which is not claimed.
  const rejected = tests?.some(
    ({ name, outcome }) => outcome === 'failed' && name !== 'conditions' && name !== 'moves',
  );
  const advice = 'No potential was fitted. More frames or a denser sample would lower the limit.';
  return {
    analysis: 'fit',
    finished: true,
    ...report,

    parameters: {},
    covariance: { names: [], matrix: [] },
    potential: { r, u: r.map(zero), error, force: r.map(zero) },
    upperLimit,
    verdict: {
      status: rejected ? 'inconsistent' : 'undetermined',
      pValue,
      reasons: [statement, ...(pValue === null || rejected ? reasons : [])],
      tests,
    },
    warnings: [...report.warnings, { code: 'no-interaction', message: `${statement}${core} ${advice}` }],
    convergence,
  };
}
