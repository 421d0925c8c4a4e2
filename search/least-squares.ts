import { levenbergMarquardt } from 'ml-levenberg-marquardt';
import { dot } from './algebra.js';

export type Residuals = (theta: readonly number[]) => number[];

export interface Bounds {
  lower: number[];
  upper: number[];
}

/** The derivative of `values` in each θ_k, by central differences. Each θ_k is of order 1. */
export function gradients(values: Residuals, theta: readonly number[], step = 1e-4): number[][] {
  return theta.map((_, k) => {
    const [above, below] = [step, -step].map((change) =>
      values(theta.map((value, i) => (i === k ? value + change : value))),
    );
    return above.map((value, i) => (value - below[i]) / (2 * step));
  });
}

/** The gradients, with zeros for a θ_k that presses on a bound or on the edge of where the residuals are defined. */
function freeColumns(residuals: Residuals, theta: number[], { lower, upper }: Bounds): number[][] {
  const here = residuals(theta);
  return gradients(residuals, theta).map((column, k) => {
    const rise = dot(column, here);
    const pressed = rise > 0 ? theta[k] <= lower[k] : theta[k] >= upper[k];
    return pressed || !Number.isFinite(dot(column, column)) ? column.fill(0) : column;
  });
}

/** A fall in χ² below this is a negligible part of an error bar. */
const CONVERGED = 1e-5;

/**
 * Minimises |residuals|² by Levenberg-Marquardt, and calls `onStep` at each improvement. The library accepts uphill
 * steps and has no relative test of convergence, so it is asked for one step at a time and they are judged here.
 */
export function leastSquares(
  residuals: Residuals,
  start: number[],
  bounds: Bounds,
  onStep?: (theta: number[]) => void,
): number[] {
  let theta = start.map((value, k) => Math.min(Math.max(value, bounds.lower[k]), bounds.upper[k]));
  const first = residuals(theta);
  let loss = dot(first, first);
  if (!Number.isFinite(loss) || first.length < 2) return theta;
  const data = { x: first.map((_, i) => i), y: first.map(() => 0) };
  let columns = freeColumns(residuals, theta, bounds);
  for (let attempt = 0, damping = 1e-3; attempt < 80 && damping < 1e6; attempt++) {
    const curvatures = columns.map((column) => dot(column, column)).filter((each) => each > 0);
    if (curvatures.length === 0) break;
    const curvature = Math.min(...curvatures);
    const step = levenbergMarquardt(
      data,
      (at) => {
        const values = residuals(at);
        return (i) => values[i];
      },
      {
        initialValues: theta,
        minValues: bounds.lower,
        maxValues: bounds.upper,
        // The floor keeps the step finite where two parameters have the same effect.
        damping: Math.max(damping * (curvature + 1), 1e-14 * Math.max(...curvatures)),
        maxIterations: 1,
        errorTolerance: 0,
        jacobianFunction: () => (i) => columns.map((column) => column[i]),
      },
    );
    const gain = loss - step.parameterError;
    if (!(gain > 0)) {
      damping *= 30;
      continue;
    }
    [theta, loss] = [step.parameterValues, step.parameterError];
    onStep?.(theta);
    if (gain < CONVERGED) break;
    columns = freeColumns(residuals, theta, bounds);
    damping /= 10;
  }
  return theta;
}
