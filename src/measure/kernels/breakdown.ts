import type { ForceTable } from '../force-table.js';
import { tileCount } from '../layout.js';
import { NET, type TestParticles } from '../test-particles.js';
import type { Taper } from '../weighting.js';
import { type PackedEnergy, useEnergy } from './features.js';
import { FRAME } from './temperatures.js';

/** Nested windows about the centre. Window k holds 1/(1 + k × SHRINKING) of the whole: even steps in 1/N. */
export const WINDOWS = 8;
const SHRINKING = 3 / 7;

/** The distances at which the sum rule is resolved. */
export const NODES = 20;

/** The sums of one cell. The first four have an entry per window, and the last two an entry per node. */
export const PART = {
  particles: 0,
  virial: WINDOWS,
  squares: 2 * WINDOWS,
  stiffness: 3 * WINDOWS,
  clausiusWork: 4 * WINDOWS,
  clausiusDivergence: 4 * WINDOWS + 1,
  pairTerm: 4 * WINDOWS + 2,
  threeBodyTerm: 4 * WINDOWS + 2 + NODES,
  size: 4 * WINDOWS + 2 + 2 * NODES,
} as const;

export interface BreakdownWork {
  dimension: number;
  /** The first of `forces` also gives the test fields. */
  force: ForceTable;
  forces: ForceTable[];
  /** Every term but the pair force. */
  nuisance: PackedEnergy;
  /** As in `TemperatureWork`. */
  tapers: Taper[];
  /** For each axis (a, b, c, d), such that ax + by + cz − d runs from −1 to 1 across the test particles. */
  spans: Float64Array;
  firstNode: number;
  nodeStep: number;
  cells: Float64Array;
  /** One array laid out as `FRAME` says for each window, and then one for each axis. */
  frames: Float64Array[];
}

/** The sums of T_conF and of the pressure by window, by axis and by pair distance, and those of the Clausius temperature. */
export function sumBreakdown(particles: TestParticles, work: BreakdownWork): void {
  particles.useForces(work.forces);
  useEnergy(particles, work.nuisance, 1);
  const [tapers, tiles] = [particles.shareTapers(work.tapers), tileCount(particles.task.layout)];
  particles.forEachFrame((frame, slice) => sumFrame(particles, work, tapers, slice * tiles, frame * tiles));
}

function sumFrame(
  particles: TestParticles,
  work: BreakdownWork,
  tapers: number,
  firstCell: number,
  firstRow: number,
): void {
  const { dimension, cells, frames } = work;
  const { weight, net } = particles;
  while (particles.next()) {
    particles.kernel.netForce();
    const cell = (firstCell + particles.tile) * PART.size;
    const windows = windowsHolding(particles, work);
    const virial = net[NET.virial] + net[NET.virial + 1] + (dimension === 3 ? net[NET.virial + 2] : 0);
    for (let k = 0; k < windows; k++) {
      cells[cell + PART.particles + k] += weight[0];
      cells[cell + PART.virial + k] += weight[0] * virial;
    }
    if (!particles.kernel.fadeByTapers(tapers)) continue;
    addClausius(particles, work, cell);
    addSumRule(particles, work, cell);

    const row = (firstRow + particles.tile) * FRAME.size;
    let squares = 0;
    let stiffness = 0;
    let bare = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const f = net[NET.force + axis];
      const square = weight[0] * f * f;
      const divergence = weight[0] * (net[NET.stiffness + axis] - f * weight[1 + axis]);
      frames[WINDOWS + axis][row + FRAME.squares] += square;
      frames[WINDOWS + axis][row + FRAME.stiffness] += divergence;
      frames[WINDOWS + axis][row + FRAME.bareStiffness] += weight[0] * net[NET.stiffness + axis];
      bare += weight[0] * net[NET.stiffness + axis];
      squares += square;
      stiffness += divergence;
    }
    for (let k = 0; k < windows; k++) {
      frames[k][row + FRAME.particles] += weight[0];
      frames[k][row + FRAME.squares] += squares;
      frames[k][row + FRAME.stiffness] += stiffness;
      frames[k][row + FRAME.bareStiffness] += bare;
      cells[cell + PART.squares + k] += squares;
      cells[cell + PART.stiffness + k] += stiffness;
    }
  }
}

