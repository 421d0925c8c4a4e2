/** Learns how the particles look, by turns: fit the profiles to the particles, and then the particles to the profiles. */
import { median, sum } from '../base/numbers.js';
import { type Appearance, coreArea, differenceOfShape, radiusOf, resized } from './appearance.js';
import { explain, improve, polish, type Rules } from './explain.js';
import { fixGauge, valuesOf } from './gauge.js';
import { FEWEST, leftoverSpots, lookAlike, misfitOf, splitKinds } from './kinds.js';
import type { LocatorOptions } from './options.js';
import { regress } from './regression.js';
import { FIELD, Scene } from './scene.js';
import { areFixed, despeckle, LEAST_NORM, type Spots, spotsOf } from './spots.js';
import { makeStamps, marginFor, type Stamps } from './stamps.js';
import { type Grey, gaussianFilter, viewOf, Workspace } from './workspace.js';

/** Pictures are binned until the spots' Gaussian is less than twice this wide, in pixels. */
const LEAST_SIGMA = 2.9;
/** In diameters: how far a profile reaches, and its angular parts. */
const REACH = 1.7;
const ANGULAR_REACH = 1.1;
/** In widths of the spots' Gaussian: the first guess at the reach, and the most that it may become. */
const FIRST_REACH = 6;
const MAX_REACH = 16;
/** The most particles and pixels of one picture to learn from, and how many particles are enough. */
const VIEW_SPOTS = 1200;
const VIEW_PIXELS = 2 ** 21;
const ENOUGH = 900;
/** Standard deviations of the matched filter's noise by which a particle must stand out. */
export const SIGNIFICANCE = 4.7;
/** The most amplitude that this may ask: in early turns, and in the end of a first kind and of a second. */
const EARLY_FLOOR = 0.7;
const HIGHEST_FLOOR = [0.8, 0.55];
/** The threshold lies so many standard deviations of log a below the typical one, within these limits. */
const THRESHOLD = { deviations: 5, least: 0.3, most: 0.45 };
/** The least distance between two particles, in diameters. */
const SEPARATION = 0.45;
/**
 * Images that vary this much both in brightness and in shape are at many heights. One of them could be imitated by
 * several others, so overlapping ones are not told apart.
 */
const UNLIKE = { brightness: 0.25, shape: 0.08, threshold: 0.35, separation: 0.9 };
/** The share of the particles whose nearest neighbour is within the closest distance, and its limit in diameters. */
const CLOSEST = { share: 0.01, most: 2.2 };
/** A second kind that grows by more than this has only taken over one end of the first. */
const MOST_GROWTH = 3;
/** A second kind is real if its misfit is near the first's, or less than this share of its own image. */
const WELL_FITTED = { ratio: 1.5, share: 0.3 };

/** In early turns the profile is radial and its size is free. Further ones overshoot, and the last uses more pixels. */
export type Turn = 'early' | 'late' | 'further' | 'last';

const OVERSHOOT = 1.6;
const PIXELS: Record<Turn, number> = { early: 10_000, late: 15_000, further: 15_000, last: 40_000 };

export class Learner {
  readonly space: Workspace;
  readonly scenes: Scene[] = [];
  readonly kinds: Appearance[] = [];
  readonly rules: Rules;
  stamps: Stamps;
  /** For each kind, the least amplitude that stands out. */
  private readonly floors: number[] = [];
  /** Whether the particles seem to be at many heights. */
  areUnlike = false;
  /** By what share the last turn changed the shape of a profile. */
  change = 0;
  /** How many spots a second kind began from. */
  private seeds = 0;
  private readonly sigma: number;
  private readonly maxReach: number;

