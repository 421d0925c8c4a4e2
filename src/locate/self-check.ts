/**
 * Checks the locator on the film's own terms. The particles that were found in a picture are painted again, some of them
 * moved close to a neighbour. The noise is the picture's own residual with random signs, which keeps its size at each
 * pixel. Then they are located from nothing.
 */
import { rounded } from '../base/numbers.js';
import { createRandom } from '../base/random.js';
import type { LocatorCheck } from '../frames/locator.js';
import { explain, polish } from './explain.js';
import type { MeasuredShift } from './interference.js';
import type { Locator } from './locator.js';
import { shiftAt } from './pair-shift.js';
import { FIELD, FIELDS, type Scene } from './scene.js';

/** How many particles are enough. */
const ENOUGH = 1500;
/** In closest distances: how near a found particle must be to count, and the ranges of a pair's distance. */
const MATCH = 0.35;
const BINS = { first: 0.8, width: 0.1, count: 12 };
const FEWEST_PAIRS = 10;
/** The share of the particles that are moved, and the furthest that they end from their neighbour, in closest distances. */
const MOVED = 0.2;
const MOVED_TO = 1.3;
/** On simulated films with many kinds of optics, about this share of the shift from interference was left. */
const UNDONE_ERROR = 0.3;

/** The distance between particles of two saved lists. */
function distanceOf(first: Float32Array, i: number, second: Float32Array, j: number): number {
  const dx = first[FIELDS * i + FIELD.x] - second[FIELDS * j + FIELD.x];
  const dy = first[FIELDS * i + FIELD.y] - second[FIELDS * j + FIELD.y];
  return Math.sqrt(dx * dx + dy * dy);
}

export class SelfCheck {
  private readonly random = createRandom(1, 'locator');
  private readonly bins = Array.from({ length: BINS.count }, () => ({ pairs: 0, missed: 0, r: 0, sum: 0, squares: 0 }));
  private readonly totals = { particles: 0, missed: 0, false: 0, squares: 0 };
  private readonly unit: number;

  /** `closest` is the distance of the film's closest pairs, in binned pixels. Without any, images just touch. */
  constructor(
    private readonly locator: Locator,
    private readonly closest: number | undefined,
  ) {
    this.unit = closest ?? locator.stamps.widest;
  }

  get wantsMore(): boolean {
    return this.totals.particles < ENOUGH;
  }

  /** Uses up a scene that has been fitted. */
  add(scene: Scene): void {
    const { stamps, model, space } = this.locator;
    const moved = this.moveSome(scene);
    const truth = scene.save();
    this.flipSigns(scene);
    scene.subtract(stamps);
    space.kernels.addPicture(scene.residual, scene.residual, -2);
    polish(scene, stamps, model.rules, explain(scene, stamps, model.rules));
    const seen = scene.save();
    const matches = this.match(scene, truth, seen, moved);
    scene.resume(truth);
    this.comparePairs(scene, truth, seen, matches);
  }

  private flipSigns({ space, residual }: Scene): void {
    const words = new Int32Array(Math.ceil(space.view.width / 32));
    for (let y = 0; y < space.view.height; y++) {
      this.random.fill(words, 0, words.length);
      flipRow(space.integers, residual / 4 + y * space.stride, space.view.width, words);
    }
  }

  /** Moves particles towards their nearest neighbour, even closer than the film has any. Marks both of each pair. */
  private moveSome(scene: Scene): Uint8Array {
    const nearest = scene.nearest(3 * this.unit);
    const moved = new Uint8Array(scene.count);
    for (let i = 0; i < scene.count; i++) {
      const j = nearest[2 * i];
      if (j < 0 || this.random.uniform() > MOVED || moved[i] || moved[j]) continue;
      const share = (this.unit * (BINS.first + (MOVED_TO - BINS.first) * this.random.uniform())) / nearest[2 * i + 1];
      if (share >= 1) continue;
      for (const axis of [FIELD.x, FIELD.y])
        scene.set(i, axis, share * scene.get(i, axis) + (1 - share) * scene.get(j, axis));
      moved[i] = 1;
      moved[j] = 1;
    }
    return moved;
  }

