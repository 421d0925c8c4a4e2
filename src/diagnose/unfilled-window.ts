import { percent, rounded, sum } from '../base/numbers.js';
import { lengthText } from '../base/units.js';
import { type Frames, spacingOf } from '../frames/frames.js';
import { heightsOf } from '../frames/window/window.js';
import { MAP_CELLS, type Occupancy } from './occupancy.js';

/** −ln of the probability below which a count is not chance. */
const SURPRISE = 12;

/** A sentence on how the particles fail to fill the window, if they do: an empty part, a margin or a wall. */
export function unfilledWindow(frames: Frames, occupancy: Occupancy): string | undefined {
  const empty = emptyShare(frames, occupancy);
  const heights = heightsOf(frames.window);
  const edges = occupancy.profiles.flatMap((profile, axis) => {
    if (frames.window.periodic[axis]) return [];
    return [profile, profile.toReversed()].flatMap((inward, side) => {
      const strip = oddStrip(inward, occupancy.inflation);
      return strip ? { ...strip, axis, side, depth: (strip.slices / profile.length) * heights[axis] } : [];
    });
  });
  const seen = empty > 0 ? [`at least ${percent(empty)} of it stays empty`] : [];
  if (edges.length > 0) {
    const { axis, side, depth, ratio } = edges.reduce((a, b) => (b.surprise > a.surprise ? b : a));
    const relative = ratio < 1 ? `${percent(ratio)} of` : `${rounded(ratio, 2)} times`;
    const density = ratio < 0.005 ? 'there are almost none' : `the density is ${relative} that further in`;
    const others = ['', ', and one other edge is affected'][edges.length - 1];
    seen.push(
      `within ${lengthText(depth, frames)} of the edge at ${side ? 'high' : 'low'} ${'xyz'[axis]} ${density}` +
        (others ?? `, and ${edges.length - 1} other edges are affected`),
    );
  }
  const covered = occupancy.profiles.map(
    (profile) => (profile.findLastIndex(Boolean) + 1 - profile.findIndex(Boolean)) / profile.length,
  );
  const perFrame = occupancy.positions / occupancy.frames;
  if (
    seen.length === 0 &&
    perFrame > 30 &&
    covered.some((share, axis) => share < 0.5 && !frames.window.periodic[axis])
  ) {
    seen.push(`most of it stays empty${frames.pixelSize ? ' (write a --window in pixels like 640px)' : ''}`);
  }
  if (seen.length === 0) return undefined;
  return `The particles do not fill the window evenly: ${[...seen, ...spans(frames, occupancy)].join('; ')}.`;
}

/** The range that the particles cover on each axis that has an empty margin. */
function spans(frames: Frames, { profiles }: Occupancy): string[] {
  const { origin, size, tilt } = frames.window;
  return profiles.flatMap((profile, axis) => {
    const ends = [profile.findIndex((count) => count > 0), profile.findLastIndex((count) => count > 0) + 1];
    if (tilt || ends[1] - ends[0] === profile.length) return [];
    const [from, to] = ends.map((slice) => lengthText(origin[axis] + (size[axis] * slice) / profile.length, frames));
    return `they cover only ${'xyz'[axis]} = ${from} to ${to}`;
  });
}