  constructor(
    private readonly first: Grey,
    spots: Spots,
    private readonly options: LocatorOptions,
  ) {
    const bin = Math.max(1, Math.floor((spots.sigma * spots.view.bin) / LEAST_SIGMA));
    const sigma = (spots.sigma * spots.view.bin) / bin;
    const areaOfEach = (spots.view.width * spots.view.height * (spots.view.bin / bin) ** 2) / spots.list.length;
    this.sigma = sigma;
    this.maxReach = MAX_REACH * Math.max(sigma, 1.5);
    const view = viewOf(first, bin, Math.min(VIEW_PIXELS, Math.ceil(VIEW_SPOTS * areaOfEach)));
    this.space = new Workspace(view, marginFor(this.maxReach));
    const threshold = options.minBrightness ?? THRESHOLD.most;
    this.rules = {
      noise: 0,
      misfit: 0,
      threshold,
      separation: SEPARATION,
      cell: Math.max(32, 16 * sigma),
      expected: 0,
    };
    const { residual } = this.load(first);
    this.space.flatten(residual, this.rules.cell);
    const smooth = this.space.filtered(residual, gaussianFilter(sigma));
    this.stamps = this.addKind(spotsOf(this.space, smooth, sigma, spots.sign, LEAST_NORM * this.rules.noise));
  }

  get count(): number {
    return sum(this.scenes.map(({ count }) => count));
  }

  /** Whether more pictures would help. */
  get wantsMore(): boolean {
    const { width, height } = this.space.view;
    return this.count < ENOUGH && this.scenes.length * width * height < 2 * VIEW_PIXELS;
  }

  /** Whether the first kind stands out from the noise. */
  get standsOut(): boolean {
    return this.floors[0] < HIGHEST_FLOOR[0];
  }

  private load(picture: Grey): Scene {
    const scene = new Scene(this.space);
    this.space.load(scene.residual, picture);
    this.rules.noise ||= this.space.noise(scene.residual);
    despeckle(this.space, scene.residual, this.rules.noise);
    this.scenes.push(scene);
    return scene;
  }

  addPicture(picture: Grey): void {
    explain(this.load(picture), this.stamps, this.rules);
  }

  /** Starts a kind from the mean picture around some spots of the only scene. */
  private addKind({ list, sigma, norm }: Spots): Stamps {
    const [scene] = this.scenes;
    const spacing = Math.max(0.7, sigma / 4);
    const modes = [0, 1, 2].map(() => resized([], Math.ceil((FIRST_REACH * sigma + 2) / spacing)));
    const before = scene.count;
    for (const { x, y, height } of list) scene.push(x, y, Math.min(height, 1.5), this.kinds.length);
    this.kinds.push({ spacing, modes, angular: [], diameter: 4 * sigma, priors: [0, 0], leastNorm: 0 });
    const height = norm / sigma;
    regress(this.scenes, this.kinds, { modes: 1, pixels: PIXELS.early, scale: height });
    this.rules.misfit ||= (height / 20) ** 2;
    if (before > 0) scene.restore(this.stamps, 0, before);
    return this.restamp('early');
  }

  /** Adds a kind for spots that the first leaves, unless `other` has them in the same places. Returns whether it did. */
  addLeftovers(other: Grey | undefined): boolean {
    const [scene] = this.scenes;
    this.space.flatten(scene.residual, this.rules.cell);
    const spots = leftoverSpots(scene, this.stamps, this.sigma, this.rules.noise);
    if (!spots || (other && areFixed(spots, this.first, other))) return false;
    // The first kind may have been used to imitate parts of the second. Real ones among these are found again.
    scene.index(this.stamps.widest);
    const imitations = new Set(spots.list.flatMap(({ x, y }) => scene.near(x, y, 4 * spots.sigma)));
    if (spots.norm > this.stamps.norms[0] / 2) {
      for (const i of imitations) scene.restore(this.stamps, i, i + 1);
      scene.forget((i) => imitations.has(i));
    }
    this.seeds = spots.list.length;
    this.addKind(spots);
    return true;
  }

