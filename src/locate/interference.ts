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
import { cholesky, dot, sum, unit } from '../../search/algebra.js';
import { createRandom } from '../base/random.js';
import { heightOf } from './appearance.js';
import type { Locator } from './locator.js';
import { type PairShift, prepare, shiftAt } from './pair-shift.js';
import { FIELD, type Scene } from './scene.js';

/** In closest distances: the first knot, the spacing of the knots, and the pairs around which most pixels are taken. */
const START = 0.95;
const SPACING = 0.12;
const CLOSE = 1.15;
/** In diameters: the limits of that spacing, and the radius around a pair's middle from which its pixels are taken. */
const SPACINGS = [0.09, 0.16];
const PATCH = 1.2;
/** The share of the pixels that are taken around any particle. */
const ELSEWHERE = 0.4;
/** The prior standard deviations, as shares of the image's height. */
const PRIOR = { amplitude: 0.1, profile: 1, kernel: 0.1 };
/** That of one particle's shift, in diameters. It falls off as the images part. */
const shiftPrior = (distance: number): number => 0.006 * Math.exp(-Math.max(0, distance - 0.8) / 0.25);
/** After so many pixels, the regression goes on only if it explains this many times what noise would. */
const TRIAL = { pixels: 10_000, ratio: 1.4 };
/** Residuals beyond so many typical ones count for less. */
const OUTLYING = 8;
/** The pictures are dealt into so many groups, each of which is left out in turn. */
const GROUPS = 3;
const BATCH = 512;

export interface MeasuredShift extends PairShift {
  /** The standard error of `shiftAt`. */
  errorAt(distance: number): number;
}

/** Σ w t tᵀ, where t holds the columns of kernels/interference.as.ts, and last the residual. */
interface Sums {
  products: Float64Array;
  pixels: number;
}

export class Interference {
  private readonly random = createRandom(1, 'interference');
  private readonly knots: Omit<PairShift, 'coefficients'>;
  /** Of the closest pairs, in diameters. */
  private readonly closest: number;
  private readonly groups: Sums[] = [];
  private pictures = 0;
  private state: 'trial' | 'present' | 'absent' = 'trial';

  /** `budget` is how many pixels to take in all, and from each picture. */
  constructor(
    private readonly locator: Locator,
    private readonly budget: { pixels: number; each: number },
  ) {
    this.closest = locator.model.closest ?? 0;
    const spacing = Math.max(SPACINGS[0], Math.min(SPACINGS[1], SPACING * this.closest));
    this.knots = { start: START * this.closest, spacing };
    if (!this.closest) this.state = 'absent';
  }

  get wantsMore(): boolean {
    return this.state !== 'absent' && sum(this.groups.map(({ pixels }) => pixels)) < this.budget.pixels;
  }

  /** x and y of the middle of each close pair. */
  private closePairs(scene: Scene): number[] {
    const { kinds, widest } = this.locator.stamps;
    const nearest = scene.nearest(CLOSE * this.closest * widest);
    const middles: number[] = [];
    for (let i = 0; i < scene.count; i++) {
      const j = nearest[2 * i];
      if (j < 0 || (j < i && nearest[2 * j] === i)) continue;
      if (this.locator.isMisfit(scene, i) || this.locator.isMisfit(scene, j)) continue;
      const diameter = (kinds[scene.get(i, FIELD.kind)].diameter + kinds[scene.get(j, FIELD.kind)].diameter) / 2;
      if (nearest[2 * i + 1] > CLOSE * this.closest * diameter) continue;
      middles.push(
        (scene.get(i, FIELD.x) + scene.get(j, FIELD.x)) / 2,
        (scene.get(i, FIELD.y) + scene.get(j, FIELD.y)) / 2,
      );
    }
    return middles;
  }

  /** x and y of pixels, each once, and most of them around close pairs. */
  private choosePixels(scene: Scene): number[] {
    const { width, height } = scene.space.view;
    const { widest } = this.locator.stamps;
    const middles = this.closePairs(scene);
    const particles = Array.from({ length: 2 * scene.count }, (_, k) => scene.get(k >> 1, k & 1 ? FIELD.y : FIELD.x));
    const radius = PATCH * widest;
    const tries = Math.min(this.budget.each, middles.length * Math.PI * radius * radius);
    const taken = new Uint8Array(Math.ceil((width * height) / 8));
    const pixels: number[] = [];
    const { uniform } = this.random;
    const takeAround = (centres: number[], count: number) => {
      for (let k = 0; k < count; k++) {
        const centre = 2 * Math.floor((k * centres.length) / count / 2);
        const r = radius * Math.sqrt(uniform());
        const angle = 2 * Math.PI * uniform();
        const x = Math.round(centres[centre] + r * Math.cos(angle));
        const y = Math.round(centres[centre + 1] + r * Math.sin(angle));
        const at = y * width + x;
        if (Math.min(x, y, width - x, height - y) < widest || taken[at >> 3] & (1 << (at & 7))) continue;
        taken[at >> 3] |= 1 << (at & 7);
        pixels.push(x, y);
      }
    };
    takeAround(particles, Math.floor(ELSEWHERE * tries));
    takeAround(middles, Math.floor((1 - ELSEWHERE) * tries));
    return pixels;
  }

