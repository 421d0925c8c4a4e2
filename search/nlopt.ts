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

/** Globals that the text of nlopt-js is to see in place of the real ones, by name. */
export type StandIns = Record<string, unknown>;

/** 256 MB, all of which is reserved at once. 2,000 constraints on 160 parameters take a tenth of that. */
const MOST_PAGES = 4096;

let evaluate = (_: StandIns): Promise<unknown> => Promise.reject(new Error('No entry point has provided NLopt.'));

/** The platform's way to evaluate nlopt-js afresh. An instance never frees its memory, so each search has its own. */
export function provideNlopt(fresh: (standIns: StandIns) => Promise<unknown>): void {
  evaluate = fresh;
}

/**
 * nlopt-js keeps a view of its memory, which goes stale when that grows. If it cannot start, it prints, and rejects a
 * promise that nobody holds, which ends a Node process. A stand-in for `WebAssembly` gives us the memory and the failure.
 */
function load(): Promise<Nlopt> {
  return new Promise((resolve, reject) => {
    let memory: WebAssembly.Memory;
    const Memory = new Proxy(WebAssembly.Memory, {
      construct(Real, [limits]) {
        memory = new Real({ ...limits, maximum: MOST_PAGES });
        return memory;
      },
    });
    const instantiate = (binary: BufferSource, imports: WebAssembly.Imports): Promise<unknown> =>
      new Promise((started) => WebAssembly.instantiate(binary, imports).then(started, reject));
    const silent = (): void => undefined;
    evaluate({
      WebAssembly: Object.create(WebAssembly, { Memory: { value: Memory }, instantiate: { value: instantiate } }),
      console: { log: silent, warn: silent, error: silent },
    })
      .then(async (evaluated) => {
        const nlopt = evaluated as Nlopt;
        await nlopt.ready;
        return Object.defineProperty(nlopt, 'HEAPF64', { get: () => new Float64Array(memory.buffer) });
      })
      .then(resolve, reject);
  });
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
      const violation = out.reduce((most, each) => Math.max(most, each), 1e-9);
      if (violation <= best.violation) best = { y: Array.from(y), violation };
    },
    offsets.map(() => 1e-10),
  );
  optimise(optimiser, best.y, 50);
  if (best.violation === Infinity) throw new Error('NLopt did not start the constrained search.');
  return best.y;
}