  /** Forgets the second kind unless it is common, stands out, fits well, and moves if the first does. */
  reviewSecondKind(other: Grey | undefined): void {
    const { scenes, kinds, stamps } = this;
    if (kinds.length < 2) return;
    for (const scene of scenes) improve(scene, stamps, this.rules, 0);
    const count = valuesOf(scenes, 1, () => 0).length;
    const isDust = other && this.staysIn(other, 1) && !this.staysIn(other, 0);
    const most = Math.max(
      WELL_FITTED.ratio * misfitOf(scenes, 0),
      (WELL_FITTED.share * stamps.norms[1] ** 2) / coreArea(kinds[1]),
    );
    const isCommon = count >= Math.max(FEWEST.count / 2, FEWEST.share * this.count);
    if (
      isCommon &&
      !isDust &&
      count < MOST_GROWTH * this.seeds &&
      this.floors[1] < HIGHEST_FLOOR[1] &&
      misfitOf(scenes, 1) < most
    )
      return;
    for (const scene of scenes) {
      scene.restore(stamps);
      scene.forget((i) => scene.get(i, FIELD.kind) === 1);
    }
    kinds.pop();
    this.restamp('early');
  }

  /** Makes one kind of two that have come to look alike. Returns whether it did. */
  merge(): boolean {
    if (this.kinds.length < 2 || !lookAlike(this.kinds[0], this.kinds[1])) return false;
    for (const scene of this.scenes) {
      scene.restore(this.stamps);
      for (let i = 0; i < scene.count; i++)
        if (scene.get(i, FIELD.kind) === 1)
          scene.put(
            i,
            scene.get(i, FIELD.x),
            scene.get(i, FIELD.y),
            scene.get(i, FIELD.a),
            0,
            scene.get(i, FIELD.light),
          );
    }
    this.kinds.pop();
    this.restamp('late');
    return true;
  }

  private staysIn(other: Grey, kind: number): boolean {
    const [xs, ys] = [FIELD.x, FIELD.y].map((field) =>
      valuesOf([this.scenes[0]], kind, (scene, i) => scene.get(i, field)),
    );
    const list = xs.map((x, k) => ({ x, y: ys[k], height: 1 }));
    return areFixed({ list, sigma: this.kinds[kind].diameter / 4, view: this.space.view }, this.first, other);
  }

  /** Makes two kinds of the one, if its particles form two groups. Returns whether it did. */
  split(): boolean {
    const { scenes, stamps } = this;
    for (const scene of scenes) scene.refine(stamps, 1, 0);
    const saved = scenes.map((scene) => scene.save());
    if (!splitKinds(scenes, this.options.kinds === 2)) return false;
    for (const [k, scene] of scenes.entries()) {
      const labelled = scene.save();
      scene.resume(saved[k]);
      scene.restore(stamps);
      scene.resume(labelled);
    }
    this.seeds = Infinity;
    this.kinds.push(structuredClone(this.kinds[0]));
    this.restamp('early');
    return true;
  }

  /** Makes stamps of the kinds as they are now, and subtracts them from scenes that hold whole pictures. */
  private restamp(turn: Turn): Stamps {
    for (const [index, kind] of this.kinds.entries()) {
      fixGauge(this.scenes, kind, index, this.rules.misfit);
      if (turn !== 'early') continue;
      kind.diameter = Math.min(2 * radiusOf(kind), this.maxReach / REACH);
      setReach(kind, REACH * kind.diameter);
    }
    this.stamps = makeStamps(this.space, this.kinds, turn === 'early' ? 2 : 1.3);
    for (const scene of this.scenes) scene.subtract(this.stamps);
    return this.stamps;
  }

