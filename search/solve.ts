/** Minimises the loss on one table of conditions. Nothing here touches the data. */

import type { PairForm } from '../models/model.js';
import type { Potential } from '../models/potential.js';
import type { Domain } from '../models/term.js';
import {
  combination,
  dot,
  factorise,
  gram,
  plus,
  products,
  type Rows,
  sum,
  times,
  transposed,
  unit,
} from './algebra.js';
import { ESTIMATE } from './estimate-constants.js';
import { gradients } from './least-squares.js';
import { lossParts, residualsOf, TooLittleData, type WhitenedLoss } from './loss.js';
import { searchDomain } from './nonlinear.js';
import { nearestRepulsive } from './repulsive.js';
import { type Shape, smooth } from './smoothing.js';
import type { Loss } from './types.js';

export interface Problem {
  loss: WhitenedLoss;
  /** One for each pair term. All are linear, or none. */
  forms: PairForm[];
  /** What nonlinear forms share: functions of the parameters of each, of order 1, that are to be zero. */
  ties?(thetas: number[][]): number[];
  /** A nonlinear search starts here, or else where its forms say. */
  start?: number[];
  smoothing?: number;
  repulsive?: boolean;
  /** Only a pilot. */
  rough?: boolean;
  onStep?(loss: Loss, form: PairForm, theta: number[]): void;
}

export interface Solution {
  problem: Problem;
  /** The parameters of each form in turn, the coefficients that they give, and the potential of the first. */
  theta: number[];
  coefficients: number[];
  potential: Potential;
  residuals: number[];
  /** ∂c/∂θ_k, for each k. */
  slopes: number[][];
  /** How θ follows the noise of the residuals: δθ = −influence · δz. */
  influence: number[][];
  /** The covariance of what smoothing may have hidden. */
  smoothingBias: number[][];
  /** For each form, if they have priors. */
  shapes: Shape[];
}

/** A tie holds to one part in this many, far within any error bar. */
const TIGHT = 1e4;

/** The part of a list with an entry for each parameter that belongs to each form. */
export function byForm<T>(forms: readonly PairForm[], all: readonly T[]): T[][] {
  let end = 0;
  return forms.map(({ size }) => {
    end += size;
    return all.slice(end - size, end);
  });
}

export async function solve(problem: Problem): Promise<Solution> {
  const { loss, forms, onStep } = problem;
  const [first] = forms;
  const size = forms.reduce((total, form) => total + form.size, 0);
  if (loss.parts.filter((part) => part !== 'isotropy').length < (first.prior ? 3 : size))
    throw new TooLittleData('there are fewer usable conditions than parameters');
  const coefficientsAt = (theta: readonly number[]): number[] =>
    byForm(forms, theta).flatMap((own, f) => forms[f].coefficients(own));
  const residualsAt = (theta: readonly number[]): number[] => residualsOf(loss, coefficientsAt(theta));
  const tiesAt = (theta: readonly number[]): number[] =>
    problem.ties?.(byForm(forms, theta)).map((gap) => TIGHT * gap) ?? [];
  const report = (theta: number[]): void =>
    onStep?.(lossParts(loss, residualsAt(theta)), first, theta.slice(0, first.size));

  const zeros = new Array<number>(size).fill(0);
  const searched = first.domain && (await searchAll(problem, (at) => [...residualsAt(at), ...tiesAt(at)], report));
  const slopes = searched ? gradients(coefficientsAt, searched) : slopesOfLinear(forms);
  const jacobian = slopes.map((slope) => loss.jacobian.map((row) => dot(slope, row)));
  const noise = inverseInformation(
    searched ? gradients(tiesAt, searched).map((tied, k) => [...jacobian[k], ...tied]) : jacobian,
  );
  const free = searched ?? times(noise, times(jacobian, residualsAt(zeros))).map((value) => -value);

  const priors = byForm(forms, [...zeros.keys()]).flatMap((indices, f) => {
    const { prior } = forms[f];
    return prior ? [{ prior, indices }] : [];
  });
  const { theta: mean, within, between, shapes } = smooth(free, noise, priors, problem.smoothing, problem.rough);
  const posterior = plus(within, between);
  const theta = problem.repulsive ? await nearestRepulsive(first, mean, posterior) : mean;
  if (!searched || problem.repulsive) report(theta);
  const coefficients = coefficientsAt(theta);
  const influence = products(within, transposed(jacobian));
  const smoothingBias = plus(posterior, gram(influence), -1);
  const potential = first.potential(theta.slice(0, first.size));
  return {
    problem,
    theta,
    coefficients,
    potential,
    residuals: residualsOf(loss, coefficients),
    slopes,
    influence,
    smoothingBias,
    shapes,
  };
}

