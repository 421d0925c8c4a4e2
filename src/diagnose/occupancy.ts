/** Where in the window the particles are, and how much that could differ from uniform by chance. */

import { evenPoint } from '../base/even-points.js';
import { median } from '../base/numbers.js';
import { type Frames, positionCount, spacingOf, windowOf } from '../frames/frames.js';
import { inViewTest, measuresOf } from '../frames/window/outline.js';
import { boxOf, heightsOf, reciprocalVectors, type Window } from '../frames/window/window.js';
import { sampleFrames } from './sampling.js';

/** The cells along each side of a map. It has many divisors, so that cells can be merged. */
export const MAP_CELLS = 24;
const COARSE = 6;
const WAVES = 5;
/** The median of χ² with one degree of freedom. */
const MEDIAN_SQUARE = 0.455;

/** The amplitude of a density wave over the frames: its mean, and its variance and lag-1 correlation about that. */
interface Wave {
  mean: number;
  variance: number;
  persistence: number;
}

export interface Occupancy {
  frames: number;
  positions: number;
  /** For each axis, the counts in slices about a quarter of the spacing thick. */
  profiles: Uint32Array[];
  /** The counts projected on the planes xy, and in 3D xz and yz. */
  maps: { axes: number[]; counts: Uint32Array }[];
  /** For each axis, the waves √2 cos(πm x/L) of the relative density, for m = 1, 2, 3. */
  waves: Wave[][];
  /** The variance of a wave in one frame: 1/N in an ideal gas, and never taken as less. */
  power: number;
  /** The variance of a wave's mean over the frames, as far as waves with m ≈ 3 on two axes show it. */
  lasting: number;
  /** The correlation of those waves from one sampled frame to the next. */
  correlation: number;
  /** By how much clustering and correlated frames may raise the variance of a count above the count itself. */
  inflation: number;
}

export function measureOccupancy(frames: Frames): Occupancy {
  const { offsets, dimension } = frames;
  const sampled = sampleFrames(frames, Math.max(16_000, positionCount(frames) / 20), 1, 64);
  const real = sampled.reduce((sum, frame) => sum + offsets[frame + 1] - offsets[frame], 0);
  const padding = paddingOf(frames.window, real / sampled.length);
  let positions = real;
  const spacing = spacingOf(frames);
  const slices = heightsOf(frames.window).map((height) => Math.min(2 ** 14, Math.ceil((4 * height) / spacing)));
  const profiles = slices.map((count) => new Uint32Array(count));
  const planes = dimension === 2 ? ['01'] : ['01', '02', '12'];
  const maps = planes.map((plane) => ({ axes: [...plane].map(Number), counts: new Uint32Array(MAP_CELLS ** 2) }));
  const amplitudes = maps.map((): Float64Array[] => []);
  for (const frame of sampled) {
    const window = windowOf(frames, frame);
    const rows = reciprocalVectors(window).map((g) => [...g, -window.origin.reduce((sum, x, k) => sum + g[k] * x, 0)]);
    const positionsOfFrame = frames.coordinates.subarray(offsets[frame] * dimension, offsets[frame + 1] * dimension);
    const hidden = padding().map((x, at) => x + window.origin[at % dimension] - frames.window.origin[at % dimension]);
    positions += hidden.length / dimension;
    maps.forEach(({ axes: [a, b], counts }, plane) => {
      const coarse = new Uint32Array(COARSE ** 2);
      const fractions = Float64Array.from([...rows[a], ...rows[b]]);
      for (const points of [positionsOfFrame, hidden])
        count(points, dimension, fractions, profiles[a], profiles[b], counts, coarse);
      amplitudes[plane].push(cosineTransform(coarse));
    });
  }

  // In 3D each axis belongs to two planes.
  if (dimension === 3) for (const profile of profiles) profile.set(profile.map((twice) => twice / 2));

  const perFrame = positions / sampled.length;
  const wave = (plane: number, m: number, n: number): Wave => waveOf(amplitudes[plane], m * WAVES + n, perFrame);
  const waves = profiles.map((_, axis) => [1, 2, 3].map((m) => (axis === 0 ? wave(0, m, 0) : wave(axis - 1, 0, m))));
  // Waves that vary along two axes at once show the level of chance: a gradient feeds none, and a symmetric
  // outline a minority, which the medians ignore.
  const crossed = maps.flatMap((_, plane) => [1, 2, 3, 4].flatMap((m) => [1, 2, 3, 4].map((n) => wave(plane, m, n))));
  const typical = (value: (wave: Wave) => number): number => median(crossed.map(value));
  const lasting = typical(({ mean }) => mean ** 2) / MEDIAN_SQUARE;
  const seen = typical(({ variance }) => variance) + lasting;
  const power = Math.max(1 / perFrame, seen);
  const correlation = typical(({ mean, variance, persistence }) => {
    return variance > 0 ? (mean ** 2 + persistence * variance) / (mean ** 2 + variance) : 1;
  });
  // Doubled, because the median of so few waves is rough.
  const lastingShare = seen > 0 ? Math.min(1, (2 * lasting) / seen) : 1;
  // In a long, narrow window the crossed waves are all short, and only those along its length are slow.
  // Their memory is squared, because a series shows only a small part of a memory that is longer than itself.
  const slowest = Math.max(...waves.map((along) => median(along.map(({ persistence }) => memoryOf(persistence)))));
  const framesAlike = Math.min(sampled.length, Math.max((1 + 1.5 * slowest) ** 2, lastingShare * sampled.length));
  const inflation = power * perFrame * framesAlike;
  return { frames: sampled.length, positions, profiles, maps, waves, power, lasting, correlation, inflation };
}

