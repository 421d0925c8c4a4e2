/** A linear family that is seen through a projection, which is not linear. */
import { combination, dot, times } from './algebra.js';
import { residualsOf } from './loss.js';
import { type Problem, type Solution, solve } from './solve.js';

/** The χ² of a step at which Gauss and Newton's method stops, and its most steps. */
const STOP = { tolerance: 0.2, steps: 12 };

/** In kT: the step of the derivatives. */
const STEP = 1e-5;

/**
 * As `solve`. A linear form with a projection is linearised about `start`, solved with its prior, and linearised again.
 * The residuals are those of the last tangent.
 */
export async function solveProjected(problem: Problem): Promise<Solution> {
  const { loss, forms, start } = problem;
  const [form] = forms;
  if (form.domain || !form.through) return solve(problem);
  let theta = start ?? new Array<number>(form.size).fill(0);
  for (let step = 1; ; step++) {
    const from = theta;
    const here = form.coefficients(from);
    const slopes = from.map((value, k) =>
      combination([1 / STEP, -1 / STEP], [form.coefficients(from.with(k, value + STEP)), here]),
    );
    const tangent = (at: readonly number[]): number[] => Array.from(combination(at, slopes));
    const linearisedAt = Array.from(combination([1, -1, 1], [loss.table.linearisedAt, here, tangent(from)]));
    const linear = await solve({
      ...problem,
      loss: { ...loss, table: { ...loss.table, linearisedAt } },
      forms: [{ ...form, through: undefined, coefficients: tangent }],
      onStep: undefined,
    });
    const coefficients = form.coefficients(linear.theta);
    const missed = combination([1, -1], [residualsOf(loss, coefficients), linear.residuals]);
    if (dot(missed, missed) < STOP.tolerance || step === STOP.steps) return { ...linear, problem, coefficients };
    // Where the tangent is poor, only a part of the step is taken.
    const moved = times(loss.jacobian, combination([1, -1], [tangent(linear.theta), tangent(from)]));
    const share = dot(missed, missed) < dot(moved, moved) / 4 ? 1 : 0.5;
    theta = Array.from(combination([1 - share, share], [from, linear.theta]));
  }
}
