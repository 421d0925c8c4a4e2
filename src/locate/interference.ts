/**
 * In bright field the waves that two spheres scatter interfere, so the picture is not a sum of single images, and a fit of
 * such a sum shifts close pairs. Here that shift is measured from the film, so that it can be undone.
 *
 * At a pixel that lies at (r₁, θ₁) and (r₂, θ₂) from two centres, the interference is about
 *
 *     K₀(r₁, r₂) + K₁(r₁, r₂) cos(θ₁ − θ₂),
 *
 * with the same two symmetric functions for pairs at every distance. The residual around pairs is that, less what the fit
 * took up: a shift towards the neighbour and a change of each amplitude, which are free functions of the pair's distance.
 * All of them are splines, so one linear regression gives the shift. It needs pairs at a range of distances.
 */
import { cholesky, dot } from '../../search/algebra.js';
import { createRandom } from '../base/random.js';
import { heightOf, splineAt } from './appearance.js';
import { FIELD, type Scene } from './scene.js';
import type { Stamps } from './stamps.js';

/** A cubic B-spline of a pair's distance, which is constant before its start. Lengths are in the pair's mean diameter. */
export interface PairShift {
  start: number;
  spacing: number;
  /** How far each of the two is to be moved towards the other. */
  coefficients: number[];
}

/** In diameters: how far the scattered wave reaches. */
const REACH = 1.9;
/** In closest distances: the first knot, the least spacing of the knots, and the pairs around which most pixels are taken. */
const START = 0.95;
const SPACING = 0.12;
const CLOSE = 1.15;
/** In diameters: the least spacing again, and the radius around a pair's middle from which its pixels are taken. */
const LEAST_SPACING = 0.09;
const PATCH = 1.2;
/** The share of the pixels that are taken around any particle. */
const ELSEWHERE = 0.4;
/** The prior standard deviations: as shares of the image's height. */
const PRIOR = { amplitude: 0.1, profile: 1, kernel: 0.1 };
/** That of one particle's shift, in diameters. It falls off as the images part. */
const shiftPrior = (distance: number): number => 0.006 * Math.exp(-Math.max(0, distance - 0.8) / 0.25);
/** After so many pixels, the regression goes on only if it explains this many times what noise would. */
const TRIAL = { pixels: 10_000, ratio: 1.4 };
const OUTLYING = 8;
const BATCH = 512;

function prepare(scene: Scene, stamps: Stamps, { start, spacing }: Omit<PairShift, 'coefficients'>) {
  const { space, count } = scene;
  const knots = space.block('knots', 16);
  const neighbours = space.block('neighbours', 12 * space.kernels.DISTANCES.value * (count + 1));
  space.floats.set([REACH, start, spacing], knots / 4);
  scene.index(REACH * stamps.widest);
  space.kernels.sumNeighbours(scene.list, count, stamps.address, knots, stamps.widest, neighbours);
  return { knots, neighbours };
}

/** Moves the particles. The residual is then out of date. */
export function undoShift(scene: Scene, stamps: Stamps, shift: PairShift): void {
  const { neighbours } = prepare(scene, stamps, shift);
  const coefficients = scene.space.block('shifts', 4 * shift.coefficients.length);
  scene.space.floats.set(shift.coefficients, coefficients / 4);
  scene.space.kernels.shiftParticles(scene.list, scene.count, neighbours, coefficients);
}

/** How much further apart a pair at this distance seems than it is. */
export function shiftAt({ start, spacing, coefficients }: PairShift, distance: number): number {
  return 2 * splineAt(coefficients, Math.max(0, distance - start) / spacing);
}

export interface MeasuredShift extends PairShift {
  /** The standard error of `shiftAt`. */
  errorAt(distance: number): number;
}

export class Interference {
  private readonly random = createRandom(1, 'interference');
  private readonly knots: Omit<PairShift, 'coefficients'>;
  private sums: Float64Array | undefined;
  private pixels = 0;
  private state: 'trial' | 'present' | 'absent' = 'trial';

  /** `closest` is the distance of the closest pairs in diameters, and `scale` the typical residual around a particle. */
  constructor(
    private readonly stamps: Stamps,
    private readonly closest: number,
    private readonly scale: number,
    private readonly budget: { pixels: number; each: number },
  ) {
    this.knots = { start: START * closest, spacing: Math.max(SPACING * Math.min(closest, 1.3), LEAST_SPACING) };
    if (closest === Infinity) this.state = 'absent';
  }

  get wantsMore(): boolean {
    return this.state !== 'absent' && this.pixels < this.budget.pixels;
  }

