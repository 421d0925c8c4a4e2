/** Places a spline's knots where ln g(r) needs them, and finds where it jumps. */

import type { Break } from '../../models/basis.js';
import { intervalOf } from '../../models/table.js';
import type { PairHistogram } from './pair-histogram.js';
import { PLAN } from './plan-constants.js';
import { fitProfile, type ProfileFit, type Shell } from './profile.js';

export interface KnotRules {
  /** The knots to start from, and those of them that may not be moved. */
  knots: number[];
  kept: number[];
  /** No interval is made narrower. Above zero it is the blur of the positions, through which no jump can be seen. */
  finest: number;
}

export function chooseKnots(histogram: PairHistogram, shells: Shell[], rules: KnotRules, known: Break[]): ProfileFit {
  const score = ({ chiSquared, size }: ProfileFit): number => chiSquared + PLAN.knotPenalty * size;
  const refinedWith = (jumps: Break[]): ProfileFit[] => refine(shells, withJumps(rules, jumps), jumps, rules.finest);
  let rounds = refinedWith(known);
  const last = (fits: ProfileFit[]): ProfileFit => fits[fits.length - 1];
  while (rules.finest === 0 && rounds[0].jumps.length < PLAN.mostInBasis.jumps) {
    const { jumps } = rounds[0];
    const edges = new Set(rounds.flatMap((fit) => sharpestEdge(shells, fit) ?? []));
    const trials = [...edges].flatMap((edge) => {
      const jump = locateJump(histogram, shells, edge);
      const taken = [...rules.kept.map((distance) => ({ distance, gap: 0 })), ...jumps];
      const crowded = taken.some(({ distance, gap }) => Math.abs(distance - jump.distance) < 4 * (jump.gap + gap));
      const fits = crowded || jump.gap > PLAN.vaguestJump * jump.distance ? [] : refinedWith([...jumps, jump]);
      return fits.length > 0 && heightOf(shells, last(fits), jump) > PLAN.jumpSignificance ? [fits] : [];
    });
    const [best] = trials.sort((a, b) => score(last(a)) - score(last(b)));
    if (!best || score(last(best)) > score(last(rounds))) break;
    rounds = best;
  }
  // A misfit too faint to be seen in one interval can still exceed the band, so what had to be halved is halved again.
  const { knots, jumps } = last(rounds);
  const added = knots.flatMap((r, k) => (rounds[0].knots.includes(r) ? [] : [k - 1, k]));
  const finer = halved(shells, last(rounds), [...new Set(added)], rules.finest);
  return finer.length > knots.length ? fitProfile(shells, finer, jumps) : last(rounds);
}

/** The first knots, with each jump in the place of the nearest that may be moved. */
export function withJumps({ knots, kept }: Pick<KnotRules, 'knots' | 'kept'>, jumps: Break[]): number[] {
  const fixed = [...kept.map((distance) => ({ distance, gap: 0 })), ...jumps];
  const free = knots.filter((r, k) => {
    const half = Math.abs((knots[k + 1] ?? knots[k - 1]) - r) / 2;
    return fixed.every(({ distance, gap }) => Math.abs(r - distance) > Math.max(half, 4 * gap));
  });
  return [...new Set([...free, ...fixed.map(({ distance }) => distance)])].sort((a, b) => a - b);
}

/** Halves the intervals that fit badly until none does, and returns the fit of each round. */
function refine(shells: Shell[], first: number[], jumps: Break[], finest: number): ProfileFit[] {
  const rounds = [fitProfile(shells, first, jumps)];
  for (;;) {
    const fit = rounds[rounds.length - 1];
    const misfits = misfitsOf(shells, fit);
    const bad = [...misfits.keys()].filter((k) => misfits[k] > PLAN.knotMisfit).sort((a, b) => misfits[b] - misfits[a]);
    const finer = halved(shells, fit, bad, finest);
    if (finer.length === fit.knots.length) return rounds;
    rounds.push(fitProfile(shells, finer, jumps));
  }
}

