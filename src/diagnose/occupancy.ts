/** Where in the window the particles are, and how much that could differ from uniform by chance. */
import { type Frames, positionCount, spacingOf, windowOf } from '../frames/frames.js';
import { heightsOf, reciprocalVectors } from '../frames/window.js';
import { median, sampleFrames } from './sampling.js';

/** The cells along each side of a map. It has many divisors, so that cells can be merged. */
export const MAP_CELLS = 48;
const COARSE = 8;
const WAVES = 5;
/** The median of χ² with one degree of freedom. */
const MEDIAN_SQUARE = 0.455;

/** The amplitude of a density wave over the frames: its mean, and its variance and lag-1 correlation about that. */
export interface Wave {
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
  const sampled = sampleFrames(frames, Math.max(12_000, positionCount(frames) / 12), 1, 128);
  const positions = sampled.reduce((sum, frame) => sum + offsets[frame + 1] - offsets[frame], 0);
  const spacing = spacingOf(frames);
  const slices = heightsOf(frames.window).map((height) => Math.min(2 ** 14, Math.ceil((4 * height) / spacing)));
  const profiles = slices.map((count) => new Uint32Array(count));
  const planes = dimension === 2 ? ['01'] : ['01', '02', '12'];
  const maps = planes.map((plane) => ({ axes: [...plane].map(Number), counts: new Uint32Array(MAP_CELLS ** 2) }));
  const amplitudes = maps.map((): Float64Array[] => []);
  for (const frame of sampled) {
    const cells = profiles.map((profile, axis) => cellsAlong(frames, frame, axis, profile));
    maps.forEach(({ axes: [a, b], counts }, plane) => {
      amplitudes[plane].push(cosineTransform(countCells(cells[a], cells[b], counts)));
    });
  }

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
  const slowest = Math.max(...waves.map((along) => median(along.map(({ persistence }) => memoryOf(persistence)))));
  const framesAlike = Math.min(sampled.length, Math.max(1 + 3 * slowest, lastingShare * sampled.length));
  const inflation = power * perFrame * framesAlike;
  return { frames: sampled.length, positions, profiles, maps, waves, power, lasting, correlation, inflation };
}

/** 2c/(1 − c): the number of other frames that are like a given one, if successive frames have correlation c. */
export function memoryOf(correlation: number): number {
  return correlation < 1 ? Math.max(0, (2 * correlation) / (1 - correlation)) : Infinity;
}

/** Each position's cell along one axis of the map. It is also counted in the profile. */
function cellsAlong(frames: Frames, frame: number, axis: number, profile: Uint32Array): Uint8Array {
  const { coordinates, offsets, dimension } = frames;
  const window = windowOf(frames, frame);
  const [gx, gy, gz] = reciprocalVectors(window)[axis];
  const [x0, y0, z0 = 0] = window.origin;
  const cells = new Uint8Array(offsets[frame + 1] - offsets[frame]);
  const slices = profile.length;
  for (let i = 0, at = offsets[frame] * dimension; i < cells.length; i++, at += dimension) {
    let fraction = gx * (coordinates[at] - x0) + gy * (coordinates[at + 1] - y0);
    if (dimension === 3) fraction += gz * (coordinates[at + 2] - z0);
    if (fraction > 0.999999) fraction = 0.999999;
    profile[(fraction * slices) | 0]++;
    cells[i] = fraction * MAP_CELLS;
  }
  return cells;
}

/** Adds one frame to the map, and returns its own coarse map. */
function countCells(rows: Uint8Array, columns: Uint8Array, counts: Uint32Array): Uint32Array {
  const coarse = new Uint32Array(COARSE ** 2);
  const merged = MAP_CELLS / COARSE;
  for (let i = 0; i < rows.length; i++) {
    counts[rows[i] * MAP_CELLS + columns[i]]++;
    coarse[((rows[i] / merged) | 0) * COARSE + ((columns[i] / merged) | 0)]++;
  }
  return coarse;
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
  const count = amplitudes.length;
  let mean = 0;
  for (let k = 0; k < count; k++) mean += amplitudes[k][index] / perFrame / count;
  let variance = 0;
  let covariance = 0;
  for (let k = 0, previous = 0; k < count; k++) {
    const deviation = amplitudes[k][index] / perFrame - mean;
    variance += deviation ** 2 / count;
    covariance += (deviation * previous) / count;
    previous = deviation;
  }
  return { mean, variance, persistence: variance > 0 ? covariance / variance : 0 };
}
