import { evenly } from '../../../models/potential.js';
import { tablePotential } from '../../../models/table.js';
import { interpolate } from '../../../models/table-interpolation.js';
import type { Band } from '../../../search/uncertainty.js';
import type { Verdict } from '../../../search/verdict.js';
import { InputError, type Warning } from '../../base/errors.js';
import { median, rounded, sum } from '../../base/numbers.js';
import { type Given, integer, length, number, resolveOptions, withDefault } from '../../base/options.js';
import type { Control, StageEvent } from '../../base/progress.js';
import { createRandom } from '../../base/random.js';
import { type LengthUnit, lengthText, type Units } from '../../base/units.js';
import { SCHEMA_VERSION, VERSION } from '../../base/version.js';
import { ballVolume } from '../../frames/window/window.js';
import { pauser } from '../../simulate/experiment.js';
import { energyThrough, type Fluid, gammaOf, responseOf, simulatorOf } from './iteration.js';
import { type CorrelationTable, type Target, targetOf } from './target.js';

export const INVERT_OPTIONS = {
  density: number("particles per unit area or volume: in µm if the table names a unit of r, and otherwise in r's own"),
  dimension: integer('2 or 3', { min: 2, max: 3 }),
  cutoff: length('where u is taken to be zero (default: where the HNC closure gives u near zero)'),
  seed: withDefault(integer('the same seed gives the same result', { min: 0 }), 1),
};

export type InvertOptions = Given<typeof INVERT_OPTIONS> & Control<StageEvent>;

export interface InversionResult {
  analysis: 'invert';
  schemaVersion: number;
  version: string;
  data: Fluid & { lengthUnit: LengthUnit };
  model: 'inversion';
  settings: { cutoff: number; minDistance: number; seed: number };
  parameters: Record<string, never>;
  /** `error` holds the table's own errors, where it has any, and the noise of the simulations. */
  potential: Band;
  /** The table in the bins that were used, and g of the last simulations. */
  structure: { r: number[]; g: number[]; error?: number[]; simulated: number[] };
  /** The RMS difference of the two within the cutoff, in each round. */
  convergence: number[];
  /** Never `consistent`: a g(r) has no test. */
  verdict: Verdict;
  warnings: Warning[];
}

const INVERSION = {
  /** The positions in each round. The first approach the answer, and the results of the last are averaged. */
  rounds: { approach: [30e3, 30e3, 30e3, 60e3, 60e3, 60e3, 120e3, 120e3], averaged: new Array<number>(6).fill(250e3) },
  /** Where a move must look at more particles than this, the rounds are shortened, down to that share. */
  effort: { neighbours: 60, least: 0.3 },
  /** The share of each step that is taken, and its largest size in kT. */
  damping: 0.7,
  largestStep: 1,
  /** u has faded below this many kT, and three times its noise. The cutoff is so many times as far. */
  faded: 0.02,
  room: 1.25,
  /** The longest cutoff, and the range of g(r) that is used, in mean spacings, for 2D and 3D. */
  longest: [5, 2.5],
  reach: [7, 3.5],
  /** The fewest neighbours within twice the distance of contact. */
  fewestNeighbours: 0.02,
  /** The draws by which the table's errors are propagated. */
  draws: 40,
  /** g is reproduced if the RMS difference is below this, and three times the table's noise. */
  reproduced: 0.04,
} as const;

const UNTESTED =
  'No assumption could be tested: every g(r) can be reproduced by some u(r), even if forces are not pairwise, the sample is not in equilibrium, or the density is wrong.';