/** The knots with one more in each of these intervals that is wide enough, for as long as there is room. */
function halved(shells: Shell[], { knots, size, jumps }: ProfileFit, intervals: number[], finest: number): number[] {
  const least = Math.max(finest, ...jumps.map(({ gap }) => 4 * gap));
  const middles = intervals.flatMap((k) => {
    const middle = (knots[k] + knots[k + 1]) / 2;
    const held = (from: number, to: number): number =>
      shells.filter(({ centre }) => centre > from && centre < to).length;
    return middle - knots[k] > least && held(knots[k], middle) >= 2 && held(middle, knots[k + 1]) >= 2 ? [middle] : [];
  });
  return [...knots, ...middles.slice(0, Math.max(0, PLAN.mostInBasis.splines - size))].sort((a, b) => a - b);
}

function misfitsOf(shells: Shell[], { knots, residuals }: ProfileFit): number[] {
  const [sums, weights] = [0, 1].map(() => new Float64Array(4 * knots.length));
  shells.forEach(({ centre, weight }, s) => {
    const k = intervalOf(knots, centre);
    const quarter = 4 * k + Math.min(3, Math.floor((4 * (centre - knots[k])) / (knots[k + 1] - knots[k])));
    sums[quarter] += weight * residuals[s];
    weights[quarter] += weight;
  });
  return knots
    .slice(1)
    .map((_, k) => [0, 1, 2, 3].reduce((sum, q) => sum + (sums[4 * k + q] ** 2 / weights[4 * k + q] || 0), 0));
}

/** The shells on each side of a jump from which its height is first judged. */
const SIDES = [3, 8, 20];

/** The shell at whose inner edge the residuals step most clearly, if they do anywhere. */
function sharpestEdge(shells: Shell[], { residuals }: ProfileFit): number | undefined {
  const [sums, weights] = [[0], [0]];
  shells.forEach(({ weight }, s) => {
    sums.push(sums[s] + weight * residuals[s]);
    weights.push(weights[s] + weight);
  });
  let best: { edge?: number; size: number } = { size: PLAN.jumpSignificance - 1 };
  for (const side of SIDES) {
    for (let edge = Math.max(side, SIDES[1]); edge + Math.max(side, SIDES[1]) <= shells.length; edge++) {
      const [inner, outer] = [weights[edge] - weights[edge - side], weights[edge + side] - weights[edge]];
      const step = (sums[edge] - sums[edge - side]) / inner - (sums[edge + side] - sums[edge]) / outer;
      const size = Math.abs(step) / Math.sqrt(1 / inner + 1 / outer);
      if (size > best.size) best = { edge, size };
    }
  }
  return best.edge;
}

/** The likeliest bin edge for a step in the density of pairs near a shell's edge. The gap holds all within e⁴ of it. */
function locateJump(histogram: PairHistogram, shells: Shell[], edge: number): Break {
  const { binWidth } = histogram;
  const [from, to] = [shells[edge - SIDES[1]].inner, shells[edge + SIDES[1] - 1].outer];
  const counted = shells.slice(edge - SIDES[1], edge + SIDES[1]).reduce((sum, { weight }) => sum + weight, 0);
  const scale = counted / (histogram.below(to) - histogram.below(from));
  const side = (inner: number, outer: number): number => {
    const pairs = scale * (histogram.below(outer) - histogram.below(inner));
    return pairs > 0 ? pairs * Math.log(pairs / (outer - inner)) : 0;
  };
  const places = Array.from({ length: Math.round((to - from) / binWidth) - 1 }, (_, k) => from + (k + 1) * binWidth);
  const likelihoods = places.map((r) => side(from, r) + side(r, to));
  const highest = Math.max(...likelihoods);
  const distance = places[likelihoods.indexOf(highest)];
  const gap = Math.max(...places.map((r, k) => (likelihoods[k] > highest - 4 ? Math.abs(r - distance) : 0)));
  return { distance, gap: gap + binWidth };
}

/** The height of a jump in a fit, in standard deviations of the shells beside it. */
function heightOf(shells: Shell[], { logG, knots }: ProfileFit, { distance }: Break): number {
  const k = knots.indexOf(distance);
  // The end of a cubic is known about as well as the mean of a sixth of its interval.
  const variance = (from: number, to: number): number =>
    6 / shells.reduce((sum, { centre, weight }) => sum + (centre > from && centre < to ? weight : 0), 0);
  const height = logG(distance * (1 - 1e-12)) - logG(distance);
  return Math.abs(height) / Math.sqrt(variance(knots[k - 1], distance) + variance(distance, knots[k + 1]));
}
