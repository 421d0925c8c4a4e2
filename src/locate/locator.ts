/** Locates the particles of any picture of a film, with what was learned from a few. Pictures do not affect each other. */
import { type Appearance, reachOf, sizeFactors } from './appearance.js';
import { explain, polish, type Rules } from './explain.js';
import { FIELD, Scene } from './scene.js';
import { despeckle } from './spots.js';
import { makeStamps, marginFor, type Stamps } from './stamps.js';
import { type Grey, type View, Workspace } from './workspace.js';

/** All that was learned, as plain data for other threads. Lengths are in binned pixels. */
export interface Model {
  view: View;
  kinds: Appearance[];
  rules: Rules;
  /** Particles nearer to the edge are fitted, since their light falls inside, but not reported. */
  border: number;
  /** Dust, hot pixels and whatever else every picture has. */
  pattern?: Float32Array;
}

/** What `Locator.locate` gives for each particle, in turn. Lengths are in the film's pixels. */
export const COLUMNS = ['x', 'y', 'uncertainty', 'size', 'brightness', 'kind'] as const;

export const unbinned = (place: number, bin: number): number => (place + 0.5) * bin - 0.5;

export class Locator {
  readonly space: Workspace;
  readonly stamps: Stamps;
  readonly scene: Scene;
  private pattern: number | undefined;
  private readonly sizeFactors: number[][];

  constructor(readonly model: Model) {
    this.space = new Workspace(model.view, marginFor(Math.max(...model.kinds.map(reachOf))));
    this.stamps = makeStamps(this.space, model.kinds);
    this.scene = new Scene(this.space);
    this.sizeFactors = model.kinds.map(sizeFactors);
    if (model.pattern) this.setPattern(model.pattern);
  }

  setPattern(pixels: Float32Array): void {
    this.model.pattern = pixels;
    this.pattern = this.space.picture('pattern');
    this.space.load(this.pattern, { ...this.model.view, pixels }, { ...this.model.view, bin: 1 });
  }

  /** Finds the particles of a picture, with rough positions. */
  find(picture: Grey, scene = this.scene): Scene {
    const { space, model } = this;
    space.load(scene.residual, picture);
    if (this.pattern) space.kernels.addPicture(scene.residual, this.pattern, -1);
    despeckle(space, scene.residual, model.rules.noise);
    explain(scene, this.stamps, model.rules);
    return scene;
  }

  fit(picture: Grey): Scene {
    polish(this.find(picture), this.stamps, this.model.rules);
    return this.scene;
  }

  isInside(x: number, y: number, border = this.model.border): boolean {
    const { width, height } = this.model.view;
    return x >= border - 0.5 && y >= border - 0.5 && x < width - 0.5 - border && y < height - 0.5 - border;
  }

  locate(picture: Grey): Float32Array {
    return this.rowsOf(this.fit(picture));
  }

  rowsOf(scene: Scene): Float32Array {
    const { view, kinds } = this.model;
    this.space.kernels.estimateVariances(scene.residual, this.stamps.address, scene.list, scene.count);
    const rows = new Float32Array(COLUMNS.length * scene.count);
    let at = 0;
    for (let i = 0; i < scene.count; i++) {
      const x = scene.get(i, FIELD.x);
      const y = scene.get(i, FIELD.y);
      if (!this.isInside(x, y)) continue;
      const a = scene.get(i, FIELD.a);
      const kind = scene.get(i, FIELD.kind);
      const factors = this.sizeFactors[kind];
      const growth = (factors[0] * scene.get(i, FIELD.c1) + factors[1] * scene.get(i, FIELD.c2)) / a;
      rows[at++] = unbinned(x, view.bin);
      rows[at++] = unbinned(y, view.bin);
      rows[at++] = view.bin * Math.sqrt(scene.get(i, FIELD.variance));
      rows[at++] = view.bin * kinds[kind].diameter * Math.exp(Math.tanh(growth));
      rows[at++] = a;
      rows[at++] = kind;
    }
    return rows.slice(0, at);
  }
}