  /** x and y of pixels, each once, and most of them around close pairs. */
  private choosePixels(scene: Scene): number[] {
    const { width, height } = scene.space.view;
    const { kinds, widest } = this.stamps;
    const nearest = scene.nearest(CLOSE * this.closest * widest);
    const diameterOf = (i: number) => kinds[scene.get(i, FIELD.kind)].diameter;
    const middles: number[] = [];
    for (let i = 0; i < scene.count; i++) {
      const j = nearest[2 * i];
      if (j < 0 || (j < i && nearest[2 * j] === i)) continue;
      if (nearest[2 * i + 1] > (CLOSE * this.closest * (diameterOf(i) + diameterOf(j))) / 2) continue;
      middles.push(
        (scene.get(i, FIELD.x) + scene.get(j, FIELD.x)) / 2,
        (scene.get(i, FIELD.y) + scene.get(j, FIELD.y)) / 2,
      );
    }
    const radius = PATCH * widest;
    const tries = Math.min(this.budget.each, middles.length * Math.PI * radius * radius);
    const taken = new Uint8Array(Math.ceil((width * height) / 8));
    const pixels: number[] = [];
    const { uniform } = this.random;
    for (let k = 0; k < tries; k++) {
      const isAny = k < ELSEWHERE * tries;
      const which = Math.floor(
        (k / tries < ELSEWHERE
          ? (k / tries / ELSEWHERE) * scene.count
          : ((k / tries - ELSEWHERE) / (1 - ELSEWHERE)) * (middles.length / 2)) * 0.999999,
      );
      const r = radius * Math.sqrt(uniform());
      const angle = 2 * Math.PI * uniform();
      const x = Math.round((isAny ? scene.get(which, FIELD.x) : middles[2 * which]) + r * Math.cos(angle));
      const y = Math.round((isAny ? scene.get(which, FIELD.y) : middles[2 * which + 1]) + r * Math.sin(angle));
      const at = y * width + x;
      if (x < widest || y < widest || x > width - widest || y > height - widest || taken[at >> 3] & (1 << (at & 7)))
        continue;
      taken[at >> 3] |= 1 << (at & 7);
      pixels.push(x, y);
    }
    return pixels;
  }

  /** Takes pixels from a scene that has been fitted. */
  add(scene: Scene): void {
    const { space, residual, list } = scene;
    const { kernels } = space;
    const { stamps } = this;
    const size: number = kernels.SIZE.value;
    const pixels = this.choosePixels(scene);
    const [chosen, sums] = [space.block('pixels', 4 * pixels.length + 4), space.block('pair sums', 4 * size * size)];
    const totals = space.block('pair totals', 8 * size * size);
    const { knots, neighbours } = prepare(scene, stamps, this.knots);
    space.floats.set(pixels, chosen / 4);
    for (let first = 0; 2 * first < pixels.length; first += BATCH) {
      const count = Math.min(BATCH, pixels.length / 2 - first);
      kernels.addPixels(
        residual,
        chosen + 8 * first,
        count,
        list,
        stamps.address,
        knots,
        stamps.widest,
        neighbours,
        OUTLYING * this.scale,
        sums,
      );
      kernels.carry(sums, totals, size * size);
    }
    this.pixels += pixels.length / 2;
    this.sums = new Float64Array(space.floats.buffer, totals, size * size).slice();
    this.columns = kernels;
    if (this.state === 'trial' && this.pixels >= TRIAL.pixels) this.state = this.solve() ? 'present' : 'absent';
  }

  private columns: Scene['space']['kernels'] | undefined;

  /** Undefined if the residual shows no interference. */
  solve(): MeasuredShift | undefined {
    const { sums, columns, pixels } = this;
    if (!sums || !columns || this.state === 'absent') return undefined;
    const { SIZE, COLUMNS, SHIFT_COLUMN, KERNEL_COLUMN, DISTANCES } = columns;
    const [size, count, first, kernel, splines]: number[] = [SIZE, COLUMNS, SHIFT_COLUMN, KERNEL_COLUMN, DISTANCES].map(
      ({ value }) => value,
    );
    if (pixels < 4 * count) return undefined;
    const total = sums[size * size - 1];
    const normal = new Float64Array((count * (count + 1)) / 2);
    for (let i = 0; i < count; i++) {
      normal.set(sums.subarray(i * size, i * size + i + 1), (i * (i + 1)) / 2);
      const prior =
        i < first
          ? PRIOR.profile
          : i < first + splines
            ? shiftPrior(this.knots.start + (i - first) * this.knots.spacing)
            : i < kernel
              ? PRIOR.amplitude
              : PRIOR.kernel;
      normal[(i * (i + 3)) / 2] +=
        total / pixels / (i ? prior : heightOf(this.stamps.kinds[0])) ** 2 + 1e-6 * sums[i * size + i];
    }
    const factor = cholesky(normal);
    if (!factor) return undefined;
    const right = sums.subarray((size - 1) * size, (size - 1) * size + count);
    const ofPairs = factor.whiten(right).slice(first);
    const solution = factor.solve(right);
    const variance = (total - dot(solution, right)) / (pixels - count);
    if (!(dot(ofPairs, ofPairs) > TRIAL.ratio * ofPairs.length * variance)) return undefined;
    const errorAt = (distance: number) => {
      const slopes = Array.from({ length: count }, (_, i) => {
        if (i < first || i >= first + splines) return 0;
        return shiftAt(
          { ...this.knots, coefficients: Array.from({ length: splines }, (_, k) => Number(k === i - first)) },
          distance,
        );
      });
      const whitened = factor.whiten(slopes);
      return Math.sqrt(variance * dot(whitened, whitened));
    };
    return { ...this.knots, coefficients: solution.slice(first, first + splines), errorAt };
  }
}
