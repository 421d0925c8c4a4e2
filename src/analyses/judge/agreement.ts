/** The test of whether the samples share one u(r). */

import { median } from 'simple-statistics';
import { type Basis, splineOf } from '../../../models/basis.js';
import { type PairForm, pairForm } from '../../../models/model.js';
import { combination, dot, factorise, plus, times, unit } from '../../../search/algebra.js';
import { chiSquaredTail } from '../../../search/distributions.js';
import { JUDGE } from '../../../search/judge-constants.js';
import type { WhitenedLoss } from '../../../search/loss.js';
import { noticeable } from '../../../search/score-test.js';
import { solve } from '../../../search/solve.js';
import type { Finding } from '../../../search/tests.js';
import { covarianceOf } from '../../../search/uncertainty.js';

/**
 * Each sample is fitted by the shared u(r) plus a few broad bumps, whose heights α_s have the covariance V_s. Then
 * χ² = Σ_s (α_s − ᾱ)ᵀ V_s⁻¹ (α_s − ᾱ), about their weighted mean ᾱ. Whatever the shared curve misses in all samples
 * alike is in ᾱ, so neither the model nor its smoothing bears on the test.
 */
export async function testAgreement(all: WhitenedLoss[], bases: Basis[], shared: readonly number[]): Promise<Finding> {
  const losses = all.filter(({ blocks }) => blocks.count >= JUDGE.blocksForAgreement);
  const fewest = Math.min(...losses.map(({ blocks }) => blocks.count));
  const most = Math.max(1, Math.min(JUDGE.mostBumps, Math.floor(fewest / (2 * JUDGE.blocksPerRow * bases.length))));
  const forms = bases.map((basis, n) => bumpsOn(basis, firstShared(losses, n), most));
  const size = forms.reduce((sum, form) => sum + form.size, 0);
  const fits = [];
  for (const loss of losses) {
    const linearisedAt = loss.table.linearisedAt.map((value, k) => value - shared[k]);
    const solution = await solve({ loss: { ...loss, table: { ...loss.table, linearisedAt } }, forms });
    const covariance = covarianceOf(solution);
    const factor = factorise(covariance);
    const precision = factor && covariance.map((_, k) => factor.solve(unit(size, k)));
    if (precision) fits.push({ heights: solution.theta, covariance, precision });
  }
  const pooled =
    fits.length > 1 && factorise(fits.map(({ precision }) => precision).reduce((sum, each) => plus(sum, each)));
  if (!pooled) return { name: 'samples', pValue: null, note: 'fewer than two samples have enough independent blocks' };

  const pulls = fits.map(({ heights, precision }) => times(precision, heights));
  const mean = pooled.solve(
    Array.from(
      combination(
        pulls.map(() => 1),
        pulls,
      ),
    ),
  );
  const chiSquared = fits.reduce((sum, { heights, precision }) => {
    const gap = heights.map((height, k) => height - mean[k]);
    return sum + dot(gap, times(precision, gap));
  }, 0);
  const freedom = size * (fits.length - 1);
  const [least, next] = fits.map(({ covariance }) => median(covariance.map((row, k) => row[k]))).sort((a, b) => a - b);
  return {
    name: 'samples',
    pValue: chiSquaredTail(chiSquared, freedom, fewest * (fits.length - 1)),
    detects: Math.sqrt((least + next) * noticeable(freedom)),
    ...(fits.length < all.length && { note: `${all.length - fits.length} with too few independent blocks left out` }),
  };
}

/** The first spline of a term by which every sample has enough pairs for an error bar. */
function firstShared(losses: WhitenedLoss[], term: number): number {
  const firsts = losses.map(({ table: { conditions } }) => {
    let seen = 0;
    return conditions
      .filter((each) => each.part === 'sumRule' && each.term === term)
      .findIndex(({ pairs = 0 }) => {
        seen += pairs;
        return seen >= JUDGE.pairsPerRow;
      });
  });
  return Math.max(0, ...firsts);
}

/**
 * Bumps of height 1 that are evenly spaced among the splines from `first` on, and so narrowest at the wall. The first
 * stays level inward, and the last ends at the cutoff.
 */
function bumpsOn(basis: Basis, first: number, most: number): PairForm {
  const from = Math.min(first, basis.inside - 1);
  const size = Math.min(most, basis.inside - from);
  const width = (basis.inside - from) / size;
  const bumps = Array.from({ length: size }, (_, bump) =>
    Array.from({ length: basis.size }, (_, k) => Math.max(0, 1 - Math.abs(Math.max(0, k - from) / width - bump))),
  );
  return pairForm(
    { kind: 'linear', size, potential: (heights) => splineOf(basis, combination(heights, bumps)) },
    basis,
  );
}