  /** Takes pixels from a scene that has been fitted. */
  add(scene: Scene): void {
    const { space, residual, list } = scene;
    const { kernels } = space;
    const { stamps, model } = this.locator;
    const entries = kernels.SIZE.value ** 2;
    const pixels = this.choosePixels(scene);
    if (pixels.length === 0) return;
    const group = this.pictures++ % GROUPS;
    const [chosen, sums] = [space.block('pixels', 4 * pixels.length), space.block('pair sums', 4 * entries)];
    const totals = space.block(`pair totals ${group}`, 8 * entries);
    const { knots, neighbours } = prepare(scene, stamps, this.knots);
    const scale = OUTLYING * Math.sqrt(model.rules.misfit);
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
        scale,
        sums,
      );
      kernels.carry(sums, totals, entries);
    }
    const products = new Float64Array(space.floats.buffer, totals, entries).slice();
    this.groups[group] = { products, pixels: (this.groups[group]?.pixels ?? 0) + pixels.length / 2 };
    if (this.state === 'trial' && sum(this.groups.map((each) => each.pixels)) >= TRIAL.pixels)
      this.state = this.regress(this.groups)?.isSignificant ? 'present' : 'absent';
  }

  private regress(groups: Sums[]): (MeasuredShift & { isSignificant: boolean }) | undefined {
    const { space, stamps } = this.locator;
    const { SIZE, COLUMNS, SHIFT_COLUMN, KERNEL_COLUMN, DISTANCES } = space.kernels;
    const [size, count, first, kernel, splines]: number[] = [SIZE, COLUMNS, SHIFT_COLUMN, KERNEL_COLUMN, DISTANCES].map(
      ({ value }) => value,
    );
    const pixels = sum(groups.map((group) => group.pixels));
    if (pixels < 4 * count) return undefined;
    const sums = new Float64Array(size * size);
    for (const { products } of groups) for (let at = 0; at < sums.length; at++) sums[at] += products[at];
    const priorOf = (i: number) => {
      if (i < first) return i === 0 ? heightOf(stamps.kinds[0]) : PRIOR.profile;
      if (i < first + splines) return shiftPrior(this.knots.start + (i - first) * this.knots.spacing);
      return i < kernel ? PRIOR.amplitude : PRIOR.kernel;
    };
    const total = sums[size * size - 1];
    const normal = new Float64Array((count * (count + 1)) / 2);
    for (let i = 0; i < count; i++) {
      normal.set(sums.subarray(i * size, i * size + i + 1), (i * (i + 1)) / 2);
      normal[(i * (i + 3)) / 2] += total / pixels / priorOf(i) ** 2 + 1e-6 * sums[i * size + i];
    }
    const factor = cholesky(normal);
    if (!factor) return undefined;
    const right = sums.subarray((size - 1) * size, (size - 1) * size + count);
    const ofPairs = factor.whiten(right).slice(first);
    const solution = factor.solve(right);
    const variance = (total - dot(solution, right)) / (pixels - count);
    const errorAt = (distance: number) => {
      const slopes = new Float64Array(count);
      for (let k = 0; k < splines; k++)
        slopes[first + k] = shiftAt({ ...this.knots, coefficients: unit(splines, k) }, distance);
      const whitened = factor.whiten(slopes);
      return Math.sqrt(variance * dot(whitened, whitened));
    };
    const isSignificant = dot(ofPairs, ofPairs) > TRIAL.ratio * ofPairs.length * variance;
    return { ...this.knots, coefficients: solution.slice(first, first + splines), errorAt, isSignificant };
  }

  /**
   * Undefined if the residual shows no interference. One odd picture can mimic it, so the shift is shrunk if less than
   * half of it remains when a group of pictures is left out. The jackknife gives its error.
   */
  solve(): MeasuredShift | undefined {
    const all = this.state === 'absent' ? undefined : this.regress(this.groups);
    if (!all?.isSignificant) return undefined;
    const partial = this.groups.map((group) => this.regress(this.groups.filter((other) => other !== group)));
    const parts = partial.filter((part) => part !== undefined);
    const varianceAt = (distance: number) => {
      const shifts = parts.map((part) => shiftAt(part, distance));
      const mean = sum(shifts) / shifts.length;
      return shifts.length < 2 ? 0 : (1 - 1 / shifts.length) * sum(shifts.map((shift) => (shift - mean) ** 2));
    };
    const distances = [1, 1.1, 1.2, 1.3].map((ratio) => ratio * this.closest);
    const [whole, ...others] = [all, ...parts].map((shift) => distances.map((r) => shiftAt(shift, r)));
    const kept = Math.max(0, Math.min(1, ...others.map((shifts) => (2 * dot(shifts, whole)) / dot(whole, whole))));
    const errorAt = (distance: number) => Math.max(all.errorAt(distance), Math.sqrt(varianceAt(distance)));
    return { ...this.knots, coefficients: all.coefficients.map((value) => kept * value), errorAt };
  }
}