/** Finds the u(r) whose simulation gives this g(r) at this density. */
export async function invert(table: CorrelationTable, options: InvertOptions = {}): Promise<InversionResult> {
  const { onProgress, signal, ...given } = options;
  const whole = targetOf(table);
  const units: Units = { lengthUnit: table.lengthUnit ?? 'file' };
  const { density, dimension, cutoff: wanted, seed } = resolveOptions(INVERT_OPTIONS, given, units);
  if (!density || !dimension)
    throw new InputError('To invert g(r), pairfit needs to know the sample: give --density and --dimension.');
  const fluid = { density, dimension } as Fluid;
  const target = cropped(whole, fluid, wanted ?? 0, units);
  const { r, first } = target;
  const start = gammaOf(target, target.g, fluid).map((gamma, i) => gamma - Math.log(Math.max(target.g[i], 1e-3)));
  const noise =
    median(target.g.slice(first + 2).map((g, i) => Math.abs(g - 2 * target.g[first + i + 1] + target.g[first + i]))) /
    1.65;
  const last = lastBin(target, start, Math.max(INVERSION.faded, 3 * noise), fluid, wanted);
  const inRange = (all: readonly number[]): number[] => all.slice(first, last + 1).with(last - first, 0);

  const [respond, simulate] = [responseOf(target, fluid), simulatorOf(target, r[last], fluid, seed)];
  const misfitOf = (g: number[]): number =>
    Math.hypot(...inRange(g.map((own, i) => own - target.g[i]))) / Math.sqrt(last - first);
  const neighbours = density * (3 * r[last]) ** dimension;
  const share = Math.max(INVERSION.effort.least, Math.min(1, INVERSION.effort.neighbours / neighbours));
  const sizes = [...INVERSION.rounds.approach, ...INVERSION.rounds.averaged].map((positions) => share * positions);
  const pause = pauser({ onProgress, signal });
  const rounds: { g: number[]; asked: number[] }[] = [];
  let [u, damping]: [number[], number] = [inRange(start), INVERSION.damping];
  for (const [round, positions] of sizes.entries()) {
    const report = (done: number) =>
      pause(
        `Inverting, round ${round + 1} of ${sizes.length}`,
        (sum(sizes.slice(0, round)) + done * positions) / sum(sizes),
      );
    const g = await simulate(energyThrough(target, u), positions, report);
    if (round > 0 && misfitOf(g) > Math.max(2 * misfitOf(rounds[round - 1].g), INVERSION.reproduced)) damping /= 2;
    const step = inRange(respond(g)).map((own) =>
      Math.max(-INVERSION.largestStep, Math.min(own, INVERSION.largestStep)),
    );
    rounds.push({ g, asked: u.map((own, i) => own + step[i]) });
    u = u.map((own, i) => own + damping * step[i]);
  }

  const kept = rounds.slice(-INVERSION.rounds.averaged.length);
  const [mean, simulated] = (['asked', 'g'] as const).map((name) => meanOf(kept.map((round) => round[name])));
  const ofRuns = spreadOf(
    kept.map(({ asked }) => asked),
    mean,
  ).map((spread) => spread / Math.sqrt(kept.length - 1));
  const random = createRandom(seed, 'table');
  const draws = Array.from({ length: target.error ? INVERSION.draws : 0 }, () =>
    inRange(respond(target.g.map((g, i) => g + (target.error?.[i] ?? 0) * random.normal()))),
  );
  const ofTable = target.error ? spreadOf(draws, meanOf(draws)) : [];
  const reproduced = misfitOf(simulated) < Math.max(INVERSION.reproduced, 3 * noise);
  const reasons = [
    !reproduced &&
      `No u(r) was found that gives this g(r): the simulation still differs by ${rounded(misfitOf(simulated), 2)}. Check --density, --dimension and the unit of r.`,
    UNTESTED,
    !target.error && 'The table has no errors, so the band includes only the noise of the simulations.',
  ];
  const message = `u(r) may not have faded at the cutoff of ${lengthText(r[last], units)}. Give a longer --cutoff, with a table that reaches beyond it.`;
  return {
    analysis: 'invert',
    schemaVersion: SCHEMA_VERSION,
    version: VERSION,
    data: { ...fluid, ...units },
    model: 'inversion',
    settings: { cutoff: r[last], minDistance: r[first], seed },
    parameters: {},
    potential: bandThrough(
      r.slice(first, last + 1),
      mean,
      ofRuns.map((own, i) => Math.hypot(own, ofTable[i] ?? 0)),
    ),
    structure: { r, g: target.g, ...(target.error && { error: target.error }), simulated },
    convergence: rounds.map(({ g }) => misfitOf(g)),
    verdict: {
      status: reproduced ? 'undetermined' : 'inconsistent',
      pValue: null,
      reasons: reasons.filter((each) => each !== false),
    },
    warnings:
      Math.abs(median(mean.slice(-4, -1))) > Math.max(2 * INVERSION.faded, 3 * noise)
        ? [{ code: 'short-cutoff', message }]
        : [],
  };
}