  private isInner(list: Float32Array, i: number): boolean {
    const border = Math.max(this.locator.model.border, this.unit);
    return this.locator.isInside(list[FIELDS * i + FIELD.x], list[FIELDS * i + FIELD.y], border);
  }

  /** For each painted particle, the one that was found for it, or −1. The totals leave out what was moved. */
  private match(scene: Scene, truth: Float32Array, seen: Float32Array, moved: Uint8Array): Int32Array {
    const { totals, unit } = this;
    const matches = new Int32Array(moved.length).fill(-1);
    const explained = new Uint8Array(scene.count);
    scene.index(unit);
    for (let i = 0; i < matches.length; i++) {
      for (const j of scene.near(
        truth[FIELDS * i + FIELD.x],
        truth[FIELDS * i + FIELD.y],
        moved[i] ? 0.7 * unit : MATCH * unit,
      )) {
        if (matches[i] < 0 && explained[j] < 2 && distanceOf(truth, i, seen, j) < MATCH * unit) {
          matches[i] = j;
          explained[j] = 2;
        } else if (moved[i]) explained[j] ||= 1;
      }
      if (moved[i] || !this.isInner(truth, i)) continue;
      totals.particles++;
      if (matches[i] < 0) totals.missed++;
      else totals.squares += distanceOf(truth, i, seen, matches[i]) ** 2 / 2;
    }
    for (let j = 0; j < explained.length; j++) if (!explained[j] && this.isInner(seen, j)) totals.false++;
    return matches;
  }

  private comparePairs(scene: Scene, truth: Float32Array, seen: Float32Array, matches: Int32Array): void {
    const range = this.unit * (BINS.first + BINS.count * BINS.width);
    scene.index(range);
    for (let i = 0; i < matches.length; i++) {
      if (!this.isInner(truth, i)) continue;
      for (const j of scene.near(scene.get(i, FIELD.x), scene.get(i, FIELD.y), range)) {
        const r = distanceOf(truth, i, truth, j);
        const index = Math.floor((r / this.unit - BINS.first) / BINS.width);
        if (j <= i || index < 0 || index >= BINS.count || !this.isInner(truth, j)) continue;
        const bin = this.bins[index];
        const isSeen = matches[i] >= 0 && matches[j] >= 0;
        const shift = isSeen ? distanceOf(seen, matches[i], seen, matches[j]) - r : 0;
        bin.pairs++;
        bin.r += r;
        bin.sum += shift;
        bin.squares += shift * shift;
        if (!isSeen) bin.missed++;
      }
    }
  }

  result(interference: MeasuredShift | undefined): LocatorCheck {
    const { particles, missed, squares } = this.totals;
    const { view } = this.locator.model;
    const diameter = this.locator.meanDiameter;
    const pixels = (length: number) => rounded(length * view.bin, 4) + 0;
    const bins = this.bins
      .filter(({ pairs }) => pairs >= FEWEST_PAIRS)
      .map((bin) => ({ ...bin, r: bin.r / bin.pairs, seen: Math.max(1, bin.pairs - bin.missed) }));
    const undone = bins.map(({ r }) => (interference ? diameter * shiftAt(interference, r / diameter) : 0));
    const doubts = bins.map(({ r }) => (interference ? diameter * interference.errorAt(r / diameter) : 0));
    return {
      particles,
      missed: rounded(missed / Math.max(1, particles), 4),
      false: rounded(this.totals.false / Math.max(1, particles), 4),
      scatter: pixels(Math.sqrt(squares / Math.max(1, particles - missed))),
      ...(this.closest && { closest: pixels(this.closest) }),
      pairs: {
        r: bins.map(({ r }) => pixels(r)),
        shift: bins.map(({ sum, seen }) => pixels(sum / seen)),
        error: bins.map(({ sum, squares, seen }) => pixels(Math.sqrt(Math.max(0, squares - sum ** 2 / seen)) / seen)),
        missed: bins.map(({ missed, pairs }) => rounded(missed / pairs, 4)),
        interference: undone.map(pixels),
        unexplained: undone.map((shift, k) => pixels(Math.hypot(doubts[k], UNDONE_ERROR * shift))),
      },
    };
  }
}

function flipRow(values: Int32Array, start: number, count: number, bits: Int32Array): void {
  for (let x = 0; x < count; x++) values[start + x] ^= (bits[x >> 5] >> x) << 31;
}
