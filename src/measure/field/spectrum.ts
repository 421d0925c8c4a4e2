/** The power of each wave in the flow of the moves, and the level that chance gives it. */

import { median } from '../../base/numbers.js';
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
