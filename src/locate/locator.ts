/** Locates the particles of any picture of a film, with what was learned from a few. Pictures do not affect each other. */
import { type Appearance, coreArea, reachOf } from './appearance.js';
import { explain, polish, type Rules } from './explain.js';
import type { Light } from './light.js';
import { type PairShift, undoShift } from './pair-shift.js';
import { FIELD, Scene } from './scene.js';
import { despeckle } from './spots.js';
import { makeStamps, marginFor, type Stamps } from './stamps.js';
import { type Grey, type View, Workspace } from './workspace.js';

/** All that was learned, as plain data for other threads. Lengths are in binned pixels. */
export interface Model {
  view: View;
  kinds: Appearance[];
  rules: Rules;
  /** Whether the images vary so much that the particles seem to be at many heights. */
  areUnlike: boolean;
  /** The distance of the closest pairs, in their mean diameter, if there are some whose images overlap. */
  closest?: number;
  /** What interference does to the distance of a pair. */
  shift?: PairShift;
  /** Particles nearer to the edge are fitted, since their light falls inside, but not reported. */
  border: number;
  /** Dust, hot pixels and whatever else every picture has. */
  pattern?: Float32Array;
}

/** What `Locator.locate` gives for each particle, in turn. Lengths are in the film's pixels. */
export const COLUMNS = ['x', 'y', 'uncertainty', 'size', 'brightness', 'kind'] as const;

/** A misfit is too large above so many times the typical one, and this share of the particle's own image. */
const MISFIT = { ratio: 4, share: 0.8 };

/** A picture is blank if it has less than this share of the usual number of particles. */
const BLANK = 0.03;

export const unbinned = (place: number, bin: number): number => (place + 0.5) * bin - 0.5;

export class Locator {
  readonly space: Workspace;
  readonly stamps: Stamps;
  readonly scene: Scene;
  private pattern: number | undefined;
  /** For each kind, the mean square of its image over the core. */
  private readonly squares: number[];

  constructor(readonly model: Model) {
    this.space = new Workspace(model.view, marginFor(Math.max(...model.kinds.map(reachOf))));
    this.stamps = makeStamps(this.space, model.kinds);
    this.scene = new Scene(this.space);
    this.squares = model.kinds.map((kind, index) => this.stamps.norms[index] ** 2 / coreArea(kind));
    if (model.pattern) this.setPattern(model.pattern);
  }

  setPattern(pixels: Float32Array): void {
    this.model.pattern = pixels;
    this.pattern = this.space.picture('pattern');
    this.space.load(this.pattern, { ...this.model.view, pixels }, { ...this.model.view, bin: 1 });
  }

  /** Finds the particles of a picture, with rough positions, and returns its light. */
  find(picture: Grey, scene: Scene): Light {
    const { space, model } = this;
    space.load(scene.residual, picture);
    if (this.pattern) space.kernels.addPicture(scene.residual, this.pattern, -1);
    despeckle(space, scene.residual, model.rules.noise);
    return explain(scene, this.stamps, model.rules);
  }

  fit(picture: Grey): Scene {
    const { scene, stamps } = this;
    polish(scene, stamps, this.model.rules, this.find(picture, scene));
    // In a blank picture, the fixed pattern shows in reverse, and may look like a few particles.
    if (scene.count < BLANK * this.model.rules.expected) scene.count = 0;
    this.space.kernels.estimateVariances(scene.residual, stamps.address, scene.list, scene.count);
    return scene;
  }

  get meanDiameter(): number {
    return (this.model.kinds[0].diameter + this.stamps.widest) / 2;
  }

  /** Whether a particle explains so little of the picture around it that it must be a part of something else. */
  isMisfit(scene: Scene, i: number): boolean {
    const misfit = scene.get(i, FIELD.misfit);
    const a = scene.get(i, FIELD.a);
    return (
      misfit > MISFIT.ratio * this.model.rules.misfit &&
      misfit > MISFIT.share * a * a * this.squares[scene.get(i, FIELD.kind)]
    );
  }

  isInside(x: number, y: number, border = this.model.border): boolean {
    const { width, height } = this.model.view;
    return x >= border - 0.5 && y >= border - 0.5 && x < width - 0.5 - border && y < height - 0.5 - border;
  }

  locate(picture: Grey): Float32Array {
    return this.report(this.fit(picture));
  }

  /** Uses up a scene that has been fitted. */
  report(scene: Scene): Float32Array {
    const { view, shift } = this.model;
    if (shift) undoShift(scene, this.stamps, shift);
    const rows = new Float32Array(COLUMNS.length * scene.count);
    let at = 0;
    for (let i = 0; i < scene.count; i++) {
      const x = scene.get(i, FIELD.x);
      const y = scene.get(i, FIELD.y);
      if (!this.isInside(x, y) || this.isMisfit(scene, i)) continue;
      rows[at++] = unbinned(x, view.bin);
      rows[at++] = unbinned(y, view.bin);
      rows[at++] = view.bin * Math.sqrt(scene.get(i, FIELD.variance));
      rows[at++] = view.bin * scene.widthOf(this.stamps, i);
      rows[at++] = scene.get(i, FIELD.a);
      rows[at++] = scene.get(i, FIELD.kind);
    }
    return rows.slice(0, at);
  }
}
