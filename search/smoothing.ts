import { dot, factorise, outer, plus, type Rows, type Vector } from './algebra.js';

/**
 * The roughness penalty λ Σ_k exp(2γ(x_k − ½)) (D θ)_k², with x from 0 at the core to 1 at the cutoff. The tilt γ lets
 * a steep wall bend far more than the tail.
 */
export interface Smoothing {
  strength: number;
  tilt: number;
}

export interface Smoothed {
  smoothing: Smoothing;
  /** The penalty's matrix P. */
  penalty: number[][];
  theta: number[];
  /** The covariance of θ over all the smoothings that the data allow. */
  doubt: number[][];
  /** ln of how much more probable the data are with this smoothing than with θ = 0. */
  evidence: number;
}

const TILTS = [0, 1.5, 3, 4.5, 6, 8];
const LOG_STRENGTH = { least: -18, most: 18, step: 1 };

/** Smoothings whose evidence is this far below the best count for nothing. */
const NEGLIGIBLE = 4;

/**
 * Minimises θᵀAθ − 2bᵀθ + θᵀPθ, with the smoothing under which the data are most probable. The penalty is a Gaussian
 * prior on θ, so ln evidence = ½ (bᵀθ + ln|P| − ln|A + P|).
 */
export function smooth(
  a: Rows,
  b: Vector,
  roughness: Rows,
  fixed: Partial<Smoothing> = {},
  near?: Smoothing,
): Smoothed {
  const size = roughness.length;
  const trials: Omit<Smoothed, 'doubt'>[] = [];
  let best = -Infinity;
  let from = Math.round(Math.log(near?.strength ?? 1));
  for (const tilt of fixed.tilt === undefined ? TILTS : [fixed.tilt]) {
    const weights = roughness.map((_, k) => Math.exp(2 * tilt * (k / (size - 1) - 0.5)));
    const columns = roughness.map((_, i) => roughness.map((row, k) => row[i] * Math.sqrt(weights[k])));
    const shape = columns.map((left) => columns.map((right) => dot(left, right)));
    const evidenceAt = (logStrength: number): number => {
      const strength = Math.exp(logStrength);
      const penalty = shape.map((row) => row.map((entry) => entry * strength));
      const factor = factorise(plus(a, penalty));
      if (!factor) return -Infinity;
      const theta = factor.solve(b);
      const evidence = (dot(b, theta) + size * logStrength - factor.logDeterminant) / 2;
      trials.push({ smoothing: { strength, tilt }, penalty, theta, evidence });
      best = Math.max(best, evidence);
      return evidence;
    };
    if (fixed.strength !== undefined) evidenceAt(Math.log(fixed.strength));
    else from = explore(evidenceAt, from, () => best - NEGLIGIBLE);
  }
  const chosen = trials.find(({ evidence }) => evidence === best);
  if (!chosen) throw new RangeError('No smoothing gives a solution.');
  const plausible = trials.filter(({ evidence }) => evidence > best - NEGLIGIBLE);
  const total = plausible.reduce((sum, { evidence }) => sum + Math.exp(evidence - best), 0);
  const doubt = plausible.reduce(
    (sum, { theta, evidence }) =>
      plus(sum, outer(theta.map((value, k) => value - chosen.theta[k])), Math.exp(evidence - best) / total),
    outer(chosen.theta.map(() => 0)),
  );
  return { ...chosen, doubt };
}

/** Walks both ways from `from` while the evidence rises or stays above the floor. Returns where it is highest. */
function explore(evidenceAt: (logStrength: number) => number, from: number, floor: () => number): number {
  const { least, most, step } = LOG_STRENGTH;
  const start = evidenceAt(from);
  let peak = { at: from, evidence: start };
  for (const direction of [step, -step]) {
    let previous = start;
    if (peak.at !== from && start < floor()) break;
    for (let at = from + direction; at >= least && at <= most; at += direction) {
      const evidence = evidenceAt(at);
      if (evidence > peak.evidence) peak = { at, evidence };
      if (evidence < previous && evidence < floor()) break;
      previous = evidence;
    }
  }
  return peak.at;
}