  /** The noise, and the rules that follow from it and from the particles. */
  private measure(turn: Turn): void {
    const { scenes, space, rules, stamps, options } = this;
    const [{ residual }] = scenes;
    rules.noise = space.noise(residual);
    rules.expected = valuesOf(scenes, stamps.norms.indexOf(Math.max(...stamps.norms)), () => 0).length / scenes.length;
    if (options.minSeparation)
      rules.separation =
        options.minSeparation / space.view.bin / Math.min(...this.kinds.map(({ diameter }) => diameter));
    for (const [index, kind] of this.kinds.entries()) {
      // Compression and colour filters make noise that is not independent between pixels, so it is measured as filtered.
      const filtered = space.spread(space.filtered(residual, stamps.filters[index]));
      // While the model is poor, its errors would pass for noise.
      kind.leastNorm =
        Math.min(turn === 'early' ? EARLY_FLOOR : Infinity, SIGNIFICANCE * filtered) * stamps.norms[index];
      this.floors[index] = SIGNIFICANCE * filtered;
    }
    if (turn === 'early') return;
    const deviations = valuesOf(scenes, undefined, (scene, i) =>
      Math.abs(Math.log(scene.get(i, FIELD.a) / scene.get(i, FIELD.light))),
    );
    const spread = median(deviations) / 0.6745;
    const variance = sum(this.kinds[0].priors.map((prior) => this.rules.misfit / prior));
    this.areUnlike ||= spread > UNLIKE.brightness && variance > UNLIKE.shape ** 2;
    const threshold = Math.max(THRESHOLD.least, Math.min(THRESHOLD.most, Math.exp(-THRESHOLD.deviations * spread)));
    rules.threshold = options.minBrightness ?? (this.areUnlike ? UNLIKE.threshold : threshold);
    if (this.areUnlike && !options.minSeparation) rules.separation = UNLIKE.separation;
  }

  /** Returns whether any particle is left. */
  turn(turn: Turn): boolean {
    const { scenes, space, rules } = this;
    for (const scene of scenes) {
      const light = improve(scene, this.stamps, rules, 1);
      if (turn !== 'early') polish(scene, this.stamps, rules, light);
      space.flatten(scene.residual, rules.cell);
    }
    this.rules.misfit = misfitOf(scenes);
    if (!Number.isFinite(this.rules.misfit)) return false;
    this.measure(turn);
    for (const kind of turn === 'early' ? [] : this.kinds) {
      const count = Math.round((ANGULAR_REACH * kind.diameter) / kind.spacing) - 1;
      kind.angular = [0, 1, 2, 3].map((k) => resized(kind.angular[k] ?? [], Math.max(2, count)));
    }
    const before = this.kinds.map(({ modes }) => [...modes[0]]);
    const scale = Math.sqrt(Math.max(this.rules.misfit, 1e-8 * this.stamps.norms[0] ** 2));
    regress(scenes, this.kinds, {
      modes: turn === 'early' ? 1 : 3,
      pixels: PIXELS[turn],
      scale,
      gain: turn === 'further' ? OVERSHOOT : 1,
    });
    for (const scene of scenes) scene.restore(this.stamps);
    this.restamp(turn);
    this.change = Math.max(...this.kinds.map((kind, index) => differenceOfShape(kind, before[index])));
    return this.stamps.norms[0] > 0;
  }

  /** The distance of the closest pairs, in their mean diameter, if there are some whose images overlap. */
  closest(): number | undefined {
    const distances = this.scenes.flatMap((scene) => {
      const nearest = scene.nearest(CLOSEST.most * this.stamps.widest);
      const diameterOf = (i: number) => this.kinds[scene.get(i, FIELD.kind)].diameter;
      return valuesOf([scene], undefined, (_, i) => {
        const j = nearest[2 * i];
        return j < 0 ? Infinity : (2 * nearest[2 * i + 1]) / (diameterOf(i) + diameterOf(j));
      });
    });
    const closest = Float64Array.from(distances).sort()[Math.max(3, Math.floor(CLOSEST.share * distances.length))];
    return closest < CLOSEST.most ? closest : undefined;
  }
}

function setReach(kind: Appearance, reach: number): void {
  const count = Math.max(4, Math.round(reach / kind.spacing) - 1);
  kind.modes = kind.modes.map((mode) => resized(mode, count));
  kind.angular = kind.angular.map((part) => part.slice(0, count));
}
