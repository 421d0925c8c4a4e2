/** Links the positions of one frame to those of the next, by the least sum of squared steps (Crocker and Grier, 1996). */
import { type Frames, spacingOf, windowOf } from '../frames/frames.js';
import { PointGrid } from '../frames/neighbours/point-grid.js';
import { stepBetween } from './step.js';

/** How particles are sought in the next frame. */
export interface Search {
  /** The step that all particles share, on each axis. */
  drift: number[];
  /** Beyond the drift: the step that `USUAL_SHARE` of the particles stay within, and the longest that is linked. */
  usual: number;
  longest: number;
}

/** Below 1, for the particles that vanish, and above ½, for those that are stuck. */
export const USUAL_SHARE = 2 / 3;

/** Two frames with fewer usual steps than this share are not successive, if they hold enough particles to tell. */
const CHANCE = { share: 0.4, particles: 30 };

/** The least bid, as a share of the cost of no link. The sum of squared steps is the least to within this for each link. */
const LEAST_BID = 1e-3;

export function gridOf(frames: Frames, frame: number, radius: number): PointGrid {
  const { coordinates, offsets } = frames;
  const side = Math.max(radius, spacingOf(frames));
  return new PointGrid(coordinates, offsets[frame], offsets[frame + 1], windowOf(frames, frame), side);
}

/** Writes where the drift alone would take a position. */
export function carry({ coordinates, dimension }: Frames, position: number, drift: number[], to: Float64Array): void {
  for (let axis = 0; axis < dimension; axis++) to[axis] = coordinates[position * dimension + axis] + drift[axis];
}

/** The median step of a few particles, since a stage may shake. */
function driftOf(frames: Frames, frame: number, grid: PointGrid, { drift, longest }: Search): number[] {
  const [first, end] = frames.offsets.subarray(frame, frame + 2);
  const [place, step] = [new Float64Array(3), new Float64Array(3)];
  const steps = drift.map((): number[] => []);
  for (let position = first; position < end; position += Math.floor((end - first) / CHANCE.particles)) {
    carry(frames, position, drift, place);
    const nearest = grid.nearest(place, 0, longest);
    if (nearest < 0 || !stepBetween(frames, frame, position, nearest, step)) continue;
    for (let axis = 0; axis < drift.length; axis++) steps[axis].push(step[axis]);
  }
  return steps.map((along, axis) => Float64Array.from(along).sort()[along.length >> 1] ?? drift[axis]);
}

/**
 * For each position of `frame` in turn, its position in the next frame, or −1. Undefined if the links are no better than chance.
 *
 * Each particle takes the nearest position. Where two want the same one they bid for it, as in Bertsekas's auction, so
 * only the ambiguous groups cost more than one search.
 */
export function linkFrame(frames: Frames, frame: number, search: Search): Int32Array | undefined {
  const { usual, longest } = search;
  const [first, start, end] = frames.offsets.subarray(frame, frame + 3);
  const grid = gridOf(frames, frame + 1, longest);
  const drift = start - first < CHANCE.particles ? search.drift : driftOf(frames, frame, grid, search);
  const links = new Int32Array(start - first).fill(-1);
  const owners = new Int32Array(end - start).fill(-1);
  const place = new Float64Array(3);
  const bidders: number[] = [];
  let short = 0;
  for (let row = 0; row < links.length; row++) {
    carry(frames, first + row, drift, place);
    const nearest = grid.nearest(place, 0, longest);
    if (nearest < 0) continue;
    if (grid.distance <= usual) short++;
    if (owners[nearest - start] >= 0) bidders.push(row);
    else {
      owners[nearest - start] = row;
      links[row] = nearest;
    }
  }
  const fewer = Math.min(links.length, owners.length);
  if (fewer >= CHANCE.particles && short < CHANCE.share * fewer) return undefined;

  const prices = new Map<number, number>();
  for (let row = bidders.pop(); row !== undefined; row = bidders.pop()) {
    const found = new Map<number, number>();
    carry(frames, first + row, drift, place);
    grid.nearest(place, 0, longest, found);
    let [best, least, second] = [-1, longest ** 2, longest ** 2];
    for (const [position, squared] of found) {
      const cost = squared + (prices.get(position) ?? 0);
      if (cost < least) [best, least, second] = [position, cost, least];
      else second = Math.min(second, cost);
    }
    links[row] = best;
    if (best < 0) continue;
    prices.set(best, (prices.get(best) ?? 0) + second - least + LEAST_BID * longest ** 2);
    if (owners[best - start] >= 0) bidders.push(owners[best - start]);
    owners[best - start] = row;
  }
  return links;
}
