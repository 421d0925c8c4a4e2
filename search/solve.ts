/** Minimises the loss on one table of conditions. Nothing here touches the data. */
import type { PairForm } from '../models/model.js';
import type { Potential } from '../models/potential.js';
import type { Form } from '../models/term.js';
import {
  combination,
  dot,
  type Factor,
  factorise,
  gram,
  plus,
  products,
  type Rows,
  times,
  transposed,
  unit,
} from './algebra.js';
import { gradients } from './least-squares.js';
import { lossParts, residualsOf, TooLittleData, type WhitenedLoss } from './loss.js';
import { searchDomain } from './nonlinear.js';
import type { Loss } from './progress.js';
import { nearestRepulsive } from './repulsive.js';
import { type Shape, smooth } from './smoothing.js';

export interface Problem {
  loss: WhitenedLoss;
  /** One for each term that is fitted. Only the first may be nonlinear. */
  forms: [PairForm, ...Form[]];
  /** A nonlinear search starts here, or else where its form says. */
  start?: number[];
  smoothing?: number;
  repulsive?: boolean;
  /** Only a first look. */
  rough?: boolean;
  onStep?(loss: Loss, form: PairForm, theta: number[]): void;
}

export interface Solution {
  problem: Problem;
  /** The parameters of each form in turn, and the coefficients and the pair potential that they give. */
  theta: number[];
  coefficients: number[];
  potential: Potential;
  residuals: number[];
  /** ∂c/∂θ_k, for each k. */
  slopes: number[][];
  /** How θ follows the noise of the residuals: δθ = −gain · δz. */
  gain: number[][];
  /** The covariance of what smoothing may have hidden. */
  hidden: number[][];
  /** For each form that has a prior. */
  shapes: Shape[];
}

/** A parameter of order 1 that the data say nothing about gets an error of 100, rather than none. */
const VAGUEST = 100;

export async function solve(problem: Problem): Promise<Solution> {
  const { loss, forms, onStep } = problem;
  const [pair] = forms;
  const firsts = forms.map((_, f) => forms.slice(0, f).reduce((sum, { size }) => sum + size, 0));
  const size = forms.reduce((sum, form) => sum + form.size, 0);
  const searched = pair.domain ? pair.size : 0;
  if (loss.parts.filter((part) => part !== 'isotropy').length < (pair.prior ? 3 : pair.size))
    throw new TooLittleData('there are fewer usable conditions than parameters');
  const coefficientsAt = (theta: readonly number[]): number[] =>
    forms.flatMap((form, f) => form.coefficients(theta.slice(firsts[f], firsts[f] + form.size)));
  const responseTo = (slopes: Rows): number[][] => slopes.map((slope) => loss.response.map((row) => dot(slope, row)));

  // For any values of the nonlinear parameters, the best linear ones follow at once.
  const padded = (own: readonly number[], rest: readonly number[] = []): number[] =>
    Array.from({ length: size }, (_, k) => (k < searched ? own[k] : (rest[k - searched] ?? 0)));
  const linearSlopes = slopesOfLinear(forms);
  const columns = responseTo(linearSlopes);
  const linear = informationOf(columns);
  const completed = (own: readonly number[]): { theta: number[]; residuals: number[] } => {
    const bare = residualsOf(loss, coefficientsAt(padded(own)));
    const rest = linear.solve(times(columns, bare)).map((value) => -value);
    return { theta: padded(own, rest), residuals: Array.from(combination([1, ...rest], [bare, ...columns])) };
  };
  const report = (own: number[]): void => onStep?.(lossParts(loss, completed(own).residuals), pair, own);
  const own = pair.domain
    ? await searchDomain(pair.domain, (at) => completed(at).residuals, problem.start, report)
    : [];
  const free = completed(own).theta;

  const slopes = [...gradients((at) => coefficientsAt(padded(at)), own), ...linearSlopes];
  const jacobian = [...responseTo(slopes.slice(0, searched)), ...columns];
  const information = informationOf(jacobian);
  const noise = free.map((_, k) => information.solve(unit(size, k)));
  const beliefs = forms.flatMap(({ prior, size: count }, f) =>
    prior ? [{ prior, indices: Array.from({ length: count }, (_, k) => firsts[f] + k) }] : [],
  );
  const { theta: mean, within, between, shapes } = smooth(free, noise, beliefs, problem.smoothing, problem.rough);
  const posterior = plus(within, between);
  const theta = problem.repulsive ? await nearestRepulsive(pair, mean, posterior) : mean;
  const coefficients = coefficientsAt(theta);
  const residuals = residualsOf(loss, coefficients);
  const ofPair = theta.slice(0, pair.size);
  if (!pair.domain || problem.repulsive) onStep?.(lossParts(loss, residuals), pair, ofPair);
  const gain = products(within, transposed(jacobian));
  const hidden = plus(posterior, gram(gain), -1);
  return { problem, theta, coefficients, potential: pair.potential(ofPair), residuals, slopes, gain, hidden, shapes };
}

/** ∂c/∂θ_k for the parameters of the linear forms. */
function slopesOfLinear(forms: Form[]): number[][] {
  const zeros = forms.map((form) => form.coefficients(form.domain?.lower ?? unit(form.size, form.size)).fill(0));
  return forms.flatMap((form, f) =>
    Array.from({ length: form.domain ? 0 : form.size }, (_, k) =>
      zeros.with(f, form.coefficients(unit(form.size, k))).flat(),
    ),
  );
}

/** JᵀJ, from the columns of J. */
function informationOf(columns: Rows): Factor {
  const information = gram(columns);
  const ridge = information.map((row, k) => unit(row.length, k).map((one) => one * (VAGUEST ** -2 + 1e-13 * row[k])));
  const factor = factorise(information, ridge);
  if (!factor) throw new TooLittleData('the conditions do not determine the parameters');
  return factor;
}
