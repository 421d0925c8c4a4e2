/** The numbers that a solution yields, with their errors. */

import { median } from 'simple-statistics';
import { coefficientsOf } from '../models/basis.js';
import type { ParametricFamily } from '../models/model.js';
import { evenly, withCutoff } from '../models/potential.js';
import { combination, dot, type Rows, times } from './algebra.js';
import { JUDGE } from './judge-constants.js';
import { gradients } from './least-squares.js';
import { inseparable, widestCovariance } from './separability.js';
import type { Solution } from './solve.js';
import { moreData } from './tests.js';
import type { Estimate } from './types.js';
import { type Band, errorsOf, noiseFloor, pairsFelt, propagate } from './uncertainty.js';

export interface NamedParameters {
  parameters: Record<string, Estimate>;
  covariance: { names: string[]; matrix: number[][] };
}

/** A linear model's coefficients mean nothing by themselves, so it has no named parameters. */
export function parametersOf(solution: Solution, covariance: Rows): NamedParameters {
  const { problem, theta } = solution;
  const [{ family }] = problem.forms;
  if (family.kind === 'linear') return { parameters: {}, covariance: { names: [], matrix: [] } };
  const values = family.parameters(theta);
  const names = Object.keys(values);
  const spread = propagate(
    gradients((at) => Object.values(family.parameters(at)), theta),
    covariance,
  );
  const shift = measuredShift(solution, family);
  const matrix = spread.map((row, i) => row.map((entry, j) => (entry + spread[j][i]) / 2 + shift[i] * shift[j] + 0));
  const parameters = Object.fromEntries(
    names.map((name, k) => [name, { value: values[name], error: Math.sqrt(matrix[k][k]) }]),
  );
  return { parameters, covariance: { names, matrix } };
}

/** How far each parameter would move if the one that was measured apart were one error larger. */
function measuredShift({ problem, theta, influence }: Solution, { measured, parameters }: ParametricFamily): number[] {
  const values = Object.entries(parameters(theta));
  if (!measured) return values.map(() => 0);
  const [{ basis, coefficients }] = problem.forms;
  const moved = coefficientsOf(basis, withCutoff(measured.curve(theta), basis.cutoff).energy);
  const change = combination([1, -1], [moved, coefficients(theta)]);
  const residuals = problem.loss.jacobian.map((row) => dot(change, row));
  const refitted = parameters(Array.from(combination([1, -1], [theta, times(influence, residuals)])));
  return values.map(([name, value]) => (name === measured.name ? measured.error : refitted[name] - value));
}

/** Reasons why a fit says too little, even if it passes the test. Every pair feels a hard `core`. */
export function reservationsOf(
  solution: Solution,
  { parameters }: NamedParameters,
  { error }: Band,
  core: boolean,
): string[] {
  const {
    problem: { forms },
    theta,
  } = solution;
  const [{ family }] = forms;
  const scarce =
    pairsFelt(solution) < JUDGE.fewestFelt && !core
      ? [
          `Too few pairs feel the interaction for the error bars to be valid.${moreData(JUDGE.fewestFelt / pairsFelt(solution))}`,
        ]
      : [];
  const typical = median([...error]);
  if (family.kind === 'linear') {
    return typical > JUDGE.vaguestCurve
      ? [`u(r) is typically uncertain by ${typical.toPrecision(2)} kT.${moreData((typical / JUDGE.vaguestCurve) ** 2)}`]
      : scarce;
  }
  return [
    ...scarce,
    ...(family.reservations ?? []),
    ...parameterReservations(family, theta, parameters, family.names ? widestCovariance(solution) : []),
  ];
}

