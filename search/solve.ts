/** Minimises the loss on one table of conditions. Nothing here touches the data. */
import type { LinearFamily, ParametricFamily } from '../models/model.js';
import { type Potential, withCutoff } from '../models/potential.js';
import { dot, type Factor, factorise, gram, type Rows, times, unit } from './algebra.js';
import { type ConditionTable, type Totals, valuesOf } from './conditions.js';
import { chiSquaredTail } from './distributions.js';
import { gradients, leastSquares } from './least-squares.js';
import { freezeLoss, lossParts, type PartWeights, TooLittleData, type WhitenedLoss } from './loss.js';
import { globalMinimum } from './nlopt.js';
import type { Loss } from './progress.js';
import { nearestRepulsive } from './repulsive.js';
import { type Smoothed, smooth } from './smoothing.js';

export interface Problem {
  table: ConditionTable;
  totals: Totals;
  family: LinearFamily | ParametricFamily;
  /** Where a parametric curve is cut off. A linear family has its own. */
  cutoff: number;
  weights: PartWeights;
  /** C is first estimated with this potential, or else with none. */
  guess?: Potential;
  /** A parametric search starts here, or else where the family says. */
  start?: number[];
  smoothing?: number;
  repulsive?: boolean;
  /** Only a first look: C need not settle. */
  rough?: boolean;
  onStep?(loss: Loss, potential: Potential, theta: number[], problem: Problem): void;
}

export interface Solution {
  problem: Problem;
  theta: number[];
  potential: Potential;
  loss: WhitenedLoss;
  residuals: number[];
  /** ∂z/∂θ_k, for each k. */
  jacobian: number[][];
  /** JᵀJ, plus the penalty. */
  curvature: Factor;
  smoothed?: Smoothed;
  /** The number of parameters that the data, rather than the penalty, decide. */
  effectiveParameters: number;
}

export function potentialAt({ family, cutoff }: Problem, theta: readonly number[]): Potential {
  return family.kind === 'linear' ? family.potential(theta) : withCutoff(family.curve(theta), cutoff);
}

/** No parameters within the bounds give a finite force wherever there are pairs. */
export class UnusableModel extends Error {}

/** C is refreshed until the estimate moves by less than this χ², or this many times. */
const SETTLED = 0.3;
const ROUGHLY_SETTLED = 50;
const MOST_REFRESHES = 5;

/** Freezes C at the current estimate, minimises, and refreshes C. */
export async function solve(problem: Problem): Promise<Solution> {
  const { table, totals, weights, guess, family } = problem;
  const size = family.kind === 'linear' ? family.size : 0;
  const basis = Array.from({ length: size }, (_, k) => table.nodes.map(potentialAt(problem, unit(size, k)).force));
  let force = table.nodes.map((r) => guess?.force(r) ?? 0);
  let solution: Solution | undefined;
  for (let round = 1; ; round++) {
    const loss = freezeLoss(table, totals, force, weights);
    const before = valuesOf(loss, force);
    solution = await minimise(problem, loss, basis, solution);
    force = table.nodes.map(solution.potential.force);
    const moved = solution.residuals.map((z, k) => z - before[k]);
    if (dot(moved, moved) < (problem.rough ? ROUGHLY_SETTLED : SETTLED) || round === MOST_REFRESHES) return solution;
  }
}

/** `basis` is the force of each of a linear family's coefficients, at the nodes. */
async function minimise(problem: Problem, loss: WhitenedLoss, basis: Rows, previous?: Solution): Promise<Solution> {
  const { family, table, onStep } = problem;
  const residualsAt = (theta: readonly number[]): number[] =>
    valuesOf(loss, table.nodes.map(potentialAt(problem, theta).force));
  const report = (theta: number[], penalty = 0): void =>
    onStep?.(lossParts(loss, residualsAt(theta), penalty), potentialAt(problem, theta), theta, problem);
  const size = family.kind === 'linear' ? family.size : family.lower.length;
  if (
    loss.rows.filter(({ part }) => part !== 'isotropy').length <
    (family.kind === 'linear' && family.roughness ? 3 : size)
  ) {
    throw new TooLittleData('there are fewer usable conditions than parameters');
  }

  let theta: number[] = [];
  let jacobian: number[][];
  if (family.kind === 'linear') {
    jacobian = basis.map((force) => times(loss.response, force));
  } else {
    theta = await searchParametric(
      family,
      loss,
      residualsAt,
      previous?.theta ?? problem.start ?? family.start,
      report,
      !previous,
    );
    jacobian = gradients(residualsAt, theta);
  }
  const information = gram(jacobian);
  const pull = times(jacobian, loss.constant).map((value) => -value);
  const roughness = family.kind === 'linear' ? family.roughness : undefined;
  const smoothed = roughness && smooth(information, pull, roughness, problem.smoothing, previous?.smoothed);
  const likeliest = smoothed?.plausible[0];
  // A faint ridge gives a parameter that the data say nothing about a huge error, rather than none.
  const ridge = information.map((row, k) => unit(size, k).map((one) => one * (1e-6 + 1e-12 * row[k])));
  const curvature = likeliest?.curvature ?? factorise(information, ridge, 1);
  if (!curvature) throw new TooLittleData('the conditions do not determine the parameters');
  if (family.kind === 'linear') theta = smoothed?.theta ?? curvature.solve(pull);
  if (problem.repulsive)
    theta = await nearestRepulsive((at) => potentialAt(problem, at), table.nodes[0], theta, curvature);
  if (family.kind === 'linear' || problem.repulsive)
    report(theta, likeliest && dot(likeliest.theta, times(likeliest.penalty(), likeliest.theta)));
  const effectiveParameters = information.reduce((sum, row, k) => sum + curvature.solve(row)[k], 0);
  const potential = potentialAt(problem, theta);
  return {
    problem,
    theta,
    potential,
    loss,
    residuals: residualsAt(theta),
    jacobian,
    curvature,
    smoothed,
    effectiveParameters,
  };
}

/**
 * Least squares from the start, if there is one. A minimum that meets the conditions within their errors leaves no
 * room for a much better one; failing that, the whole of the bounds is searched.
 */
async function searchParametric(
  family: ParametricFamily,
  loss: WhitenedLoss,
  residualsAt: (theta: readonly number[]) => number[],
  start: number[] | undefined,
  report: (theta: number[]) => void,
  first: boolean,
): Promise<number[]> {
  const lossAt = (theta: number[]): number => {
    const residuals = residualsAt(theta);
    return dot(residuals, residuals);
  };
  if (start && first) report(start);
  const local = start && leastSquares(residualsAt, start, family, report);
  const fits = local && chiSquaredTail(lossAt(local), loss.rows.length, loss.blocks.count) > 1e-4;
  if (local && (fits || !first)) return local;
  const global = leastSquares(residualsAt, await globalMinimum(lossAt, family), family, () => undefined);
  if (!Number.isFinite(lossAt(global)) && !(local && Number.isFinite(lossAt(local)))) throw new UnusableModel();
  if (local && Number.isFinite(lossAt(local)) && !(lossAt(global) < lossAt(local) - 0.01)) return local;
  report(global);
  return global;
}
