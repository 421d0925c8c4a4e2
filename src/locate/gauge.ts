/**
 * The same images can be written with other profiles and amplitudes. This picks the form in which a typical particle has
 * a = 1 and c₁ = c₂ = 0, and in which p, q₁ and q₂ are orthogonal and equally large.
 */
import { median } from '../base/numbers.js';
import { type Appearance, addTo, dilation, overlap, weightAt } from './appearance.js';
import { AMPLITUDES, FIELD, type Scene } from './scene.js';
import { typicalOf } from './typical.js';

/** In widths of the core: how far q₁ and q₂ reach at first. */
const START_WIDTH = 1.3;

/** The value of `measure` for each particle of a kind that lies wholly inside its picture. */
export function valuesOf(
  scenes: Scene[],
  kind: number | undefined,
  measure: (scene: Scene, i: number) => number,
): number[] {
  const values: number[] = [];
  for (const scene of scenes) {
    for (let i = 0; i < scene.count; i++) {
      if ((kind === undefined || scene.get(i, FIELD.kind) === kind) && scene.get(i, FIELD.visible) > 0.9)
        values.push(measure(scene, i));
    }
  }
  return values;
}

export function fixGauge(scenes: Scene[], kind: Appearance, index: number, misfit: number): void {
  const { modes } = kind;
  /** The new amplitudes, as combinations of the old. */
  const mixing = [0, 1, 2].map((row) => [0, 1, 2].map((column) => Number(row === column)));
  const mix = (into: number, from: number, factor: number) => {
    addTo(modes[into], modes[from], factor);
    addTo(mixing[from], mixing[into], -factor);
  };
  const scale = (mode: number, factor: number) => {
    for (const curve of mode === 0 ? [modes[0], ...kind.angular] : [modes[mode]]) addTo(curve, curve, factor - 1);
    addTo(mixing[mode], mixing[mode], 1 / factor - 1);
  };
  const [a, ...others] = AMPLITUDES.map((field) => valuesOf(scenes, index, (scene, i) => scene.get(i, field)));
  if (a.length === 0) return;
  for (const [k, c] of others.entries()) mix(0, k + 1, median(c.map((value, i) => value / a[i])));
  scale(0, typicalOf(Float32Array.from(a)));
  const square = overlap(kind, modes[0], modes[0]);
  for (const mode of [1, 2]) {
    // A dilation magnifies the noise in the tail, so it starts within about the core.
    if (modes[mode].every((value) => value === 0))
      modes[mode] = dilation(modes[mode - 1]).map(
        (value, k) => value * weightAt(kind, (k * kind.spacing) / START_WIDTH),
      );
    for (let other = 0; other < mode; other++) mix(mode, other, -overlap(kind, modes[mode], modes[other]) / square);
    scale(mode, Math.sqrt(square / overlap(kind, modes[mode], modes[mode])));
  }
  for (const scene of scenes) {
    for (let i = 0; i < scene.count; i++) {
      if (scene.get(i, FIELD.kind) !== index) continue;
      const [a, c1, c2] = [scene.get(i, FIELD.a), scene.get(i, FIELD.c1), scene.get(i, FIELD.c2)];
      for (let k = 0; k < 3; k++) scene.set(i, AMPLITUDES[k], mixing[k][0] * a + mixing[k][1] * c1 + mixing[k][2] * c2);
    }
  }
  // The variance of each c over the particles, with what the last prior took from it.
  kind.priors = [FIELD.c1, FIELD.c2].map((field, k) => {
    const values = valuesOf(scenes, index, (scene, i) => scene.get(i, field) ** 2);
    const variance = values.reduce((sum, value) => sum + value) / values.length + misfit / (square + kind.priors[k]);
    return misfit / variance + 1e-3 * square;
  });
}