/** Refuses a density at which the cores could not fit, and leaves out the far tail. */
function cropped(target: Target, { density, dimension }: Fluid, cutoff: number, units: Units): Target {
  const { r, g, error, edges, contact, first } = target;
  const spacing = density ** (-1 / dimension);
  if (r[first] > 1.13 * spacing) {
    throw new InputError(
      `At this --density the mean spacing is ${lengthText(spacing, units)}, but pairs begin only at ${lengthText(r[first], units)}. Give particles per unit ${dimension === 2 ? 'area' : 'volume'}, in the unit of r.`,
    );
  }
  if (density * ballVolume(dimension, 2 * contact) < INVERSION.fewestNeighbours) {
    throw new InputError(
      `At this --density the mean spacing is ${lengthText(spacing, units)}, and a simulation would see too few pairs. Check its unit. In so dilute a sample, u = −ln g.`,
    );
  }
  if (cutoff > r[r.length - 1] || (cutoff > 0 && cutoff < r[Math.min(first + 4, r.length - 1)]))
    throw new InputError(
      `--cutoff must lie well beyond ${lengthText(r[first], units)}, where pairs begin, and within the table.`,
    );
  const reach = Math.max(INVERSION.reach[dimension - 2] * spacing, 3 * contact, 1.3 * cutoff);
  const count = Math.max(first + 6, r.findLastIndex((own) => own <= reach) + 1);
  if (count > r.length) throw new InputError('The table ends just beyond where pairs begin. Give a longer range.');
  return {
    ...target,
    r: r.slice(0, count),
    g: g.slice(0, count),
    error: error?.slice(0, count),
    edges: edges.slice(0, count + 1),
  };
}

function lastBin(
  { r, first, contact }: Target,
  start: number[],
  faint: number,
  { density, dimension }: Fluid,
  wanted?: number,
): number {
  const longest = Math.max(INVERSION.longest[dimension - 2] * density ** (-1 / dimension), 2 * contact);
  const smooth = start.map((_, i) => median(start.slice(Math.max(0, i - 2), i + 3)));
  // Noise in the tail of g(r) gives the closure a slow drift, so u has faded where it stays level for as far as contact.
  const isLevel = (i: number): boolean =>
    Math.abs(smooth[i]) < 3 * faint &&
    r.every((own, k) => k < i || own > r[i] + contact || Math.abs(smooth[k] - smooth[i]) < faint);
  const seen = r.find((own, i) => i > first && own > contact && isLevel(i)) ?? longest;
  const cutoff = wanted ?? Math.min(Math.max(INVERSION.room * seen, 1.5 * contact), longest);
  return Math.max(
    first + 4,
    r.findLastIndex((own) => own <= cutoff),
  );
}

function meanOf(rows: number[][]): number[] {
  return rows[0].map((_, i) => sum(rows.map((row) => row[i])) / rows.length);
}

function spreadOf(rows: number[][], means: number[]): number[] {
  return means.map((mean, i) => Math.hypot(...rows.map((row) => row[i] - mean)) / Math.sqrt(rows.length));
}

/** The points of a result's curve, at least. */
const POINTS = 241;

function bandThrough(nodes: number[], u: number[], error: number[]): Band {
  const r = evenly(nodes[0], nodes[nodes.length - 1], Math.max(POINTS, 2 * nodes.length));
  const { force } = tablePotential({ r: nodes, u });
  return {
    r,
    u: r.map((at) => interpolate(nodes, u, at) + 0),
    error: r.map((at) => interpolate(nodes, error, at)),
    force: r.map((at) => force(at) + 0),
  };
}
