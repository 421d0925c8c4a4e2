/** A first look with no model, on a subset: is there an interaction, and how far does it reach? */
import { coefficientsOf } from '../models/basis.js';
import { pairForm } from '../models/model.js';
import { polynomialFamily } from '../models/polynomial.js';
import { evenly, type Potential } from '../models/potential.js';
import { splineFamily } from '../models/spline.js';
import { lossOn, type PartWeights } from './loss.js';
import type { Measure, Scope } from './request.js';
import { type Settled, settle } from './settle.js';
import { type Problem, type Solution, solve } from './solve.js';
import { type Band, bandOf, covarianceOf, noiseFloor } from './uncertainty.js';

export interface Pilot extends Settled {
  sketch: Band;
  /** Whether any u stands out from the noise. */
  detected: boolean;
  /** An energy that all the data could not tell from none. */
  faint: number;
  /** The last distance at which u can be seen. */
  visible: number;
  /** The cutoff that a curve of no assumed shape needs. */
  range: number;
}

export interface PilotOptions {
  weights: PartWeights;
  /** The pilot reaches at least this far. */
  reach?: number;
  /** A better guess than the potential of mean force. */
  guess?: Potential;
  onStep?: Problem['onStep'];
}

/** ln of the odds by which some smooth u(r) must beat none. */
const DETECTION = 6;

/**
 * The range has room for this share of the curves that the data allow. Too short a one hides a tail, so a pilot errs on
 * the long side; a pass over all the data is repeated only if most curves ask for it.
 */
const LIKELY = { pilot: 0.85, fit: 0.5 };

/** The first pilot, widened. */
export async function runPilot(measure: Measure, scope: Scope, options: PilotOptions): Promise<Pilot> {
  return widened(await firstPilot(measure, scope, options), measure, scope, options);
}

/** A pilot of the shortest range. It takes all the data if a subset shows no interaction. */
export async function firstPilot(measure: Measure, scope: Scope, options: PilotOptions): Promise<Pilot> {
  const { weights, guess, onStep } = options;
  const { pilotShare } = scope;
  const reach = Math.max(scope.firstRange, options.reach ?? 0);
  const { term, guess: meanForce } = await scope.termFor({ cutoff: reach, reach });
  const form = pairForm(splineFamily(term.basis), term.basis);
  const coefficients = coefficientsOf(term.basis, guess?.energy ?? meanForce);
  const margin = Math.max(
    reach,
    scope.marginFor(() => 0, reach),
  );
  const settled = await settle({ terms: [term], coefficients, pilotShare, margin }, async (request) =>
    solve({ loss: lossOn(await measure(request), weights), forms: [form], rough: true, onStep }),
  );
  const pilot = sketched(settled, scope);
  if (pilot.detected || pilotShare === 1) return pilot;
  return firstPilot(measure, { ...scope, pilotShare: 1 }, { ...options, guess: pilot.solution.potential });
}

/** Widens a pilot until the interaction ends inside it. */
export async function widened(pilot: Pilot, measure: Measure, scope: Scope, options: PilotOptions): Promise<Pilot> {
  if (!outgrown(pilot)) return pilot;
  const { potential } = pilot.solution;
  const wider = { ...options, guess: potential, reach: Math.min(2 * potential.cutoff, pilot.range) };
  return runPilot(measure, { ...scope, pilotShare: pilot.request.pilotShare ?? 1 }, wider);
}

/** Whether a spline needs so much more room than it had that another pass is worth its time. */
export function outgrown({ range, solution }: Pilot): boolean {
  return range > 1.3 * solution.potential.cutoff;
}

/** The distance beyond which an energy is below `faint`, within the ranges that the data allow. */
export function fadedBy(energy: (r: number) => number, faint: number, { shortestRange, longestRange }: Scope): number {
  const distances = evenly(Math.log(shortestRange), Math.log(longestRange), 80).map(Math.exp);
  return Math.min(longestRange, distances[distances.findLastIndex((r) => Math.abs(energy(r)) > faint) + 1] ?? Infinity);
}

/** What a spline shows. Its range ends where the curves that the data favour fade below the noise of all the data. */
export function sketched({ request, solution }: Settled, scope: Scope): Pilot {
  const { nodes, inside, cutoff } = request.terms[0].basis;
  const distances = nodes
    .slice(0, inside)
    .flatMap((r, k) => evenly(r, k + 1 < inside ? nodes[k + 1] : cutoff, 4).slice(0, 3));
  const sketch = bandOf(solution, covarianceOf(solution), [...distances, cutoff]);
  const { r, u, error } = sketch;
  const [{ evidence, sizesAt }] = solution.shapes;
  const faint = Math.max(scope.negligibleEnergy, (noiseFloor(sketch) / 2) * Math.sqrt(request.pilotShare ?? 1));
  const visible = r[u.findLastIndex((value, i) => Math.abs(value) > Math.max(2.5 * error[i], faint))] ?? r[0];
  const likelySize = (at: number): number => {
    const sizes = sizesAt(at);
    return sizes[Math.floor(LIKELY[request.pilotShare ? 'pilot' : 'fit'] * sizes.length)];
  };
  const range = Math.max(fadedBy(likelySize, faint, scope), r[0] + 1.3 * (visible - r[0]));
  const detected = evidence > DETECTION;
  return {
    request,
    solution,
    sketch,
    detected,
    faint,
    visible,
    range: detected ? Math.min(range, scope.longestRange) : cutoff,
  };
}

/** Where nothing was detected: what a plain low polynomial, with no smoothing to shrink it, still allows. */
export function fitNothing({ request, solution: { problem } }: Pilot): Promise<Solution> {
  const { basis } = request.terms[0];
  return solve({ loss: problem.loss, forms: [pairForm(polynomialFamily(basis.knots[0], basis.cutoff, 2), basis)] });
}
