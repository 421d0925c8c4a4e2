/** The power of each wave in the flow of the moves, and the level that chance gives it. */

import { median, sum } from '../../base/numbers.js';
import type { Flow } from './flow.js';
import { type Grid, SUMS, transformed } from './grid.js';
import { type Level, levelsOf, type WaveBand } from './levels.js';

export interface Spectrum {
  grid: Grid;
  /** From the longest waves to the shortest. `single` is the level from which one wave must stand out. */
  bands: (WaveBand & Level & { single: number })[];
  count: number;
  /** For each wave: its periods along three axes, its band and its power. */
  periods: Int16Array;
  bandOf: Uint8Array;
  power: Float32Array;
}

/** Bands in each doubling of the wavevector. */
const BANDS_PER_OCTAVE = 2;

/** `wander` is the mean square distance that a particle moves in the whole run. */
export function spectrumOf(flow: Flow, grid: Grid, wander: number): Spectrum {
  const [nx, ny, nz] = grid.shape;
  const modes = transformed(grid);
  const [kx, ky, kz = 0] = grid.periods.map((period) => (2 * Math.PI) / period);
  const least = (2 * Math.PI) / Math.max(...grid.periods);
  // Sharing a move between the corners of a cell damps the short waves.
  const [dampX, dampY, dampZ] = grid.shape.map((size) =>
    Float64Array.from({ length: size }, (_, n) => 1 - (2 / 3) * Math.sin((Math.PI * n) / size) ** 2),
  );
  const decay = flow.lengthSquared / (2 * flow.dimension);
  const room = modes.length / 8;
  const [periods, bandOf, power] = [new Int16Array(3 * room), new Uint8Array(room), new Float32Array(room)];
  const sums = new Float64Array(5 * 64);
  let count = 0;
  for (let point = 0; point < nx * ny * nz; point++) {
    const i = point & (nx - 1);
    const j = (point / nx) & (ny - 1);
    const k = (point / (nx * ny)) | 0;
    const mirror = 4 * ((-i & (nx - 1)) + nx * ((-j & (ny - 1)) + ny * (-k & (nz - 1))));
    const at = 4 * point;
    const x = 2 * i > nx ? i - nx : i;
    const y = 2 * j > ny ? j - ny : j;
    const z = 2 * k > nz ? k - nz : k;
    if (mirror <= at || (x / nx) ** 2 + (y / ny) ** 2 + (z / nz) ** 2 > 0.2) continue;
    const squared = (x * kx) ** 2 + (y * ky) ** 2 + (z * kz) ** 2;
    const band = Math.round((BANDS_PER_OCTAVE / 2) * Math.log2(squared / (least * least)));
    const scale = 1 / (-8 * flow.squares * Math.expm1(-squared * decay) * dampX[i] * dampY[j] * dampZ[k]);
    for (let n = 0; n < 4; n++) {
      const real = modes[at + (n & 2)] + (n & 1 ? -1 : 1) * modes[mirror + (n & 2)];
      const imaginary = modes[at + (n | 1)] - (n & 1 ? -1 : 1) * modes[mirror + (n | 1)];
      const own = scale * (real * real + imaginary * imaginary);
      sums[5 * band + n] += own;
      if (n === 0) power[count] = own;
    }
    sums[5 * band + 4]++;
    periods[3 * count] = x;
    periods[3 * count + 1] = y;
    periods[3 * count + 2] = z;
    bandOf[count++] = band;
  }
  const bands = Array.from({ length: Math.ceil((sums.findLastIndex(Boolean) + 1) / 5) }, (_, band) => ({
    wavenumber: least * 2 ** (band / BANDS_PER_OCTAVE),
    count: sums[5 * band + 4],
    powers: SUMS.map((_, n) => sums[5 * band + n] / (sums[5 * band + 4] || 1)),
  }));
  const members = bands.map((): number[] => []);
  for (let n = 0; n < count; n++) if (members[bandOf[n]].length < PLENTY) members[bandOf[n]].push(power[n]);
  const shortest =
    median(power.subarray(0, count).filter((_, n) => n % 7 === 0 && bandOf[n] >= bands.length - 2)) / Math.LN2;
  const levelled = levelsOf(bands, flow, grid.filled, shortest, wander).map((own, n) => ({
    ...bands[n],
    ...own,
    single: Math.min(own.level, levelAmong(members[n], grid.filled)),
  }));
  return { grid, bands: levelled, count, periods, bandOf, power };
}

/** The fewest independent waves that give a level by themselves, and as many as give it to a few per cent. */
const [FEWEST, PLENTY] = [12, 2000];

/**
 * An upper bound on the mean power of waves of one length, from their median. However long they last, a lattice stands
 * out from them, since it raises only a few.
 */
function levelAmong(powers: number[], filled: number): number {
  const independent = filled * powers.length;
  // The logarithm of the median scatters by 1.44/√n. This allows for two of those.
  return independent < FEWEST ? Infinity : (median(powers) / Math.LN2) * Math.exp(2.9 / Math.sqrt(independent));
}

/** A wave is compared with those up to so many modes away along its line, but for the nearest, to which it leaks. */
const ALONG_LINE = { from: 2, to: 10 };

/** Few waves of the grid lie exactly on a slanting line, and those that do have up to this many times the mean level of those beside it. */
const ON_THE_LINE = 2;

/** Where the level is below this many times that of alternate frames, nothing lasts from one frame to the next. */
const LASTING = 1.5;

/**
 * Gives the factor by which a wave's level exceeds that of its band. Drift sweeps most waves of density past the camera, so
 * that they average out, but not those that lie across it. Then a whole line of waves is strong, where a field raises one.
 */
export function lineFactors({
  grid: { shape },
  bands,
  count,
  periods,
  bandOf,
  power,
}: Spectrum): (wave: number) => number {
  const pointOf = ([x, y, z]: ArrayLike<number> & Iterable<number>): number =>
    (x & (shape[0] - 1)) + shape[0] * ((y & (shape[1] - 1)) + shape[1] * (z & (shape[2] - 1)));
  let waves: Int32Array | undefined;
  return (wave) => {
    const { single, powers } = bands[bandOf[wave]];
    if (single < LASTING * powers[SUMS.indexOf('alternate')]) return 1;
    if (!waves) {
      waves = new Int32Array(shape[0] * shape[1] * shape[2]).fill(-1);
      for (let n = 0; n < count; n++) waves[pointOf(periods.subarray(3 * n, 3 * n + 3))] = n;
    }
    const own = Array.from(periods.subarray(3 * wave, 3 * wave + 3));
    const longest = Math.max(...own.map(Math.abs));
    const ratios: number[] = [];
    for (let modes = Math.max(1, longest - ALONG_LINE.to); modes <= longest + ALONG_LINE.to; modes++) {
      const other = own.map((each) => Math.round((each * modes) / longest));
      if (Math.abs(modes - longest) < ALONG_LINE.from || other.some((each, axis) => 2 * Math.abs(each) > shape[axis]))
        continue;
      const n = Math.max(waves[pointOf(other)], waves[pointOf(other.map((each) => -each))]);
      if (n >= 0) ratios.push(power[n] / bands[bandOf[n]].single);
    }
    // The strongest may be another wave of the same lattice.
    const others = ratios.sort((a, b) => a - b).slice(0, -1);
    return Math.max(1, (ON_THE_LINE * sum(others)) / others.length || 1);
  };
}