function windowsHolding({ points, slot }: TestParticles, { spans, dimension }: BreakdownWork): number {
  const [x, y, z] = [points[3 * slot], points[3 * slot + 1], points[3 * slot + 2]];
  let side = 0;
  for (let at = 0; at < spans.length; at += 4) {
    side = Math.max(side, Math.abs(spans[at] * x + spans[at + 1] * y + spans[at + 2] * z - spans[at + 3]));
  }
  return Math.max(1, Math.min(WINDOWS, 1 + Math.floor((side ** -dimension - 1) / SHRINKING)));
}

/** B·F and −∇·B for B = w Σⱼ φ(r) r e, where φ = 1 − t²(3 − 2t) with t = r/R. */
function addClausius(particles: TestParticles, { force, dimension, cells }: BreakdownWork, cell: number): void {
  const { weight, net, r, ex, ey, ez } = particles;
  for (let k = 0; k < particles.count; k++) {
    const t = r[k] / force.cutoff;
    if (t >= 1) continue;
    const window = 1 - t * t * (3 - 2 * t);
    const along = ex[k] * net[NET.force] + ey[k] * net[NET.force + 1] + ez[k] * net[NET.force + 2];
    const rise = ex[k] * weight[1] + ey[k] * weight[2] + ez[k] * weight[3];
    cells[cell + PART.clausiusWork] += weight[0] * window * r[k] * along;
    cells[cell + PART.clausiusDivergence] -= weight[0] * (window * (dimension + r[k] * rise) - 6 * t * t * (1 - t));
  }
}

/**
 * The identity for B = w Σⱼ φ(r) f e, where φ is the hat function of a node. The pair term, φ f² + ∇·B, is the paper's
 * integrand u′(u′g + g′) averaged over the hat, with no need to differentiate g. The three-body term is the rest of B·F.
 */
function addSumRule(particles: TestParticles, work: BreakdownWork, cell: number): void {
  const { dimension, firstNode, nodeStep, cells } = work;
  const { start, cutoff, scale, cubics } = work.force;
  const { weight, net, r, ex, ey, ez } = particles;
  for (let k = 0; k < particles.count; k++) {
    if (r[k] >= cutoff) continue;
    const distance = Math.max(r[k], start);
    const along = (distance - start) * scale;
    const at = 4 * (along | 0);
    const t = along % 1;
    const f = cubics[at] + t * (cubics[at + 1] + t * (cubics[at + 2] + t * cubics[at + 3]));
    const slope = scale * (cubics[at + 1] + t * (2 * cubics[at + 2] + 3 * t * cubics[at + 3]));
    const rise = ex[k] * weight[1] + ey[k] * weight[2] + ez[k] * weight[3];
    const laplacian = -weight[0] * (f * ((dimension - 1) / distance + rise) + slope);
    const pair = weight[0] * f * f - laplacian;
    const others = ex[k] * net[NET.force] + ey[k] * net[NET.force + 1] + ez[k] * net[NET.force + 2] - f;
    const threeBody = weight[0] * f * others;

    const place = Math.max(0, (distance - firstNode) / nodeStep);
    const node = Math.min(place | 0, NODES - 2);
    const upper = place - node;
    const transfer = place > 0 ? (weight[0] * f) / nodeStep : 0;
    cells[cell + PART.pairTerm + node] += (1 - upper) * pair - transfer;
    cells[cell + PART.pairTerm + node + 1] += upper * pair + transfer;
    cells[cell + PART.threeBodyTerm + node] += (1 - upper) * threeBody;
    cells[cell + PART.threeBodyTerm + node + 1] += upper * threeBody;
  }
}
