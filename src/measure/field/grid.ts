/** The flow of the moves on a grid, and its Fourier transform. */
import FFT from 'fft.js';
import { product } from '../../base/numbers.js';
import { HOP } from '../kernels/conditions.js';
import type { Flow } from './flow.js';

/**
 * The frames are summed with these signs, so that a field shows only in the first sum and chance in all four: the first
 * half against the second, the outer quarters against the inner, and every other frame against the rest.
 */
export const SUMS = ['all', 'halves', 'quarters', 'alternate'] as const;

export interface Grid {
  /** The points along each of three axes, with x running fastest, and the lengths over which the grid repeats. */
  shape: number[];
  periods: number[];
  /** At each point, the four `SUMS` in turn. */
  sums: Float64Array;
  /** The share of the grid that the moves fill. Fourier modes are independent only in that proportion. */
  filled: number;
}

/** The points of a grid: as many as the finest waves need, but no more than this for each particle of a frame, or in all. */
const POINTS = { fewest: 2 ** 15, perParticle: 24, most: 2 ** 20 };

/** The coarse cells along each axis from which `filled` is judged. */
const COARSE = 8;

export function gridOf(flow: Flow, cell: number): Grid {
  const { sides, count, frames, dimension } = flow;
  const allowed = Math.min(Math.max(POINTS.fewest, (POINTS.perParticle * count) / frames.length), POINTS.most);
  const shape = [0, 1, 2].map((axis) =>
    axis < dimension ? 2 ** Math.max(3, Math.ceil(Math.log2(sides[axis] / cell))) : 1,
  );
  while (product(shape) > allowed) {
    const fineness = sides.map((side, axis) => shape[axis] / side);
    shape[fineness.indexOf(Math.max(...fineness))] /= 2;
  }
  const points = product(shape);
  // A map for each quarter of the run, and for its even and its odd frames.
  const maps = Array.from({ length: 8 }, () => new Float64Array(points));
  const coarse = new Float64Array(COARSE ** dimension);
  const rates = sides.map((side, axis) => shape[axis] / side);
  frames.forEach((frame, n) => {
    addFrame(flow, frame, shape, rates, maps[2 * Math.floor((4 * (n + 0.5)) / frames.length) + (n % 2)], coarse);
  });
  const sums = new Float64Array(4 * points);
  for (const [n, map] of maps.entries()) addSigned(sums, map, n < 4 ? 1 : -1, n < 2 || n > 5 ? 1 : -1, n % 2 ? -1 : 1);
  const filled = flow.squares ** 2 / (coarse.length * coarse.reduce((all, each) => all + each ** 2, 0));
  return { shape, periods: sides, sums, filled };
}

function addSigned(sums: Float64Array, map: Float64Array, halves: number, quarters: number, alternate: number): void {
  for (let point = 0; point < map.length; point++) {
    const term = map[point];
    sums[4 * point] += term;
    sums[4 * point + 1] += halves * term;
    sums[4 * point + 2] += quarters * term;
    sums[4 * point + 3] += alternate * term;
  }
}

/** Each end of a move is shared between the corners of its cell. */
function addFrame(
  { hops: { entries, starts }, low, dimension }: Flow,
  frame: number,
  [nx, ny, nz]: number[],
  [rx, ry, rz = 0]: number[],
  map: Float64Array,
  coarse: Float64Array,
): void {
  const [x0, y0, z0 = 0] = low;
  const [cx, cy, cz] = [nx, ny, nz].map((size) => (COARSE * (1 - 1e-6)) / size);
  for (let at = HOP.size * starts[frame]; at < HOP.size * starts[frame + 1]; at += HOP.size) {
    const chance = entries[at + HOP.chance];
    if (chance === 0) break;
    for (let end = 0; end < 2; end++) {
      const x = (entries[at + 3 * end] - x0) * rx;
      const y = (entries[at + 3 * end + 1] - y0) * ry;
      const z = (entries[at + 3 * end + 2] - z0) * rz;
      if (end === 0) coarse[((x * cx) | 0) + COARSE * (((y * cy) | 0) + COARSE * ((z * cz) | 0))] += chance * chance;
      const i = Math.floor(x);
      const j = Math.floor(y);
      const k = Math.floor(z);
      for (let above = 0; above < dimension - 1; above++) {
        const term = (end === 0 ? chance : -chance) * (above ? z - k : 1 - z + k);
        const layer = ny * ((k + above) & (nz - 1));
        const near = nx * (layer + (j & (ny - 1)));
        const far = nx * (layer + ((j + 1) & (ny - 1)));
        const right = term * (x - i);
        map[near + (i & (nx - 1))] += (term - right) * (1 - y + j);
        map[near + ((i + 1) & (nx - 1))] += right * (1 - y + j);
        map[far + (i & (nx - 1))] += (term - right) * (y - j);
        map[far + ((i + 1) & (nx - 1))] += right * (y - j);
      }
    }
  }
}

/** The transform of each pair of sums, taken as the real and the imaginary part of one. */
export function transformed({ shape, sums }: Grid): Float64Array {
  const modes = sums.slice();
  let step = 4;
  for (const size of shape) {
    if (size > 1) transformAlong(modes, size, step);
    step *= size;
  }
  return modes;
}

function transformAlong(modes: Float64Array, size: number, step: number): void {
  const fft = new FFT(size);
  const [line, result] = [0, 1].map(() => new Float64Array(2 * size));
  for (let outer = 0; outer < modes.length; outer += size * step) {
    for (let first = outer; first < outer + step; first += 2) {
      for (let n = 0; n < size; n++) {
        line[2 * n] = modes[first + n * step];
        line[2 * n + 1] = modes[first + n * step + 1];
      }
      fft.transform(result, line);
      for (let n = 0; n < size; n++) {
        modes[first + n * step] = result[2 * n];
        modes[first + n * step + 1] = result[2 * n + 1];
      }
    }
  }
}

/**
 * The size of the first sum's wave with so many periods along each axis, which need not be whole. A Hann window keeps
 * other waves from pulling a peak aside.
 */
export function taperedWave({ shape, sums }: Grid, periods: readonly number[]): number {
  const [[cosX, sinX], [cosY, sinY], [cosZ, sinZ]] = shape.map((size, axis) =>
    [Math.cos, Math.sin].map((part) =>
      Float64Array.from({ length: size }, (_, n) =>
        size === 1 ? part(0) : Math.sin((Math.PI * n) / size) ** 2 * part((2 * Math.PI * periods[axis] * n) / size),
      ),
    ),
  );
  let [real, imaginary] = [0, 0];
  for (let line = 0, at = 0; line < shape[1] * shape[2]; line++) {
    let cosine = 0;
    let sine = 0;
    for (let n = 0; n < shape[0]; n++, at += 4) {
      cosine += sums[at] * cosX[n];
      sine += sums[at] * sinX[n];
    }
    const [j, k] = [line % shape[1], Math.floor(line / shape[1])];
    const [c, s] = [cosY[j] * cosZ[k] - sinY[j] * sinZ[k], sinY[j] * cosZ[k] + cosY[j] * sinZ[k]];
    real += cosine * c - sine * s;
    imaginary += sine * c + cosine * s;
  }
  return Math.hypot(real, imaginary);
}
