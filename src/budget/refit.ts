/** Fits again on the same table of conditions, with no pass over the data. */

import { combination, times } from '../../search/algebra.js';
import { byForm, type Solution, solve } from '../../search/solve.js';
import type { Variation } from './variation.js';

/** The iteration stops once a round changes the step by under this share of it, or after so many rounds. */
const STOP = { share: 0.02, rounds: 6 };

/**
 * Whatever the residuals gain beyond their tangent at the solution, δz, moves θ by −influence · δz. That keeps the weights
 * and the smoothing as they were. δz itself depends on θ, so this is repeated. Where that does not settle, or crosses a
 * bound, a parametric form is searched again.
 */
export async function refit(solution: Solution, variation: Variation): Promise<number[]> {
  const { problem, theta, influence, coefficients, slopes } = solution;
  if (!variation.forms && !variation.offset) return theta;
  const { loss } = problem;
  const { forms = problem.forms, offset = loss.constant.map(() => 0) } = variation;
  const moved = (step: number[]): number[] => theta.map((value, k) => value - step[k]);
  let [step, settled] = [theta.map(() => 0), false];
  for (let round = 0; round < STOP.rounds && !settled; round++) {
    const own = byForm(forms, moved(step)).flatMap((part, n) => forms[n].coefficients(part));
    const beyond = combination([1, -1, ...step], [own, coefficients, ...slopes]);
    const next = times(influence, combination([1, 1], [times(loss.jacobian, beyond), offset]));
    settled = Math.hypot(...next.map((value, k) => value - step[k])) <= STOP.share * Math.hypot(...next) + 1e-7;
    step = next;
  }
  const domains = forms.flatMap(({ domain }) => domain ?? []);
  if (domains.length === 0) return moved(step);
  const [lower, upper] = [domains.flatMap(({ lower }) => lower), domains.flatMap(({ upper }) => upper)];
  const isFree = (at: number[]): boolean => at.every((value, k) => value > lower[k] && value < upper[k]);
  if (settled && isFree(theta) && isFree(moved(step)) && !problem.repulsive) return moved(step);
  const constant = Array.from(combination([1, 1], [loss.constant, offset]));
  return (await solve({ ...problem, loss: { ...loss, constant }, forms, start: theta, onStep: undefined })).theta;
}
