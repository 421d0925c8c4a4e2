/** A first look with no model, on a subset: is there an interaction, and how far does it reach? */
import { type Basis, coefficientsOf } from '../models/basis.js';
import { pairForm } from '../models/model.js';
import { polynomialFamily } from '../models/polynomial.js';
import { evenly, type Potential } from '../models/potential.js';
import { splineFamily } from '../models/spline.js';
import type { PairTerm } from '../models/term.js';
import { type ConditionTable, withoutMoves } from './conditions.js';
import { lossOn, type PartWeights } from './loss.js';
import type { Measure, Request, Scope } from './request.js';
import { type Settled, settleOrRestart } from './settle.js';
import { type Problem, partsOf, type Solution, solve } from './solve.js';
import { type Band, bandOf, covarianceOf, noiseFloor } from './uncertainty.js';

export interface Pilot extends Settled {
  /** One for each pair term. */
  pairs: Sketched[];
  /** Whether any u stands out from the noise. */
  detected: boolean;
}

/** What a spline shows of one u(r). */
export interface Sketched {
  potential: Potential;
  sketch: Band;
  detected: boolean;
  /** An energy that all the data could not tell from none. */
  faint: number;
  /** The last distance at which u can be seen. */
  visible: number;
  /** The cutoff that a curve of no assumed shape needs. */
  range: number;
  /** Whether that is so much more than it had that another pass is worth its time. */
  cramped: boolean;
}

export interface PilotOptions {
  weights: PartWeights;
  /** The pilot reaches at least this far, with every pair term or with each. */
  reach?: number | number[];
  /** Better guesses than the potential of mean force. */
  guesses?: Potential[];
  /** If not the share that the scopes ask for. */
  share?: number;
  onStep?: Problem['onStep'];
}

/** ln of the odds by which some smooth u(r) must beat none. */
const DETECTION = 6;

/**
 * The range has room for this share of the curves that the data allow. Too short a one hides a tail, so a pilot errs on
 * the long side; a pass over all the data is repeated only if most curves ask for it.
 */
const LIKELY = { pilot: 0.85, fit: 0.5 };

/** A rare kind of pair makes a pilot at most this many times as large as the commonest needs. */
const FOR_THE_RARE = 3;

/** The first pilot, widened. */
export async function runPilot(measure: Measure, scopes: Scope[], options: PilotOptions): Promise<Pilot> {
  return widened(await firstPilot(measure, scopes, options), measure, scopes, options);
}

/** A pilot of the shortest range. It takes all the data if a subset shows no interaction. */
export async function firstPilot(measure: Measure, scopes: Scope[], options: PilotOptions): Promise<Pilot> {
  const { weights, guesses, onStep, reach = 0 } = options;
  const shares = scopes.map(({ pilotShare }) => pilotShare);
  const { share: pilotShare = Math.min(Math.max(...shares), FOR_THE_RARE * Math.min(...shares)) } = options;
  const requests: Request[] = [];
  for (const [n, scope] of scopes.entries()) {
    const cutoff = Math.max(scope.firstRange, Array.isArray(reach) ? reach[n] : reach);
    const { term, guess } = await scope.termFor({ cutoff, reach: cutoff });
    const coefficients = coefficientsOf(term.basis, guesses?.[n].energy ?? guess);
    requests.push({
      terms: [term],
      coefficients,
      margin: Math.max(
        cutoff,
        scope.marginFor(() => 0, cutoff),
      ),
    });
  }
  const forms = requests.map(({ terms: [{ basis }] }) => pairForm(splineFamily(basis), basis));
  const solveOn = (table: ConditionTable): Promise<Solution> =>
    solve({ loss: lossOn(table, weights), forms, rough: true, onStep });
  // In a crystal the potential of mean force is nothing like u. The sum rules are linear, and need no start.
  const settled = await settleOrRestart(
    { ...together(requests), pilotShare },
    async (request) => solveOn(await measure(request)),
    async (request) => solveOn(withoutMoves(await measure(request))),
  );
  const pilot = sketched(settled, scopes);
  if (pilot.detected || pilotShare === 1) return pilot;
  return firstPilot(measure, scopes, { ...options, share: 1, guesses: pilot.pairs.map(({ potential }) => potential) });
}

