import { InputError, type Warning } from '../../base/errors.js';
import { lengthText, type Units } from '../../base/units.js';
import { type Frames, longestDistance, positionCount, spacingOf } from '../../frames/frames.js';
import type { Region } from '../../frames/window/shape.js';
import { ballVolume, testedSpans } from '../../frames/window/window.js';
import { closuresOf, indirectCorrelation } from '../../measure/closures.js';
import { measurePairCorrelation } from '../../measure/pair-correlation.js';
import type { Runner } from '../../measure/runner.js';
import { wallIndex } from '../../measure/wall.js';
import type { FitResult, PotentialResult, Structure } from '../result.js';

interface StructureRequest {
  /** By default a few mean spacings, or half the window if that is less. */
  maxDistance?: number;
  /** By default, as fine as the number of pairs allows. */
  binWidth?: number;
  /** Skip frames so as to use about this many positions. */
  positions?: number;
  /** Particles in these are left out. */
  regions?: Region[];
}

/** The closures' transform takes the number of bins times that of waves. */
const MAX_BINS = 5000;
/** The pairs wanted in a bin at half the mean spacing, for an error of about 1.5% in g. */
const PAIRS_PER_BIN = 4000;
/** The closures disagree if they differ by more than this many kT, which is the depth of a well that people report. */
const AGREEMENT = 0.15;
/** Below this g the wall is so steep that such a difference moves it by next to nothing. */
const ON_THE_WALL = 0.1;

/** g(r) with its errors, the potential of mean force, and the HNC and PY inversions. */
export async function measureStructure(frames: Frames, request: StructureRequest, run: Runner): Promise<Structure> {
  const { bins, binWidth } = binsFor(frames, request);
  const { positions, regions } = request;
  const { r, g, error } = await measurePairCorrelation(frames, { bins, binWidth, positions, regions }, run);
  const density = spacingOf(frames) ** -frames.dimension;
  return { r, g, error, ...closuresOf(g, indirectCorrelation(g, binWidth, density, frames.dimension)) };
}

/** The closures assume an even fluid of like particles with central pair forces. In a trap they show a false well. */
export function closuresApply(
  result: Pick<FitResult, 'pairs' | 'field' | 'angular' | 'threeBody' | 'upperLimit'> &
    Pick<PotentialResult, 'settings'>,
): boolean {
  const { pairs, field, angular, threeBody, settings, upperLimit } = result;
  return !(pairs || field || angular || threeBody || settings.radii || upperLimit);
}

/** The most by which HNC and PY differ beyond the wall, where g is at least `least`, rounded up to 0.01 kT. */
export function closureGap(structure: Structure, least = 0): { energy: number; distance: number } {
  const { r, g, hnc, py } = structure;
  const wall = wallIndex(structure);
  const gaps = hnc.map((u, i) => (u === null || g[i] < least || i < wall ? 0 : Math.abs(u - (py[i] ?? Infinity))));
  const widest = Math.max(...gaps);
  return { energy: Math.ceil(100 * widest) / 100, distance: r[gaps.indexOf(widest)] };
}

/** A warning if HNC and PY disagree, since at most one of them can then be right. */
export function closureWarnings(structure: Structure, units: Units): Warning[] {
  const { energy, distance } = closureGap(structure, ON_THE_WALL);
  if (energy <= AGREEMENT) return [];
  const seen = Number.isFinite(energy) ? `They differ by ${energy} kT` : 'PY has no solution';
  const message =
    `HNC and PY disagree, so the closures cannot be trusted here. ${seen} at r = ${lengthText(distance, units)}. ` +
    'The sample is too dense or too uneven for them, or g(r) is too noisy. `pairfit fit` needs no closure.';
  return [{ code: 'closures-disagree', message }];
}

/** Says what g(r) means where the density is far from even. */
export function cloudWarnings({ window }: Frames): Warning[] {
  if (!window.cloud) return [];
  const message =
    'The particles form a cloud, so g(r) compares their pairs with those of independent particles that have the same ' +
    'mean density at each place. It is an average over dense and dilute parts, and the closures, which assume an even ' +
    'density, are only a rough guide. `pairfit fit` does not assume one.';
  return [{ code: 'density-gradient', message }];
}

function binsFor(frames: Frames, request: StructureRequest): { bins: number; binWidth: number } {
  const { dimension } = frames;
  const [spacing, longest] = [spacingOf(frames), longestDistance(frames)];
  // Few pairs are further apart than the bulk of a cloud is wide.
  const bulk = Math.max(...testedSpans(frames.window, 0).map(([from, to]) => to - from));
  // About 80 neighbours in 2D and 180 in 3D: several shells, at a bearable cost.
  const { maxDistance = Math.min((dimension === 2 ? 5 : 3.5) * spacing, longest, bulk) } = request;
  if (maxDistance > longest * (1 + 1e-9)) {
    throw new InputError(
      `--max-distance must be at most ${frames.window.cloud ? 'what the cloud spans' : "half the window's shortest side"}, ${lengthText(longest, frames)}.`,
    );
  }
  if (request.binWidth === undefined) {
    const positions = Math.min(positionCount(frames), request.positions ?? Infinity);
    const pairsPerSpacing = positions * dimension * ballVolume(dimension, 0.5);
    // Coarser bins would blur the wall, and finer ones show nothing more.
    const width = spacing * Math.min(Math.max(PAIRS_PER_BIN / pairsPerSpacing, 1 / 150), 1 / 25);
    const bins = Math.min(Math.max(20, Math.round(maxDistance / width)), MAX_BINS);
    return { bins, binWidth: maxDistance / bins };
  }
  const bins = Math.floor(maxDistance / request.binWidth + 1e-9);
  if (bins < 4 || bins > MAX_BINS) {
    throw new InputError(
      `--bin-width gives ${bins} bins up to r = ${lengthText(maxDistance, frames)}. Choose it, or --max-distance, for 4 to ${MAX_BINS} bins.`,
    );
  }
  return { bins, binWidth: request.binWidth };
}