/** The share of the window in cells that are empty though they should not be, on the finest map that shows any. */
function emptyShare(frames: Frames, { maps, positions, power, inflation }: Occupancy): number {
  const heights = heightsOf(frames.window);
  const spacing = spacingOf(frames);
  const divisors = [24, 12, 8, 6, 4, 3, 2, 1];
  for (const most of divisors.slice(0, -1)) {
    const shares = maps.map(({ axes, counts }) => {
      // Smaller cells could fall between the rows of a crystal.
      const [rows, columns] = axes.map(
        (axis) => divisors.find((n) => n <= most && heights[axis] / n >= 1.5 * spacing) ?? 1,
      );
      const cells = rows * columns;
      const merged = mergeCells(counts, rows, columns);
      // A few strays are false features.
      const empty = merged.filter((count) => count <= (0.02 * positions) / cells).length;
      // So few empty cells change the density too little to mention.
      if (empty < 0.015 * cells) return 0;
      // At worst, all the frames are as good as one.
      const expected = positions / cells / Math.min(power * positions, roughness(merged, columns));
      // Each cell is empty by chance with probability exp(−expected), and C(n, k) ≤ (e n/k)^k.
      const surprise = empty * (0.9 * expected - 1 - Math.log(cells / empty));
      return surprise > SURPRISE ? empty / cells : 0;
    });
    if (Math.max(...shares) > 0) return Math.max(...shares);
    // Coarser maps help only where the counts are too low for this one.
    if (positions / most ** 2 / inflation > SURPRISE) break;
  }
  return 0;
}

function mergeCells(counts: Uint32Array, rows: number, columns: number): Uint32Array {
  const merged = new Uint32Array(rows * columns);
  for (let row = 0; row < MAP_CELLS; row++) {
    const start = Math.floor((row * rows) / MAP_CELLS) * columns;
    for (let column = 0; column < MAP_CELLS; column++) {
      merged[start + (((column * columns) / MAP_CELLS) | 0)] += counts[row * MAP_CELLS + column];
    }
  }
  return merged;
}

/**
 * A generous value of variance / mean for a cell's count, from the differences between adjacent cells. Unlike the
 * inflation of the long waves, it is not raised by an empty region itself.
 */
function roughness(merged: Uint32Array, columns: number): number {
  const squares: number[] = [];
  merged.forEach((count, cell) => {
    for (const other of [(cell + 1) % columns ? merged[cell + 1] : undefined, merged.at(cell + columns)]) {
      if (other && count) squares.push((count - other) ** 2 / (count + other));
    }
  });
  // For χ² with one degree of freedom, this is three times the mean. Cells on an outline do not reach the quantile.
  const quantile = squares.sort((a, b) => a - b)[Math.floor(0.6 * squares.length)];
  return squares.length < 40 ? Infinity : Math.max(1, 4.2 * quantile);
}

/** The strip at the start of a profile whose density differs most surely, and much, from that just further in. */
function oddStrip(
  profile: Uint32Array,
  inflation: number,
): { slices: number; ratio: number; surprise: number } | undefined {
  const before = new Float64Array(profile.length + 1);
  for (let slice = 0; slice < profile.length; slice++) before[slice + 1] = before[slice] + profile[slice];
  let oddest: ReturnType<typeof oddStrip>;
  for (let slices = 1; 4 * slices + 8 <= profile.length; slices = Math.ceil(1.4 * slices)) {
    const inner = Math.max(8, slices);
    const count = before[slices];
    const further = before[slices + inner] - count;
    const ratio = count / slices / (further / inner);
    // A wall reaches a few spacings at most; further in, anything short of emptiness is a gradient.
    if (!(slices <= 8 ? ratio < 0.5 || ratio > 1.5 : ratio < 0.1)) continue;
    if (further === 0) continue;
    // The log likelihood ratio of two Poisson counts against a common density.
    const density = (count + further) / (slices + inner);
    const term = (n: number, width: number): number => (n > 0 ? n * Math.log(n / (density * width)) : 0);
    const surprise = (term(count, slices) + term(further, inner)) / inflation;
    if (surprise < (oddest?.surprise ?? SURPRISE)) continue;
    // The rows of a crystal make strips like this all through the window.
    const inside = Array.from({ length: Math.max(1, (profile.length >> 1) - slices) }, (_, k) => {
      const from = (profile.length >> 2) + k;
      return before[from + slices] - before[from];
    }).sort((a, b) => a - b);
    const mean = sum(inside) / inside.length;
    const alike =
      ratio < 1 ? inside[inside.length >> 3] < 0.6 * mean : inside[inside.length - 1] > (ratio / 1.3) * mean;
    if (!alike) oddest = { slices, ratio, surprise };
  }
  return oddest;
}