/** One pass for the pair terms of several. */
export function together(requests: Request[]): Request {
  return {
    terms: requests.flatMap(({ terms }) => terms) as [PairTerm],
    coefficients: requests.flatMap(({ coefficients }) => coefficients),
    margin: Math.max(...requests.map(({ margin }) => margin)),
  };
}

/** Widens a pilot until every interaction ends inside it. */
export async function widened(pilot: Pilot, measure: Measure, scopes: Scope[], options: PilotOptions): Promise<Pilot> {
  if (!outgrown(pilot)) return pilot;
  return runPilot(measure, scopes, {
    ...options,
    share: pilot.request.pilotShare,
    guesses: pilot.pairs.map(({ potential }) => potential),
    reach: pilot.pairs.map(({ potential: { cutoff }, range }) => Math.min(2 * cutoff, Math.max(cutoff, range))),
  });
}

export function outgrown({ pairs }: Pilot): boolean {
  return pairs.some(({ cramped }) => cramped);
}

/** The distance beyond which an energy is below `faint`, within the ranges that the data allow. */
export function fadedBy(energy: (r: number) => number, faint: number, { shortestRange, longestRange }: Scope): number {
  const distances = evenly(Math.log(shortestRange), Math.log(longestRange), 80).map(Math.exp);
  return Math.min(longestRange, distances[distances.findLastIndex((r) => Math.abs(energy(r)) > faint) + 1] ?? Infinity);
}

export function sketched({ request, solution }: Settled, scopes: Scope[]): Pilot {
  const pairs = partsOf(solution).map((part, n) => sketchOf(part, scopes[n], request.pilotShare));
  return { request, solution, pairs, detected: pairs.some(({ detected }) => detected) };
}

/** Its range ends where the curves that the data favour fade below the noise of all the data. */
function sketchOf(solution: Solution, scope: Scope, pilotShare?: number): Sketched {
  const { nodes, inside, cutoff }: Basis = solution.problem.forms[0].basis;
  const distances = nodes
    .slice(0, inside)
    .flatMap((r, k) => evenly(r, k + 1 < inside ? nodes[k + 1] : cutoff, 4).slice(0, 3));
  const sketch = bandOf(solution, covarianceOf(solution), [...distances, cutoff]);
  const { r, u, error } = sketch;
  const [{ evidence, sizesAt }] = solution.shapes;
  const faint = Math.max(scope.negligibleEnergy, (noiseFloor(sketch) / 2) * Math.sqrt(pilotShare ?? 1));
  const visible = r[u.findLastIndex((value, i) => Math.abs(value) > Math.max(2.5 * error[i], faint))] ?? r[0];
  const likelySize = (at: number): number => {
    const sizes = sizesAt(at);
    return sizes[Math.floor(LIKELY[pilotShare ? 'pilot' : 'fit'] * sizes.length)];
  };
  const needed = Math.max(fadedBy(likelySize, faint, scope), r[0] + 1.3 * (visible - r[0]));
  const detected = evidence > DETECTION;
  const range = detected ? Math.min(needed, scope.longestRange) : cutoff;
  // What is cut off shifts all of u. Where that doubt is half of the band's variance, even a little more room pays.
  const ruled = !pilotShare && error[error.length - 1] > Math.SQRT2 * noiseFloor(sketch);
  const cramped = range > (ruled ? 1.1 : 1.3) * cutoff;
  return { potential: solution.potential, sketch, detected, faint, visible, range, cramped };
}

/** Where nothing was detected: what a plain low polynomial, with no smoothing to shrink it, still allows. */
export function fitNothing({ solution: { problem } }: Pilot): Promise<Solution> {
  const forms = problem.forms.map(({ basis }) => pairForm(polynomialFamily(basis.knots[0], basis.cutoff, 2), basis));
  return solve({ loss: problem.loss, forms });
}
