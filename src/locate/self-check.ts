/**
 * Checks the locator on the film's own terms. The particles that were found in a picture are painted again, some of them
 * moved close to a neighbour. The noise is the picture's own residual with random signs, which keeps its size at each
 * pixel. Then they are located from nothing.
 */
import { median, rounded } from '../base/numbers.js';
import { createRandom, type Random } from '../base/random.js';
import type { LocatorCheck } from '../frames/locator.js';
import { steepness } from './appearance.js';
import { Cells } from './cells.js';
import { explain, polish } from './explain.js';
import type { Locator } from './locator.js';
import { FIELD, type Scene } from './scene.js';

/** How many particles are enough. */
const ENOUGH = 2000;
/** In closest distances: how near a found particle must be to count, and the ranges of a pair's distance. */
const MATCH = 0.35;
const BINS = { first: 0.8, width: 0.1, count: 14 };
const FEWEST_PAIRS = 10;
/** The share of the particles that are moved, and the furthest that they end from their neighbour, in closest distances. */
const MOVED = 0.15;
const MOVED_TO = 1.3;
/** The share of the particles whose nearest neighbour is within the closest distance. */
const CLOSEST_SHARE = 0.01;

interface Point {
  x: number;
  y: number;
  /** The index of its nearest neighbour, or −1, and their distance. */
  neighbour: number;
  distance: number;
}

const found: number[] = [];

function cellsOf(locator: Locator, points: { x: number; y: number }[], range: number): Cells {
  const cells = new Cells(locator.space.view, range);
  for (const { x, y } of points) cells.add(x, y);
  return cells;
}

function pointsOf(locator: Locator, scene: Scene, range: number): Point[] {
  const points: Point[] = [];
  for (let i = 0; i < scene.count; i++)
    points.push({ x: scene.get(i, FIELD.x), y: scene.get(i, FIELD.y), neighbour: -1, distance: range });
  const cells = cellsOf(locator, points, range);
  for (let i = 0; i < points.length; i++) {
    const point = points[i];
    for (let k = cells.near(point.x, point.y, range, found) - 1; k >= 0; k--) {
      const distance = distanceOf(point, points[found[k]]);
      if (found[k] === i || distance >= point.distance) continue;
      point.neighbour = found[k];
      point.distance = distance;
    }
  }
  return points;
}

const distanceOf = (a: Point, b: Point): number => Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);

export class SelfCheck {
  private readonly random: Random = createRandom(1, 'locator');
  private readonly bins = Array.from({ length: BINS.count }, () => ({ pairs: 0, missed: 0, r: 0, sum: 0, squares: 0 }));
  private readonly totals = { particles: 0, missed: 0, false: 0, squares: 0 };
  /** For each particle of the film: the distance of its nearest neighbour, and its misfit as a squared shift. */
  private readonly misfits: [distance: number, misfit: number][] = [];
  private readonly diameter: number;
  private closest: number | undefined;
  private unit = 0;

  constructor(private readonly locator: Locator) {
    this.diameter = locator.model.kinds[0].diameter;
  }

  get wantsMore(): boolean {
    return this.totals.particles < ENOUGH;
  }

  /** Uses up a scene that has been fitted. */
  add(scene: Scene): void {
    const { locator } = this;
    const { stamps, model } = locator;
    const truth = pointsOf(locator, scene, 3 * this.diameter);
    if (truth.length === 0) return;
    if (!this.unit) {
      const distances = Float64Array.from(truth, ({ distance }) => distance).sort();
      const closest = distances[Math.floor(CLOSEST_SHARE * distances.length)];
      if (closest < 2 * this.diameter && CLOSEST_SHARE * distances.length >= 1) this.closest = closest;
      this.unit = Math.min(closest, 2 * this.diameter);
      if (!this.closest) this.unit = this.diameter;
    }
    const steep = model.kinds.map(steepness);
    for (const [i, { x, y, distance }] of truth.entries()) {
      const slope = scene.get(i, FIELD.light) ** 2 * steep[scene.get(i, FIELD.kind)];
      if (locator.isInside(x, y, 2 * this.diameter)) this.misfits.push([distance, scene.get(i, FIELD.misfit) / slope]);
    }
    const moved = this.moveSome(truth);
    for (const [i, { x, y }] of truth.entries()) {
      scene.set(i, FIELD.x, x);
      scene.set(i, FIELD.y, y);
    }
    locator.space.flatten(scene.residual, model.rules.cell);
    this.flipSigns(scene);
    scene.subtract(stamps);
    locator.space.kernels.addPicture(scene.residual, scene.residual, -2);
    explain(scene, stamps, model.rules);
    polish(scene, stamps, model.rules);
    this.compare(truth, moved, pointsOf(locator, scene, 0));
  }

