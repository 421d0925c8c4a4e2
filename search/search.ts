/** The search: a pilot on a subset, then the model on all the data, with the range chosen along the way. */
import type { Model, ParametricFamily } from '../models/model.js';
import { evenly } from '../models/potential.js';
import { dot } from './algebra.js';
import { totalsOf } from './conditions.js';
import { EVEN_WEIGHTS, type PartWeights } from './loss.js';
import { fitNothing, fitPilot, runPilot } from './pilot.js';
import type { Control, Loss } from './progress.js';
import { nextRequest, tailMisfits, worthRepeating } from './range.js';
import type { Measure, Request, Scope } from './request.js';
import { type Problem, type Solution, solve } from './solve.js';
import { type Tail, tailOf } from './tail.js';

export interface SearchOptions extends Control {
  model: Model;
  weights: PartWeights;
  cutoff?: number;
  smoothing?: number;
  repulsive?: boolean;
}

export interface Outcome {
  solution: Solution;
  /** The pass that the solution rests on. */
  request: Request;
  /** Undefined where nothing stands out from the noise; `solution` then only bounds u. */
  tail?: Tail;
  finished: boolean;
  convergence: Loss[];
}

/** The most passes over all the data. One is nearly always enough. */
const MOST_PASSES = 3;

export async function search(measure: Measure, scope: Scope, options: SearchOptions): Promise<Outcome> {
  const { model, signal } = options;
  const convergence: Loss[] = [];
  const onStep = stepRecorder(convergence, options);
  let pilot = await runPilot(measure, scope, options.cutoff, model.kind === 'linear' ? onStep : undefined);
  let { request, solution } = pilot;
  if (pilot.visibleRange === undefined)
    return { solution: await fitNothing(pilot), request, finished: true, convergence };

  const family = model.kind === 'parametric' ? model.family(pilot.sketch) : undefined;
  if (family) solution = await solve({ ...solution.problem, family, guess: solution.potential, onStep });
  const wide = pilot;
  let finished = true;
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const next = nextRequest(solution, pilot, scope, options.cutoff);
    if (pass > 0 && !worthRepeating(request, next, solution.problem.table)) break;
    const table = await measure(next).catch((error) => (signal?.aborted ? undefined : Promise.reject(error)));
    if (!table) {
      finished = false;
      break;
    }
    request = next;
    const measured = { table, totals: totalsOf(table), guess: solution.potential };
    solution = await solveModel({ ...measured, start: family && solution.theta, onStep }, family, request, options);
    // All the data may show a tail that the pilot's subset could not.
    if (options.cutoff === undefined && scope.pilotShare < 1 && tailMisfits(solution))
      pilot = await fitPilot(request, measured);
  }
  return { solution, request, tail: tailOf(solution, wide, scope), finished, convergence };
}

function stepRecorder(convergence: Loss[], { onProgress }: Control): Problem['onStep'] {
  return (loss, potential, theta, { table, family }) => {
    if (!Number.isFinite(loss.total)) return;
    convergence.push(loss);
    if (!onProgress) return;
    const r = evenly(table.nodes[0], potential.cutoff, 80);
    const parameters = family.kind === 'parametric' ? family.parameters(theta) : {};
    onProgress({
      type: 'iteration',
      iteration: convergence.length,
      loss,
      potential: { r, u: r.map(potential.energy) },
      parameters,
    });
  };
}

async function solveModel(
  measured: Omit<Problem, 'family' | 'cutoff' | 'weights'>,
  family: ParametricFamily | undefined,
  { minDistance, cutoff }: Request,
  options: SearchOptions,
): Promise<Solution> {
  const { model, weights, smoothing, repulsive } = options;
  const upTo = (end: number): Problem => ({
    ...measured,
    family: model.kind === 'linear' ? model.family({ minDistance, cutoff: end }) : (family as ParametricFamily),
    cutoff: end,
    weights,
    repulsive,
    smoothing,
  });
  const whole = upTo(cutoff);
  if (options.cutoff !== undefined || whole.family.kind === 'parametric' || whole.family.roughness) return solve(whole);

  // A polynomial has so few terms that it matters where it ends, so the loss chooses that too.
  let best = { end: cutoff, loss: Infinity };
  for (const share of evenly(0.3, 1, 15)) {
    const end = minDistance + share * (cutoff - minDistance);
    const { residuals } = await solve({
      ...upTo(end),
      weights: EVEN_WEIGHTS,
      repulsive: false,
      onStep: undefined,
      rough: true,
    });
    // Of two ranges that fit alike, the longer assumes less.
    const loss = dot(residuals, residuals) - 4 * share;
    if (loss < best.loss) best = { end, loss };
  }
  return solve(upTo(best.end));
}
