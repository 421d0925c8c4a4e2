/** Learns how the particles look, by turns: fit the profiles to the particles, and then the particles to the profiles. */
import { median, sum } from '../base/numbers.js';
import { type Appearance, radiusHolding, resized } from './appearance.js';
import { explain, improve, polish, type Rules } from './explain.js';
import { fixGauge, valuesOf } from './gauge.js';
import type { LocatorOptions } from './options.js';
import { regress } from './regression.js';
import { FIELD, Scene } from './scene.js';
import { despeckle, findSpots, type Spots } from './spots.js';
import { makeStamps, marginFor, type Stamps } from './stamps.js';
import { type Grey, viewOf, Workspace } from './workspace.js';

/** Pictures are binned until the spots' Gaussian is less than twice this wide, in pixels. */
const LEAST_SIGMA = 2.9;
/** In diameters: how far a profile reaches, and its angular parts. */
const REACH = 1.7;
const ANGULAR_REACH = 1.1;
/** In widths of the spots' Gaussian: the first guess at the reach, and the most that it may become. */
const FIRST_REACH = 6;
const MAX_REACH = 16;
/** The most particles and pixels of one picture to learn from, and how many particles are enough. */
const VIEW_SPOTS = 1500;
const VIEW_PIXELS = 2 ** 21;
const ENOUGH = 1000;

export class Learner {
  readonly space: Workspace;
  readonly scenes: Scene[] = [];
  kinds: Appearance[];
  stamps: Stamps;
  rules: Rules;
  /** The mean square of the residual around a typical particle. */
  misfit: number;
  private readonly maxReach: number;

  constructor(
    picture: Grey,
    spots: Spots,
    private readonly options: LocatorOptions,
  ) {
    const bin = Math.max(1, Math.floor(spots.sigma / LEAST_SIGMA));
    const sigma = spots.sigma / bin;
    this.maxReach = MAX_REACH * Math.max(sigma, 1.5);
    const pixels = Math.min(VIEW_PIXELS, Math.ceil(VIEW_SPOTS / spots.density / bin ** 2));
    const space = new Workspace(viewOf(picture, bin, pixels), marginFor(this.maxReach));
    this.space = space;
    const spacing = Math.max(0.7, sigma / 4);
    const zeros = () => resized([], Math.ceil((FIRST_REACH * sigma + 2) / spacing));
    this.kinds = [{ spacing, modes: [zeros(), zeros(), zeros()], angular: [], diameter: 4 * sigma, priors: [0, 0] }];
    this.rules = {
      noise: 0,
      threshold: options.minBrightness ?? 0.45,
      separation: 0.45,
      cell: Math.max(32, 16 * sigma),
      expected: 0,
    };
    const scene = this.load(picture);
    space.flatten(scene.residual, this.rules.cell);
    for (const [x, y, height] of findSpots(space, scene.residual, sigma, spots.sign, this.rules.noise)) {
      scene.propose(x, y, Math.min(height, 1.5), 0, 1);
      scene.set(scene.count++, FIELD.visible, 1);
    }
    const values = space.sample(scene.residual, (floats, at) => floats[at]);
    this.misfit = values[values.length - 1] ** 2;
    regress(this.scenes, this.kinds, { modes: 1, pixels: 15_000, scale: Math.sqrt(this.misfit) });
    this.misfit /= 400;
    this.stamps = this.restamp(true, 3);
  }

  get count(): number {
    return sum(this.scenes.map(({ count }) => count));
  }

  private load(picture: Grey): Scene {
    const scene = new Scene(this.space);
    this.space.load(scene.residual, picture);
    this.rules.noise ||= this.space.noise(scene.residual);
    despeckle(this.space, scene.residual, this.rules.noise);
    this.scenes.push(scene);
    return scene;
  }

  /** Whether more pictures would help. */
  get wantsMore(): boolean {
    const { width, height } = this.space.view;
    return this.count < ENOUGH && this.scenes.length * width * height < 2 * VIEW_PIXELS;
  }

  addPicture(picture: Grey): void {
    explain(this.load(picture), this.stamps, this.rules);
  }

  /** Makes stamps of the kinds as they are now, and subtracts them from scenes that hold whole pictures. */
  private restamp(resize: boolean, roughness: number): Stamps {
    for (const [index, kind] of this.kinds.entries()) {
      if (resize) {
        kind.diameter = Math.min(2 * radiusHolding(kind), this.maxReach / REACH);
        const count = Math.max(4, Math.round((REACH * kind.diameter) / kind.spacing) - 1);
        kind.modes = kind.modes.map((mode) => resized(mode, count));
      }
      fixGauge(this.scenes, kind, index, this.misfit);
    }
    this.stamps = makeStamps(this.space, this.kinds, roughness);
    for (const scene of this.scenes) scene.subtract(this.stamps);
    return this.stamps;
  }

  /** One turn. In the early ones, the profile is radial and its size is free. Returns whether any particle is left. */
  turn(early: boolean, pixels: number): boolean {
    const { scenes, space, rules } = this;
    for (const scene of scenes) {
      improve(scene, this.stamps, rules, 1);
      if (!early) polish(scene, this.stamps, rules);
      space.flatten(scene.residual, rules.cell);
    }
    this.misfit = median(valuesOf(scenes, undefined, (scene, i) => scene.get(i, FIELD.misfit)));
    if (!(this.misfit >= 0)) return false;
    const { minSeparation } = this.options;
    if (minSeparation) rules.separation = minSeparation / space.view.bin / this.kinds[0].diameter;
    rules.noise = space.noise(scenes[0].residual);
    rules.expected = this.count / scenes.length;
    if (!early) {
      for (const kind of this.kinds) {
        const count = Math.round((ANGULAR_REACH * kind.diameter) / kind.spacing) - 1;
        kind.angular = [0, 1, 2, 3].map((k) => resized(kind.angular[k] ?? [], Math.max(2, count)));
      }
    }
    regress(scenes, this.kinds, { modes: early ? 1 : 3, pixels, scale: Math.sqrt(this.misfit) });
    for (const scene of scenes) scene.restore(this.stamps);
    this.restamp(early, early ? 2 : 1);
    return true;
  }
}
