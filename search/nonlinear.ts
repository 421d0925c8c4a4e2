import type { Domain } from '../models/term.js';
import { dot } from './algebra.js';
import { chiSquaredTail } from './distributions.js';
import { leastSquares, type Residuals } from './least-squares.js';
import { globalMinimum } from './nlopt.js';

/** No parameters within the bounds give a finite energy wherever there are pairs. */
export class UnusableModel extends Error {}

/**
 * Least squares from `previous`, the solution of a like problem, or else from the domain's start. A minimum that meets
 * the conditions within their errors leaves no room for a much better one; failing that, the whole domain is searched.
 */
export async function searchDomain(
  domain: Domain,
  residualsAt: Residuals,
  previous: number[] | undefined,
  report: (theta: number[]) => void,
): Promise<number[]> {
  if (previous) return leastSquares(residualsAt, previous.slice(0, domain.lower.length), domain, report);
  const lossAt = (theta: number[]): number => {
    const residuals = residualsAt(theta);
    return dot(residuals, residuals);
  };
  const { start } = domain;
  if (start) report(start);
  const local = start && leastSquares(residualsAt, start, domain, report);
  if (local && chiSquaredTail(lossAt(local), residualsAt(local).length) > 1e-4) return local;
  const global = leastSquares(residualsAt, await globalMinimum(lossAt, domain), domain);
  if (!Number.isFinite(lossAt(global)) && !(local && Number.isFinite(lossAt(local)))) throw new UnusableModel();
  if (local && Number.isFinite(lossAt(local)) && !(lossAt(global) < lossAt(local) - 0.01)) return local;
  report(global);
  return global;
}