  private flipSigns({ space, residual }: Scene): void {
    const words = new Int32Array(Math.ceil(space.view.width / 32));
    const { integers, stride, view } = space;
    for (let y = 0; y < view.height; y++) {
      this.random.fill(words, 0, words.length);
      const row = residual / 4 + y * stride;
      for (let x = 0; x < view.width; x++) integers[row + x] ^= (words[x >> 5] >> x) << 31;
    }
  }

  /** Moves particles towards their nearest neighbour, even closer than the film has any. Returns both of each pair. */
  private moveSome(points: Point[]): Set<number> {
    const moved = new Set<number>();
    for (const [i, point] of points.entries()) {
      const other = points[point.neighbour];
      if (!other || this.random.uniform() > MOVED || moved.has(i) || moved.has(point.neighbour)) continue;
      const wanted = this.unit * (BINS.first + (MOVED_TO - BINS.first) * this.random.uniform());
      const share = Math.min(1, wanted / distanceOf(point, other));
      if (share === 1) continue;
      point.x = other.x + share * (point.x - other.x);
      point.y = other.y + share * (point.y - other.y);
      moved.add(i).add(point.neighbour);
    }
    return moved;
  }

  private compare(truth: Point[], moved: Set<number>, seen: Point[]): void {
    const { locator, unit, totals } = this;
    const isInner = ({ x, y }: Point) => locator.isInside(x, y, Math.max(locator.model.border, unit));
    const seenCells = cellsOf(locator, seen, MATCH * unit);
    const unmatched = new Set(seen);
    const matches = truth.map((point, i) => {
      const match = seenCells.near(point.x, point.y, MATCH * unit, found) > 0 ? seen[found[0]] : undefined;
      const own = match && unmatched.delete(match) ? match : undefined;
      if (moved.has(i) || !isInner(point)) return own;
      totals.particles++;
      if (own) totals.squares += distanceOf(own, point) ** 2 / 2;
      else totals.missed++;
      return own;
    });
    const range = unit * (BINS.first + BINS.count * BINS.width);
    const cells = cellsOf(locator, truth, range);
    for (const point of unmatched) {
      const near = found.slice(0, cells.near(point.x, point.y, unit, found));
      if (isInner(point) && !near.some((i) => moved.has(i))) totals.false++;
    }
    for (let i = 0; i < truth.length; i++) {
      if (!isInner(truth[i])) continue;
      for (let k = cells.near(truth[i].x, truth[i].y, range, found) - 1; k >= 0; k--) {
        const j = found[k];
        const r = distanceOf(truth[i], truth[j]);
        const bin = this.bins[this.binOf(r)];
        if (j <= i || !bin || !isInner(truth[j])) continue;
        const first = matches[i];
        const second = matches[j];
        const shift = first && second ? distanceOf(first, second) - r : 0;
        bin.pairs++;
        bin.r += r;
        bin.sum += shift;
        bin.squares += shift * shift;
        if (!first || !second) bin.missed++;
      }
    }
  }

  private binOf(r: number): number {
    return Math.floor((r / this.unit - BINS.first) / BINS.width);
  }

  /** Twice the shift of one particle that would leave the misfit by which those of a bin exceed the loneliest. */
  private unexplained(): number[] {
    const sorted = this.misfits.toSorted(([a], [b]) => b - a);
    const lone = sorted.slice(0, Math.ceil(sorted.length / 3)).map(([, misfit]) => misfit);
    return this.bins.map((_, index) => {
      const close = sorted.filter(([r]) => this.binOf(r) === index).map(([, misfit]) => misfit);
      return close.length < FEWEST_PAIRS ? 0 : 2 * Math.sqrt(Math.max(0, median(close) - median(lone)));
    });
  }

  result(): LocatorCheck {
    const { particles, missed, squares } = this.totals;
    const pixels = (length: number) => rounded(length * this.locator.model.view.bin, 4);
    const unexplained = this.unexplained();
    const bins = this.bins
      .map((bin, index) => ({ ...bin, seen: Math.max(1, bin.pairs - bin.missed), unexplained: unexplained[index] }))
      .filter(({ pairs }) => pairs >= FEWEST_PAIRS);
    return {
      particles,
      missed: rounded(missed / Math.max(1, particles), 4),
      false: rounded(this.totals.false / Math.max(1, particles), 4),
      scatter: pixels(Math.sqrt(squares / Math.max(1, particles - missed))),
      ...(this.closest && { closest: pixels(this.closest) }),
      pairs: {
        r: bins.map(({ r, pairs }) => pixels(r / pairs)),
        shift: bins.map(({ sum, seen }) => pixels(sum / seen) + 0),
        error: bins.map(({ sum, squares, seen }) => pixels(Math.sqrt(Math.max(0, squares - sum ** 2 / seen)) / seen)),
        missed: bins.map(({ missed, pairs }) => rounded(missed / pairs, 4)),
        unexplained: bins.map((bin) => pixels(bin.unexplained)),
      },
    };
  }
}
