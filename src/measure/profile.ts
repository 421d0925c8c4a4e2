/** ln g(r) in thin shells, and splines through it. Whatever detail u(r) has, ln g has too. */
import { type Basis, type Break, basisOf, splineOf, splinesAt } from '../../models/basis.js';
import { evenly } from '../../models/potential.js';
import { dot, factorise } from '../../search/algebra.js';
import { median } from '../base/numbers.js';
import type { PairHistogram } from './pair-histogram.js';

export interface Shell {
  inner: number;
  outer: number;
  centre: number;
  logG: number;
  /** One over the variance of `logG`. */
  weight: number;
}

/** Fewer pairs leave ln g of a shell skewed. */
const PAIRS_PER_SHELL = 12;

/** `count` + 1 distances whose steps grow in proportion to their distance from `knee` below the first. */
export function widening(from: number, to: number, knee: number, count: number): number[] {
  const logs = evenly(0, Math.log1p((to - from) / knee), count + 1);
  return logs.map((log, k) => (k === count ? to : from + knee * Math.expm1(log)));
}

/** Shells that end near some of these distances. Each encounter is seen `inefficiency` times in all the data. */
export function shellsOf(histogram: PairHistogram, edges: number[], inefficiency: number): Shell[] {
  const { binWidth } = histogram;
  const independent = Math.min(histogram.share, 1 / inefficiency);
  const shells: Shell[] = [];
  let inner = Math.ceil(edges[0] / binWidth) * binWidth;
  for (const edge of edges) {
    const outer = Math.floor(edge / binWidth + 1e-6) * binWidth;
    const [below, within] = [histogram.below(inner), histogram.below(outer)];
    const pairs = (within - below) * independent;
    if (pairs < PAIRS_PER_SHELL) continue;
    const centre = histogram.quantile((below + within) / 2);
    shells.push({ inner, outer, centre, logG: Math.log(histogram.g(inner, outer)) + 0.5 / pairs, weight: pairs });
    inner = outer;
  }
  // Positions on a grid of pixels scatter the counts more than chance would, and that is no detail of u.
  const bends = shells.slice(2).map(({ logG, weight }, k) => {
    const [first, middle] = [shells[k], shells[k + 1]];
    return (first.logG - 2 * middle.logG + logG) ** 2 / (1 / first.weight + 4 / middle.weight + 1 / weight);
  });
  // 0.455 is the median of a χ² with one degree of freedom.
  const excess = Math.max(1, median(bends) / 0.455 || 1);
  return shells.map((shell) => ({ ...shell, weight: shell.weight / excess }));
}

export interface ProfileFit {
  knots: number[];
  jumps: Break[];
  logG(r: number): number;
  /** For each shell. */
  residuals: number[];
  chiSquared: number;
  size: number;
}

/** The least-squares spline through the shells. Where they leave it free, it is straight. */
export function fitProfile(shells: Shell[], knots: number[], jumps: Break[]): ProfileFit {
  // Two intervals beyond the last free the spline's value and slope there.
  const end = 2 * knots[knots.length - 1];
  const basis = basisOf({ knots: [...knots, 0.75 * end, end], jumps, cutoff: end });
  const normal = straightening(basis);
  const right = new Array<number>(basis.size).fill(0);
  const whole = ({ inner, outer }: Shell): boolean =>
    !jumps.some(({ distance, gap }) => inner < distance + gap && outer > distance - gap);
  for (const { centre, logG, weight } of shells.filter(whole)) {
    const { first, values } = splinesAt(basis, centre);
    for (let i = 0; i < 4; i++) {
      right[first + i] += weight * values[i] * logG;
      for (let j = 0; j <= i; j++) normal[first + i][first + j] += weight * values[i] * values[j];
    }
  }
  const { energy: logG } = splineOf(basis, factorise(normal)?.solve(right) ?? []);
  const residuals = shells.map((shell) => (whole(shell) ? shell.logG - logG(shell.centre) : 0));
  const chiSquared = dot(
    residuals,
    residuals.map((residual, k) => residual * shells[k].weight),
  );
  return { knots, jumps, logG, residuals, chiSquared, size: basis.size };
}

/** A penalty of 1 on a departure of 1 from the line through a coefficient's neighbours, but not across a jump. */
function straightening({ nodes, size, jumps }: Basis): number[][] {
  const penalty = nodes.map((_, k) => new Array<number>(size).fill(0).fill(1e-6, k, k + 1));
  for (let k = 0; k + 2 < size; k++) {
    if (jumps.some(({ distance }) => nodes[k] < distance && distance < nodes[k + 2])) continue;
    const share = (nodes[k + 1] - nodes[k]) / (nodes[k + 2] - nodes[k]);
    const stencil = [1 - share, -1, share];
    for (let i = 0; i < 3; i++) for (let j = 0; j <= i; j++) penalty[k + i][k + j] += stencil[i] * stencil[j];
  }
  return penalty;
}
