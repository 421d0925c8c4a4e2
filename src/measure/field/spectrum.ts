/** The power of each wave in the flow of the moves, and the level that chance gives it. */
import { median } from '../../base/numbers.js';
import type { Flow } from './flow.js';
import { type Grid, SUMS, transformed } from './grid.js';

/** Waves of nearly one length. */
export interface Band {
  /** The longest wavevector, and the number of waves. */
  limit: number;
  count: number;
  /** The mean power of each of the `SUMS`. It is 1 for independent particles. */
  powers: number[];
  /** What chance gives the first of them, and the degrees of freedom that this rests on. */
  level: number;
  freedom: number;
}

export interface Spectrum {
  grid: Grid;
  /** From the longest waves to the shortest. */
  bands: Band[];
  count: number;
  /** For each wave: its periods along three axes, its band and its power. */
  periods: Int16Array;
  bandOf: Uint8Array;
  power: Float32Array;
}

/** Bands in each doubling of the wavevector. */
const BANDS_PER_OCTAVE = 2;

export function spectrumOf(flow: Flow, grid: Grid): Spectrum {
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
    limit: least * 2 ** ((band + 0.5) / BANDS_PER_OCTAVE),
    count: sums[5 * band + 4],
    powers: SUMS.map((_, n) => sums[5 * band + n] / (sums[5 * band + 4] || 1)),
  }));
  const shortest =
    median(power.subarray(0, count).filter((_, n) => n % 7 === 0 && bandOf[n] >= bands.length - 2)) / Math.LN2;
  return { grid, bands: withLevels(bands, flow, grid.filled, shortest), count, periods, bandOf, power };
}

type Unlevelled = Omit<Band, 'level' | 'freedom'>;

/** A level is judged from at least this many independent waves. */
const WAVES_PER_LEVEL = 100;

/** Pairs make the power of one frame up to twice that of independent particles. */
const ONE_FRAME = 2;

/**
 * Particles diffuse, so a long wave of density lasts longer than a short one, but the moves feel it less by the same
 * factor (Kipnis and Varadhan). So the level is the same for all waves that are longer than a move, or less for those that
 * outlast the run, and the waves that do come and go can stand for those that do not. Where even waves as short as a move
 * outlast the run, a field cannot be told from a fluctuation, and all the frames count as one.
 *
 * `shortest` is the typical power of the shortest waves, which no field that can be fitted would feed.
 */
function withLevels(bands: Unlevelled[], { frames, lengthSquared }: Flow, filled: number, shortest: number): Band[] {
  const asOne = ONE_FRAME * frames.length;
  const pooled = (band: number): { powers: number[]; waves: number } => {
    const near = [bands[band]];
    const waves = (): number => filled * near.reduce((all, { count }) => all + count, 0);
    for (const other of [...bands.slice(band + 1), ...bands.slice(0, band).reverse()])
      if (waves() < WAVES_PER_LEVEL) near.push(other);
    const mean = (n: number): number =>
      (filled * near.reduce((all, { count, powers }) => all + count * powers[n], 0)) / waves();
    return { powers: SUMS.map((_, n) => mean(n)), waves: waves() };
  };
  const frozen = frames.length < 4 || shortest > 2 * pooled(bands.length - 1).powers[1];
  const levelled: Band[] = [];
  for (let band = bands.length - 1; band >= 0; band--) {
    const { powers, waves } = pooled(band);
    const [, halves, quarters, alternate] = powers;
    const noise = halves * Math.sqrt(2 / waves);
    // What lasts from frame to frame has the same power in halves as in quarters if it dies out, and 4 times if it does not.
    const [lasting, shorter] = [halves - alternate, quarters - alternate];
    const ratio = lasting > 3 * noise ? Math.max(1, lasting / Math.max(shorter, noise)) : 1;
    const long = bands[band].limit ** 2 * lengthSquared < 4;
    const growth = Math.min(3 / Math.max(0, 4 - ratio ** 1.5), long ? 2 : Infinity);
    const own = Math.max(halves, quarters) + (ratio > 1 ? lasting * (growth - 1) : 0);
    const level = frozen ? asOne : Math.min(Math.max(own, levelled[0]?.level ?? 0), asOne);
    levelled.unshift({ ...bands[band], level, freedom: level === asOne ? 1e7 : 2 * waves });
  }
  return levelled;
}
