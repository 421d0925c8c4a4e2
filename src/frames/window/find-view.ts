/** Finds edges of the view that move from frame to frame, from the outermost positions alone. */
import { median, sum } from '../../base/numbers.js';
import { type Positions, pooledFrames } from './density-map.js';
import { boxOf, type Window } from './window.js';

/** With fewer particles in a frame, a view that moves cannot be told from a small group that does. */
const FEWEST = { particles: 12, frames: 4 };

/** The positions from which the gaps at an edge are measured, and the frames from which its motion is judged. */
const SAMPLED = { positions: 4000, frames: 400 };

/**
 * In a fixed view of any shape, and in a cloud, the outermost position scatters by one to three `gap`s, and opposite ones
 * are unrelated. So the view moves if those two share a scatter of so many gaps, or if one has far more by itself.
 */
const GAPS = { shared: 1.5, alone: 6 };

/** The least correlation of opposite edges, and the least in units of its error. */
const CORRELATION = { least: 0.5, errors: 3.5 };

/** Frames that lie farther apart than this share of their width, one after another, are not one view. */
const LARGEST_STEP = 0.25;

/** An edge is averaged over this many frames on each side. */
const SMOOTHING = 4;

/** One edge along one axis, with signs such that outward is negative. */
interface Edge {
  /** The outermost position of each frame. */
  outermost: Float64Array;
  /** The mean distance from a random place near the edge to the next position inward. */
  gap: number;
}

/** For each frame, the bounds x0, x1, y0, y1 and perhaps z0, z1 of its view; and the axes along which they move. */
export function findView(data: Positions, window: Window): { boxes: number[][]; axes: number[] } | undefined {
  const { offsets } = data;
  const counts = Array.from(offsets.subarray(1), (end, frame) => end - offsets[frame]);
  const usual = median(counts);
  // A frame in which most particles were lost says little of the edges.
  const full = [...counts.keys()].filter((frame) => 2 * counts[frame] > usual);
  if (usual < FEWEST.particles || full.length < FEWEST.frames) return undefined;
  const judged = full.filter((_, k) => k % Math.ceil(full.length / SAMPLED.frames) === 0);

  const open = [...window.size.keys()].filter((axis) => !window.periodic[axis]);
  const edgesOf = (axis: number, frames: number[]): Edge[] => {
    const gaps = gapsAt(data, axis);
    return outermostOf(data, axis, frames).map((outermost, side) => ({ outermost, gap: gaps[side] }));
  };
  const motions = open.map((axis) => motionOf(edgesOf(axis, judged)));
  if (!motions.some(({ sure }) => sure)) return undefined;
  const axes = open.filter((_, k) => motions[k].sure || motions[k].together);

  const whole = boxOf(window);
  const boxes = counts.map(() => [...whole]);
  for (const axis of axes) {
    const edges = edgesOf(axis, [...counts.keys()]);
    if (!isContinuous(edges, full)) return undefined;
    for (const [side, edge] of edges.entries()) {
      const [face, sign] = [2 * axis + side, side ? -1 : 1];
      for (const [frame, bound] of boundsOf(edge, counts, full).entries())
        boxes[frame][face] = sign * Math.max(bound, sign * whole[face]);
    }
  }
  return { boxes, axes };
}

/** The least coordinate of each of these frames, and minus the greatest. */
function outermostOf({ coordinates, dimension, offsets }: Positions, axis: number, frames: number[]): Float64Array[] {
  const [lows, highs] = [0, 1].map(() => new Float64Array(frames.length));
  for (const [k, frame] of frames.entries()) {
    let [low, high] = [Infinity, -Infinity];
    for (let at = offsets[frame] * dimension + axis; at < offsets[frame + 1] * dimension; at += dimension) {
      if (coordinates[at] < low) low = coordinates[at];
      if (coordinates[at] > high) high = coordinates[at];
    }
    [lows[k], highs[k]] = [low, -high];
  }
  return [lows, highs];
}

/** Σd²/2Σd over the gaps d between the outermost coordinates, two layers deep. That allows for clusters and for rows. */
function gapsAt(data: Positions, axis: number): number[] {
  const { dimension } = data;
  const sums = [0, 1].map(() => ({ lengths: 0, squares: 0 }));
  for (const points of pooledFrames(data, SAMPLED.positions)) {
    const sorted = new Float64Array(points.length / dimension).map((_, k) => points[k * dimension + axis]).sort();
    const layers = Math.min(2 * sorted.length ** (1 - 1 / dimension), sorted.length - 1);
    for (const [side, own] of sums.entries()) {
      for (let k = 0; k < layers; k++) {
        const at = side ? sorted.length - 2 - k : k;
        own.lengths += sorted[at + 1] - sorted[at];
        own.squares += (sorted[at + 1] - sorted[at]) ** 2;
      }
    }
  }
  return sums.map(({ lengths, squares }) => squares / (2 * lengths));
}

/** Whether the edges surely move, and whether they move `together`, by however little. */
function motionOf(edges: Edge[]): { sure: boolean; together: boolean } {
  const [low, high] = edges.map(({ outermost }) => deviationsOf(outermost));
  const meanProduct = (a: Float64Array, b: Float64Array): number => sum(a.map((each, k) => each * b[k])) / a.length;
  const shared = -meanProduct(low, high);
  const variances = [meanProduct(low, low), meanProduct(high, high)];
  const correlation = shared / Math.sqrt(variances[0] * variances[1]);
  const together = correlation > Math.max(CORRELATION.least, CORRELATION.errors / Math.sqrt(low.length));
  const far = edges.some(({ gap }, side) => variances[side] > (GAPS.alone * gap) ** 2);
  return { together, sure: far || (together && shared > GAPS.shared ** 2 * edges[0].gap * edges[1].gap) };
}

/** The most extreme values at each end, as a share of all, which may be stray detections. */
const STRAY = 0.05;

/** Winsorised deviations from the mean. */
function deviationsOf(values: Float64Array): Float64Array {
  const sorted = values.toSorted();
  const skipped = Math.ceil(STRAY * values.length);
  const clamped = values.map((value) =>
    Math.max(sorted[skipped], Math.min(value, sorted[values.length - 1 - skipped])),
  );
  const mean = sum(clamped) / clamped.length;
  return clamped.map((value) => value - mean);
}

function isContinuous([{ outermost: low }, { outermost: high }]: Edge[], full: number[]): boolean {
  const width = median(full.map((frame) => -high[frame] - low[frame]));
  const steps = full.slice(1).map((frame, k) => Math.abs(low[frame] - low[full[k]] - high[frame] + high[full[k]]) / 2);
  return median(steps) < LARGEST_STEP * width;
}

/**
 * The edge lies one gap beyond the outermost position, on average. A running mean takes out the scatter, but where the
 * view jumps or shakes, the edge is kept within two gaps of the frame's own outermost position.
 */
function boundsOf({ outermost, gap }: Edge, counts: number[], full: number[]): number[] {
  const usual = median(counts);
  let rank = 0;
  return counts.map((count, frame) => {
    if (full[rank + 1] <= frame) rank++;
    const reach = Math.min(SMOOTHING, rank, full.length - 1 - rank);
    const nearby = full.slice(rank - reach, rank + reach + 1).map((each) => outermost[each]);
    const smooth = sum(nearby) / nearby.length - gap;
    const farthest = full[rank] === frame ? outermost[frame] - (2 * gap * usual) / count : -Infinity;
    return Math.min(outermost[frame], Math.max(smooth, farthest));
  });
}
