/** The paper's own estimator for a screened-Coulomb potential. */
import { withCutoff } from '../../../models/potential.js';
import { yukawa } from '../../../models/screened-coulomb.js';
import { type Blocks, chooseBlocks, mergeCells, varianceScale } from '../../../search/blocks.js';
import { studentFactor } from '../../../search/distributions.js';
import type { Frames } from '../../frames/frames.js';
import { cellsOf, type Layout, layOut } from '../../measure/layout.js';
import type { Runner } from '../../measure/runner.js';
import { hyperRatio, measureTemperatures } from '../../measure/temperatures.js';
import type { Taper, Weighting } from '../../measure/weighting.js';

export interface PaperRequest {
  cutoff: number;
  /** Where the search starts. */
  screeningLength: number;
  referenceDistance: number;
  /** By default the paper's: a sharp edge at the cutoff, and nothing else. */
  weighting?: Weighting;
  tapers?: Taper[];
  layout?: Layout;
  /** Called for each trial, with u at the reference distance that makes T^(1) = 1, and the T^(3) that results. */
  onTrial?(trial: { screeningLength: number; referenceEnergy: number; third: number }): void;
}

export interface PaperSolution {
  /** ln κ⁻¹, and ln u at the reference distance. */
  theta: [number, number];
  covariance: number[][];
  blocks: Blocks;
}

/** ln T^(1) and ln T^(3) at ln κ⁻¹ = `at`, with u = 1 at the reference distance, and each cell's share of their errors. */
interface Evaluation {
  at: number;
  logs: number[];
  influences: Float64Array[];
  /** ln T^(3) − ln T^(1), which does not depend on the amplitude. NaN where either is not positive. */
  gap: number;
}

/** The root is sought in steps of this much in ln κ⁻¹, and up to this many on each side. */
const STEP = 0.3;
const STEPS = 7;
const TOLERANCE = 1e-6;

/** Test particles are those farther than the cutoff from every open edge, all with weight 1. */
export function paperWeighting(cutoff: number): Weighting {
  return { edge: { inner: cutoff, outer: cutoff } };
}

/**
 * Solves T_h^(1) = T_h^(3) = 1, or returns undefined if no screening length within a factor of 8 of the start does.
 * Every T_h^(s) is proportional to the amplitude of u, so κ⁻¹ is the root of T^(3)/T^(1) = 1 and the amplitude follows.
 */
export async function solvePaperLoss(
  frames: Frames,
  request: PaperRequest,
  run: Runner,
): Promise<PaperSolution | undefined> {
  const { cutoff, referenceDistance, weighting = paperWeighting(cutoff), tapers, onTrial } = request;
  const layout = request.layout ?? layOut(frames, { slices: 256, cells: 96, reach: cutoff });
  const measure = async (at: number): Promise<Evaluation> => {
    const screeningLength = Math.exp(at);
    const potential = withCutoff(yukawa(screeningLength, referenceDistance, 1), cutoff);
    const sums = await measureTemperatures(frames, { potential, orders: [3], layout, weighting, tapers }, run);
    const ratios = [hyperRatio(sums, 1), hyperRatio(sums, 0)];
    const logs = ratios.map(({ value }) => (value > 0 ? Math.log(value) : Number.NaN));
    const gap = logs[1] - logs[0];
    if (Number.isFinite(gap)) onTrial?.({ screeningLength, referenceEnergy: Math.exp(-logs[0]), third: Math.exp(gap) });
    return { at, logs, gap, influences: ratios.map(({ value, influence }) => influence.map((term) => term / value)) };
  };
  const ends = await bracket(await measure(Math.log(request.screeningLength)), measure);
  const root = ends && (await narrow(ends, measure));
  if (!root) return undefined;

  // The two conditions, linearised: δ ln u + t_s′ δ ln κ⁻¹ + δt_s = 0, with t_s = ln T^(s).
  const beside = await measure(root.at + 1e-3);
  const [firstSlope, gapSlope] = [(beside.logs[0] - root.logs[0]) / 1e-3, (beside.gap - root.gap) / 1e-3];
  const [first, third] = root.influences;
  const ofLength = first.map((term, cell) => (term - third[cell]) / gapSlope);
  const ofEnergy = first.map((term, cell) => -term - firstSlope * ofLength[cell]);
  const blocks = chooseBlocks(cellsOf(layout), [ofLength, ofEnergy]);
  const merged = [ofLength, ofEnergy].map((terms) => mergeCells(terms, blocks));
  const scale = varianceScale(blocks) * studentFactor(blocks.count - 1) ** 2;
  const covariance = merged.map((a) => merged.map((b) => scale * a.reduce((sum, term, i) => sum + term * b[i], 0)));
  return covariance.flat().every(Number.isFinite) ? { theta: [root.at, -root.logs[0]], covariance, blocks } : undefined;
}

type Measure = (at: number) => Promise<Evaluation>;

/** Too short a screening length makes T^(3) exceed T^(1), which says which way to look first. */
async function bracket(start: Evaluation, measure: Measure): Promise<[Evaluation, Evaluation] | undefined> {
  for (const direction of start.gap > 0 ? [1, -1] : [-1, 1]) {
    let previous = start;
    for (let step = 1; step <= STEPS; step++) {
      const next = await measure(start.at + direction * step * STEP);
      if (previous.gap * next.gap <= 0) return [previous, next];
      previous = next;
    }
  }
  return undefined;
}

/** False position, with the Illinois rule. */
async function narrow([kept, latest]: [Evaluation, Evaluation], measure: Measure): Promise<Evaluation | undefined> {
  let keptGap = kept.gap;
  for (let step = 0; step < 40 && Number.isFinite(latest.gap); step++) {
    if (Math.abs(latest.gap) < TOLERANCE) return latest;
    const next = await measure(latest.at - (latest.gap * (latest.at - kept.at)) / (latest.gap - keptGap));
    if (next.gap * latest.gap < 0) [kept, keptGap] = [latest, latest.gap];
    else keptGap /= 2;
    latest = next;
  }
  return undefined;
}
