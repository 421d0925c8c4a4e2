/** Spheres that differ in height and in size. They act on each other in 3D, and the camera sees only x and y. */
import type { Layer } from '../../models/layer.js';
import type { Random } from '../base/random.js';
import { normalLevels } from './kicks.js';

export interface Spheres {
  layer: Layer;
  /** Each radius less the mean, and the largest of those. */
  surplus: Float64Array;
  largest: number;
  /**
   * Standard normal numbers that diffuse. In a slit each sphere has one, and z = h a. Above a wall it has two, and
   * z = h (a² + b²)/2 is exponential. That needs no wall to bounce from, and the sphere slows as it nears it.
   */
  normals: Float64Array;
}

export function spheresOf(layer: Layer, count: number, random: Random): Spheres {
  const drawn = Float64Array.from({ length: count }, () => random.normal());
  // A small sample is given the very mean and spread that were asked for.
  const mean = drawn.reduce((sum, value) => sum + value, 0) / count;
  const spread = Math.sqrt(drawn.reduce((sum, value) => sum + (value - mean) ** 2, 0) / count);
  const surplus = drawn.map((value) => (layer.diameters * (value - mean)) / (2 * spread));
  const each = layer.heights === 0 ? 0 : layer.slit ? 1 : 2;
  return {
    layer,
    surplus,
    largest: surplus.reduce((most, value) => Math.max(most, value), 0),
    normals: Float64Array.from({ length: each * count }, () => random.normal()),
  };
}

interface Kernel {
  memory: WebAssembly.Memory;
  shapes: { value: number };
  moves: { value: number };
  addLayerDrifts(): void;
}

/** The most of the way to their mean that the normal numbers go in one step. The heights of a very thin layer are slowed to that. */
const FASTEST = 0.2;

/** A function that adds the drifts of one step to the kernel's moves, and moves the heights. `step` is DΔt. */
export function layerPusher(
  { layer: { heights, slit }, surplus, normals }: Spheres,
  kernel: Kernel,
  unit: number,
  step: number,
  random: Random,
): () => void {
  const count = surplus.length;
  const each = normals.length / count;
  const [shapes, moves] = [kernel.shapes.value / 4, kernel.moves.value / 4];
  const rate = Math.min(step / (each * heights ** 2), FASTEST);
  // From the kernel's drift to the force, in kT for each h.
  const toForce = (heights * unit) / step;
  const levels = normalLevels().map((level) => (level * Math.sqrt(2 * rate)) / 2);
  const bits = new Int32Array(count);
  const kicks = normals.map(() => (random.normal() * Math.sqrt(2 * rate)) / 2);
  let floats = new Float32Array(kernel.memory.buffer);
  for (let i = 0; i < count; i++) floats[shapes + 4 * i + 3] = surplus[i] / unit;
  return () => {
    if (each === 0) return kernel.addLayerDrifts();
    if (floats.length === 0) floats = new Float32Array(kernel.memory.buffer);
    for (let i = 0; i < count; i++) {
      const z = slit ? normals[i] : (normals[2 * i] ** 2 + normals[2 * i + 1] ** 2) / 2;
      floats[shapes + 4 * i + 2] = (heights * z) / unit;
      floats[moves + 4 * i + 2] = 0;
    }
    kernel.addLayerDrifts();
    random.fill(bits, 0, count);
    for (let i = 0, k = 0; i < count; i++) {
      const force = toForce * floats[moves + 4 * i + 2];
      for (let n = 0; n < each; n++, k++) {
        const kick = levels[(bits[i] >> (10 * n)) & 1023];
        normals[k] += rate * ((slit ? force : force * normals[k]) - normals[k]) + kicks[k] + kick;
        kicks[k] = kick;
      }
    }
  };
}
