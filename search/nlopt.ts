/** The global search and the constrained one, from NLopt. */
import type { Bounds } from './least-squares.js';

type Objective = (x: Float64Array, gradient: Float64Array | null) => number;

interface Optimiser {
  setMinObjective(objective: Objective, tolerance: number): void;
  addInequalityMConstraint(
    fill: (x: Float64Array, gradient: Float64Array | null, out: Float64Array) => void,
    tolerances: number[],
  ): void;
  setLowerBounds(bounds: number[]): void;
  setUpperBounds(bounds: number[]): void;
  setMaxeval(count: number): void;
  optimize(start: number[]): unknown;
}

interface Nlopt {
  ready: Promise<void>;
  Optimize: new (algorithm: unknown, size: number) => Optimiser;
  Algorithm: Record<string, unknown>;
}

let evaluate = (): Promise<unknown> => Promise.reject(new Error('No entry point has provided NLopt.'));

/** The platform's way to evaluate nlopt-js afresh. One instance breaks for good once its memory has grown. */
export function provideNlopt(fresh: () => Promise<unknown>): void {
  evaluate = fresh;
}

async function load(): Promise<Nlopt> {
  const nlopt = (await evaluate()) as Nlopt;
  await nlopt.ready;
  return nlopt;
}

/** NLopt throws bare strings when it merely cannot improve, so the caller keeps the best point itself. */
function optimise(optimiser: Optimiser, start: number[], evaluations: number): void {
  optimiser.setMaxeval(evaluations);
  try {
    optimiser.optimize(start);
  } catch (thrown) {
    if (thrown instanceof Error) throw thrown;
  }
}

/** The lowest point that DIRECT-L finds between the bounds, for a loss that is not negative. */
export async function globalMinimum(loss: (theta: number[]) => number, { lower, upper }: Bounds): Promise<number[]> {
  const nlopt = await load();
  const optimiser = new nlopt.Optimize(nlopt.Algorithm.GN_DIRECT_L, lower.length);
  let best = { theta: lower.map((bound, k) => (bound + upper[k]) / 2), value: Infinity };
  optimiser.setLowerBounds(lower);
  optimiser.setUpperBounds(upper);
  optimiser.setMinObjective((x) => {
    const theta = Array.from(x);
    const value = loss(theta);
    if (value < best.value) best = { theta, value };
    // The loss spans tens of decades, and DIRECT compares its slopes.
    return Number.isFinite(value) ? Math.log1p(value) : 1e3;
  }, 0);
  optimise(optimiser, best.theta, Math.min(5000, 500 * lower.length));
  return best.theta;
}

/** The shortest y with offsets[i] + normals[i]·y ≥ 0 for every i, by SLSQP. Each normal is a unit vector. */
export async function shortestFeasible(normals: number[][], offsets: number[]): Promise<number[]> {
  const nlopt = await load();
  const size = normals[0].length;
  const optimiser = new nlopt.Optimize(nlopt.Algorithm.LD_SLSQP, size);
  let best = { y: normals[0].map(() => 0), violation: Infinity };
  optimiser.setMinObjective((y, gradient) => {
    gradient?.set(y);
    return y.reduce((sum, value) => sum + (value * value) / 2, 0);
  }, 1e-10);
  optimiser.addInequalityMConstraint(
    (y, gradient, out) => {
      normals.forEach((normal, i) => {
        out[i] = -normal.reduce((sum, component, k) => sum + component * y[k], offsets[i]);
        gradient?.set(
          normal.map((component) => -component),
          i * size,
        );
      });
      const violation = Math.max(1e-9, ...out);
      if (violation <= best.violation) best = { y: Array.from(y), violation };
    },
    offsets.map(() => 1e-10),
  );
  optimise(optimiser, best.y, 50);
  return best.y;
}