function parameterReservations(
  { scales, lower, upper, names = [] }: ParametricFamily,
  theta: number[],
  parameters: Record<string, Estimate>,
  covariance: Rows,
): string[] {
  const listed = (some: string[]): string => some.join(', ').replace(/, (?=[^,]*$)/, ' and ');
  const tangled = inseparable(covariance).map((k) => names[k]);
  const unseen = names.filter((name, k) => covariance[k][k] > JUDGE.uninformed ** 2 && !tangled.includes(name));
  const vague = scales.filter(
    ({ name, vaguest }) =>
      !(parameters[name].error < vaguest * Math.abs(parameters[name].value)) && ![...tangled, ...unseen].includes(name),
  );
  const bound = [...lower.keys()].filter((k) => Math.min(theta[k] - lower[k], upper[k] - theta[k]) < 1e-6);
  const atBound = listed(bound.flatMap((k) => names[k] ?? [])) || 'its parameters';
  return [
    tangled.length > 0 &&
      `The data cannot separate ${listed(tangled)}: the others compensate for a change in one. Hold one with --fix, or fit a simpler form.`,
    unseen.length > 0 && `The data say nothing about ${listed(unseen)}. Use --fix, or fit a simpler form.`,
    ...vague.map(({ label, vaguest }) => `The data leave ${label} uncertain by more than ${100 * vaguest}%.`),
    bound.length > 0 && `The search ended at a bound of ${atBound}, so the error bars are not valid.`,
  ].filter((doubt) => typeof doubt === 'string');
}

export interface Well {
  depth: Estimate;
  distance: Estimate;
  /** It follows from the model's form: a curve of no assumed shape shows no attraction there. */
  assumed?: true;
}

/** The deepest attraction, if one stands out. */
export function wellOf({ problem, theta }: Solution, covariance: Rows, { r, u, error }: Band): Well | undefined {
  const [form] = problem.forms;
  const floor = noiseFloor({ u, error });
  const clear = u.map((value, i) => (value < -JUDGE.featureSignificance * Math.max(error[i], floor) ? value : 0));
  const deepest = clear.indexOf(Math.min(...clear));
  if (clear[deepest] > -1e-6) return undefined;
  const energiesAt = (near: readonly number[], distances: number[]): number[] =>
    distances.map(form.potential(near.slice(0, form.size)).energy);
  /** The minimum could be wherever u is within an error of it: the indices of that stretch. */
  const flatAround = (distances: number[], lowest: number): [number, number] => {
    const rises = (near: readonly number[]): number[] =>
      energiesAt(near, distances).map((energy, _, all) => energy - all[lowest]);
    const spreads = errorsOf(gradients(rises, theta), covariance);
    const level = rises(theta).map((rise, i) => rise <= spreads[i]);
    return [level.findLastIndex((flat, i) => i < lowest && !flat) + 1, [...level, false].indexOf(false, lowest) - 1];
  };
  // A well can be placed more finely than the rows of the result.
  const [first, last] = flatAround(r, deepest);
  const fine = evenly(r[Math.max(0, first - 1)], r[Math.min(last + 1, r.length - 1)], 61);
  const energies = energiesAt(theta, fine);
  const lowest = energies.indexOf(Math.min(...energies));
  const [inner, outer] = flatAround(fine, lowest);
  return {
    depth: { value: -Math.min(energies[lowest], u[deepest]), error: error[deepest] },
    // About a smooth minimum, the stretch is two errors of r on each side.
    distance: { value: fine[lowest], error: Math.hypot((fine[outer] - fine[inner]) / 4, (fine[1] - fine[0]) / 2) },
  };
}

/** A step in u(r). */
export interface JumpEstimate {
  distance: Estimate;
  /** u just inside, minus u just outside: positive for a shoulder, and negative for the rim of a well. */
  height: Estimate;
}

/** g(r) has sharp features of its own, so only some of the places where u was free to jump count. */
export function jumpsOf({ problem, theta }: Solution, covariance: Rows): JumpEstimate[] {
  const [form] = problem.forms;
  // Other models are smooth, wherever the data jump.
  const jumps = form.prior ? form.basis.jumps.filter(({ distance }) => distance < form.basis.cutoff) : [];
  const heightsAt = (at: readonly number[]): number[] => {
    const { energy } = form.potential(at.slice(0, form.size));
    return jumps.map(({ distance }) => energy(distance * (1 - 1e-12)) - energy(distance));
  };
  const spread = jumps.length > 0 ? propagate(gradients(heightsAt, theta), covariance) : [];
  return heightsAt(theta)
    .map((value, k) => ({
      distance: { value: jumps[k].distance, error: jumps[k].gap / 2 },
      height: { value, error: Math.sqrt(spread[k][k]) },
    }))
    .filter(({ height }) => Math.abs(height.value) > JUDGE.featureSignificance * height.error);
}
