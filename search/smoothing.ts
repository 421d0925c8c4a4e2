import type { Roughness } from '../models/model.js';
import { combination, dot, type Factor, factorise, plus, type Rows, type Vector } from './algebra.js';

/** One way to smooth, and the solution that it gives. */
export interface Smoothing {
  /** The index of the roughness, and λ. */
  shape: number;
  strength: number;
  /** The penalty's matrix P, and A + P. */
  penalty(): number[][];
  curvature: Factor;
  theta: number[];
  /** ln of how much more probable the data are with this smoothing than with θ = 0. */
  evidence: number;
}

export interface Smoothed {
  /** The smoothings that the data allow, the most probable first, and their probabilities. */
  plausible: Smoothing[];
  probabilities: number[];
  /** The mean over them. */
  theta: number[];
  /** For each roughness, the ln λ that suits it best. */
  peaks: number[];
}

const LOG_STRENGTH = { least: -16, most: 16, step: 1.5 };

/** Smoothings whose evidence is this far below the best count for nothing, and no more than so many count. */
const NEGLIGIBLE = 4;
const MOST_KEPT = 12;

/** A change in ln evidence that counts as none. */
const LEVEL = 0.1;

/**
 * Minimises θᵀAθ − 2bᵀθ + θᵀPθ, averaged over the penalties P by how probable each makes the data. A penalty is a
 * Gaussian prior on θ, so ln evidence = ½ (bᵀθ + ln|P| − ln|A + P|). With `previous`, only the shapes that were
 * plausible for a like problem are tried again.
 */
export function smooth(a: Rows, b: Vector, shapes: Roughness[], fixedStrength?: number, previous?: Smoothed): Smoothed {
  const trials: Smoothing[] = [];
  const peaks: number[] = [];
  let best = -Infinity;
  shapes.forEach((roughness, shape) => {
    const from = previous?.peaks[shape] ?? peaks[shape - 1] ?? 0;
    peaks[shape] = from;
    if (previous?.plausible.every((each) => Math.abs(each.shape - shape) > 1)) return;
    const [scaled, fixed] = [roughness.scaled, roughness.fixed].map((rows) => squared(rows, b.length));
    const unscaled = plus(a, fixed);
    const logVolume = [...roughness.scaled, ...roughness.fixed].reduce((sum, row, k) => sum + Math.log(row[k] ** 2), 0);
    const evidenceAt = (logStrength: number): number => {
      const strength = Math.exp(logStrength);
      const penalty = (): number[][] => plus(fixed, scaled, strength);
      const curvature = factorise(unscaled, scaled, strength);
      if (!curvature) return -Infinity;
      const theta = curvature.solve(b);
      const evidence =
        (dot(b, theta) + logVolume + roughness.scaled.length * logStrength - curvature.logDeterminant) / 2;
      trials.push({ shape, strength, penalty, curvature, theta, evidence });
      best = Math.max(best, evidence);
      return evidence;
    };
    if (fixedStrength !== undefined) evidenceAt(Math.log(fixedStrength));
    else peaks[shape] = explore(evidenceAt, from, () => best - NEGLIGIBLE);
  });
  const plausible = trials
    .filter(({ evidence }) => evidence > best - NEGLIGIBLE)
    .sort((first, second) => second.evidence - first.evidence)
    .slice(0, MOST_KEPT);
  const odds = plausible.map(({ evidence }) => Math.exp(evidence - best));
  const probabilities = odds.map((each) => each / odds.reduce((sum, term) => sum + term));
  return {
    plausible,
    probabilities,
    theta: Array.from(
      combination(
        probabilities,
        plausible.map(({ theta }) => theta),
      ),
    ),
    peaks,
  };
}

/** DᵀD, for rows of D that have at most three entries, from the diagonal on. */
function squared(rows: number[][], size: number): number[][] {
  const square = Array.from({ length: size }, () => new Array<number>(size).fill(0));
  for (const row of rows) {
    const first = row.findIndex((entry) => entry !== 0);
    const end = Math.min(first + 3, size);
    for (let i = first; i < end; i++) for (let j = first; j < end; j++) square[i][j] += row[i] * row[j];
  }
  return square;
}

/**
 * Walks both ways from `from` while the evidence rises or stays above the floor, and returns where it is highest. It
 * stops where the evidence levels off, since all stronger smoothings are then the same one.
 */
function explore(evidenceAt: (logStrength: number) => number, from: number, floor: () => number): number {
  const { least, most, step } = LOG_STRENGTH;
  const start = evidenceAt(from);
  let peak = { at: from, evidence: start };
  for (const direction of [step, -step]) {
    let previous = start;
    if (peak.at !== from && start < floor()) break;
    for (let at = from + direction; at >= least && at <= most; at += direction) {
      const evidence = evidenceAt(at);
      if (direction > 0 && Math.abs(evidence - previous) < LEVEL && evidence > peak.evidence - LEVEL) break;
      if (evidence > peak.evidence) peak = { at, evidence };
      if (evidence < previous - LEVEL && evidence < floor()) break;
      previous = evidence;
    }
  }
  return peak.at;
}