/** Gives one frame after another of points that fill what the outline hides, evenly and at the density of the rest. */
function paddingOf(window: Window, perFrame: number): () => Float64Array {
  const { outline, origin, size } = window;
  if (!outline) return () => new Float64Array(0);
  const inView = inViewTest(outline);
  const inBox = (perFrame * size[0] * size[1]) / measuresOf(outline, boxOf(window)).area;
  let [drawn, due] = [0, 0];
  return () => {
    const hidden: number[] = [];
    for (due += inBox; drawn < due; drawn++) {
      const point = origin.map((low, axis) => low + size[axis] * evenPoint(drawn, axis));
      if (!inView(point[0], point[1])) hidden.push(...point);
    }
    return Float64Array.from(hidden);
  };
}

/** 2c/(1 − c): the number of other frames that are like a given one, if successive frames have correlation c. */
export function memoryOf(correlation: number): number {
  return correlation < 1 ? Math.max(0, (2 * correlation) / (1 - correlation)) : Infinity;
}

/** Counts one frame along two axes and on their plane. `g` holds, for each, the fractional coordinate g · (x, 1). */
function count(
  points: Float64Array,
  dimension: number,
  g: Float64Array,
  first: Uint32Array,
  second: Uint32Array,
  map: Uint32Array,
  coarse: Uint32Array,
): void {
  // Shrunk a little, so that a point on the far face stays in the last cell.
  const inside = 1 - 1e-9;
  for (let at = 0; at < points.length; at += dimension) {
    const y = points[at + 1];
    // In 2D this is y again, with a coefficient of 0.
    const z = points[at + dimension - 1];
    const a = (g[0] * points[at] + g[1] * y + g[2] * z + g[3]) * inside;
    const b = (g[5] * y + g[6] * z + g[7]) * inside;
    first[(a * first.length) | 0]++;
    second[(b * second.length) | 0]++;
    map[((a * MAP_CELLS) | 0) * MAP_CELLS + ((b * MAP_CELLS) | 0)]++;
    coarse[((a * COARSE) | 0) * COARSE + ((b * COARSE) | 0)]++;
  }
}

const COSINES = new Float64Array(WAVES * COARSE).map((_, at) => {
  const m = Math.floor(at / COARSE);
  return m === 0 ? 1 : Math.SQRT2 * Math.cos((Math.PI * m * ((at % COARSE) + 0.5)) / COARSE);
});

function cosineTransform(coarse: Uint32Array): Float64Array {
  const amplitudes = new Float64Array(WAVES ** 2);
  for (let row = 0; row < COARSE; row++) {
    for (let n = 0; n < WAVES; n++) {
      let sum = 0;
      for (let column = 0; column < COARSE; column++)
        sum += coarse[row * COARSE + column] * COSINES[n * COARSE + column];
      for (let m = 0; m < WAVES; m++) amplitudes[m * WAVES + n] += sum * COSINES[m * COARSE + row];
    }
  }
  return amplitudes;
}

function waveOf(amplitudes: Float64Array[], index: number, perFrame: number): Wave {
  const { length } = amplitudes;
  let mean = 0;
  for (let k = 0; k < length; k++) mean += amplitudes[k][index] / perFrame / length;
  let variance = 0;
  let covariance = 0;
  for (let k = 0, previous = 0; k < length; k++) {
    const deviation = amplitudes[k][index] / perFrame - mean;
    variance += deviation ** 2 / length;
    covariance += (deviation * previous) / length;
    previous = deviation;
  }
  return { mean, variance, persistence: variance > 0 ? covariance / variance : 0 };
}
