/** Averages a linear solution over the smooth curves that the data allow. */
import xor4096 from 'seedrandom/lib/xor4096.js';
import type { Prior } from '../models/smoothness.js';
import { cholesky, combination, dot, gram, lowerTriangle, plus, times, type Vector } from './algebra.js';

/** A prior on the parameters with these indices. */
export interface ParameterPrior {
  prior: Prior;
  indices: number[];
}

/** What the data say of a prior's settings. */
export interface Shape {
  /** ln of how much more probable the data are with the prior than with its parameters at zero, averaged over its likely settings. */
  evidence: number;
  /** The size that the curve has at r, in ascending order over the likely settings. It is extrapolated to any r. */
  sizesAt(r: number): number[];
}

export interface Posterior {
  theta: number[];
  /** The covariance of θ for known settings of the priors, and what not knowing them adds. */
  within: number[][];
  between: number[][];
  /** For each prior. */
  shapes: Shape[];
}

/** Steps of the random walk over a prior's settings, and how many of them are averaged. A pilot takes a quarter. */
const STEPS = 2400;
const DRAWS = 32;

/**
 * The posterior of θ, given its free estimate and that estimate's covariance N. For a prior covariance Σ it is Gaussian,
 * with the mean θ̂ − N (Σ + N)⁻¹ θ̂ and the covariance N − N (Σ + N)⁻¹ N. These are averaged over the settings of Σ.
 */
export function smooth(
  free: number[],
  noise: number[][],
  priors: ParameterPrior[],
  stiffer = 1,
  rough = false,
): Posterior {
  const nothing = plus(noise, noise, -1);
  if (priors.length === 0) return { theta: free, within: noise, between: nothing, shapes: [] };
  const effort = rough ? 0.25 : 1;
  const restricted = (indices: number[]): [number[], Float64Array] => [
    indices.map((k) => free[k]),
    lowerTriangle(indices.map((k) => indices.map((l) => noise[k][l]))),
  ];
  const walks = priors.map(({ prior, indices }) => walk(prior, ...restricted(indices), effort));
  const all = priors.flatMap(({ indices }) => indices);
  const [estimate, packed] = restricted(all);
  const columns = noise.map((row) => all.map((k) => row[k]));
  let explained = nothing;
  const means: number[][] = [];
  for (let draw = 0; draw < effort * DRAWS; draw++) {
    const sum = packed.slice();
    let first = 0;
    priors.forEach(({ prior, indices }, b) => {
      addPrior(sum, first, indices.length, prior, walks[b].draws[draw], stiffer);
      first += indices.length;
    });
    const factor = cholesky(sum);
    if (!factor) continue;
    const whitened = columns.map((column) => factor.whiten(column));
    explained = plus(explained, gram(whitened));
    means.push(times(whitened, factor.whiten(estimate)).map((shrinkage, k) => free[k] - shrinkage));
  }
  const share = 1 / means.length;
  const theta = Array.from(combination(new Array(means.length).fill(share), means));
  const spread = gram(theta.map((mean, k) => means.map((each) => each[k] - mean)));
  return {
    theta,
    within: plus(noise, explained, -share),
    between: plus(nothing, spread, share),
    shapes: walks.map(({ evidence, draws }, b) => {
      const sizeOf = (settings: number[][], r: number): number =>
        Math.hypot(...priors[b].prior.components.map(({ sizeAt }, c) => sizeAt(settings[c], r)));
      return { evidence, sizesAt: (r) => draws.map((settings) => sizeOf(settings, r)).sort((x, y) => x - y) };
    }),
  };
}

/** Adds a prior's covariance to a packed triangle, at its rows and columns from `first` on. */
function addPrior(
  sum: Float64Array,
  first: number,
  size: number,
  prior: Prior,
  settings: number[][],
  stiffer: number,
): void {
  const parts = prior.components.map((component, c) => {
    const part = prior.fixed.slice();
    component.fill(component.stiffened(settings[c], stiffer), part);
    return part;
  });
  const own = combination(new Array(parts.length + 1).fill(1), [prior.fixed, ...parts]);
  for (let i = 0; i < size; i++)
    for (let j = 0; j <= i; j++) sum[((first + i) * (first + i + 1)) / 2 + first + j] += own[(i * (i + 1)) / 2 + j];
}

/** Draws a prior's settings in proportion to their evidence, by Metropolis's rule, from the best of a coarse search. */
function walk(
  { components, fixed }: Prior,
  estimate: Vector,
  noise: Float64Array,
  effort: number,
): { draws: number[][][]; evidence: number } {
  const random = xor4096('smoothing');
  const base = combination([1, 1], [noise, fixed]);
  const parts: Float64Array[] = components.map(() => new Float64Array(noise.length));
  const settings = components.map(({ lower }) => lower);
  const sum = new Float64Array(noise.length);
  let spare: Float64Array = new Float64Array(noise.length);
  const likelihood = (covariance: Float64Array): number => {
    const factor = cholesky(covariance);
    const z = factor?.whiten(estimate);
    return factor && z ? -(dot(z, z) + factor.logDeterminant) / 2 : -Infinity;
  };
  let current = -Infinity;
  /** Takes these settings for one component, if the evidence then falls by less than `allowance`. */
  const offer = (c: number, offered: number[], allowance: number): void => {
    if (offered.some((value, k) => value < components[c].lower[k] || value > components[c].upper[k])) return;
    components[c].fill(offered, spare);
    sum.set(base);
    for (let other = 0; other < parts.length; other++) addAll(sum, other === c ? spare : parts[other]);
    const value = likelihood(sum);
    if (!(value > current - allowance)) return;
    [current, settings[c], parts[c], spare] = [value, offered, spare, parts[c]];
  };
  components.forEach(({ guesses }, c) => {
    if (c > 0) current = -Infinity;
    for (const guess of guesses) offer(c, guess, 0);
  });

  const draws: number[][][] = [];
  let evidence = -likelihood(noise.slice());
  // The first third forgets the start.
  const between = Math.round(((2 / 3) * STEPS) / DRAWS);
  for (let left = effort * STEPS - 1; left >= 0; left--) {
    const c = left % components.length;
    const { lower, upper } = components[c];
    // Strides of every size, since a setting may be known to a hundredth of its span or not at all.
    const stride = 0.01 ** random();
    const afresh = random() < 0.1;
    const offered = settings[c].map((value, k) => {
      const span = upper[k] - lower[k];
      return afresh ? lower[k] + span * random() : value + (random() < 0.6 ? stride * span * (random() - 0.5) : 0);
    });
    offer(c, offered, -Math.log(random()));
    if (left % between !== 0 || left >= effort * DRAWS * between) continue;
    draws.push([...settings]);
    evidence += current / (effort * DRAWS);
  }
  return { draws, evidence };
}

function addAll(sum: Float64Array, terms: Float64Array): void {
  for (let i = 0; i < sum.length; i++) sum[i] += terms[i];
}