/** With no start, each form is first searched by itself, with the other terms at the linearisation point. */
async function searchAll(
  { loss, forms, start }: Problem,
  residualsAt: (theta: readonly number[]) => number[],
  report: (theta: number[]) => void,
): Promise<number[]> {
  const domains = forms.map(({ domain }) => domain as Domain);
  if (forms.length === 1) return searchDomain(domains[0], residualsAt, start, report);
  const singly: number[] = [];
  for (let f = 0, before = 0; !start && f < forms.length; before += forms[f++].basis.size) {
    const alone = (own: readonly number[]): number[] =>
      residualsOf(loss, [...loss.table.linearisedAt.slice(0, before), ...forms[f].coefficients(own)]);
    singly.push(...(await searchDomain(domains[f], alone, undefined, () => undefined)));
  }
  const all = { lower: domains.flatMap(({ lower }) => lower), upper: domains.flatMap(({ upper }) => upper) };
  return searchDomain(all, residualsAt, start ?? singly, report);
}

/** The solution as each of its forms sees it. */
export function partsOf(solution: Solution): Solution[] {
  const { problem, shapes } = solution;
  const { forms } = problem;
  if (forms.length === 1) return [solution];
  const [thetas, slopes, influences] = [
    byForm(forms, solution.theta),
    byForm(forms, solution.slopes),
    byForm(forms, solution.influence),
  ];
  return byForm(forms, solution.smoothingBias).map((rows, f) => ({
    ...solution,
    problem: { ...problem, forms: [forms[f]] },
    theta: thetas[f],
    potential: forms[f].potential(thetas[f]),
    slopes: slopes[f],
    influence: influences[f],
    smoothingBias: rows.map((row) => byForm(forms, row)[f]),
    shapes: shapes.slice(f, f + 1),
  }));
}

/** The trace of the hat matrix: the number of parameters, less what smoothing takes. */
export function effectiveParameters({ influence, slopes, problem: { loss } }: Solution): number {
  return sum(influence.map((row, k) => dot(slopes[k], combination(row, loss.jacobian))));
}

/** ∂c/∂θ_k for each parameter of each form. */
function slopesOfLinear(forms: PairForm[]): number[][] {
  const zeros = forms.map((form) => form.coefficients(unit(form.size, form.size)).fill(0));
  return forms.flatMap((form, f) =>
    Array.from({ length: form.size }, (_, k) => zeros.with(f, form.coefficients(unit(form.size, k))).flat()),
  );
}

/** (JᵀJ)⁻¹, from the columns of J. */
export function inverseInformation(columns: Rows): number[][] {
  const information = gram(columns);
  const ridge = information.map((row, k) =>
    unit(row.length, k).map((one) => one * (ESTIMATE.vaguestParameter ** -2 + 1e-13 * row[k])),
  );
  const factor = factorise(information, ridge);
  if (!factor) throw new TooLittleData('the conditions do not determine the parameters');
  return information.map((_, k) => factor.solve(unit(information.length, k)));
}

/** For each term, the form that fits best. They come in order of range, and of two that fit alike the longer assumes less. */
export async function bestForms(choices: PairForm[][], loss: WhitenedLoss): Promise<PairForm[]> {
  const chosen = choices.map((forms) => forms[forms.length - 1]);
  for (const [n, forms] of choices.entries()) {
    let least = Infinity;
    for (const [k, form] of forms.length > 1 ? forms.entries() : []) {
      const { residuals } = await solve({ loss, forms: chosen.with(n, form) });
      const own = dot(residuals, residuals) - (3 * k) / forms.length;
      if (own < least) [least, chosen[n]] = [own, form];
    }
  }
  return chosen;
}
