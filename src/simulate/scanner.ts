/** A confocal microscope records each particle when its focal plane, which rises through the view, reaches it. */

import type { Box } from './box.js';
import { particleCount } from './box.js';
import type { Camera } from './camera.js';
import type { Scales } from './scales.js';

/** The slices in one mean spacing. The mean time between two particles is right for any number. */
const SLICES = 8;

/** The time of one scan, multiplied by D. */
export function scanTime({ scanDelay = 0, fieldOfView = [] }: Camera): number {
  return scanDelay * (fieldOfView[2] ?? 0);
}

/** It takes the place of a `Shutter`. The view must be less deep than the box. */
export class Scanner {
  readonly pictured: Box;
  /** The steps from the start of a frame at which `sample` is due. The scan ends with the frame. */
  readonly instants: number[];
  private readonly heights: number[];
  private readonly recorded: Uint8Array;
  private slice = 0;

  constructor(
    private readonly box: Box,
    camera: Camera,
    { step, stepsPerFrame }: { step: number; stepsPerFrame: number },
  ) {
    const { size, coordinates } = box;
    const depth = camera.fieldOfView?.[2] ?? size[2];
    const spacing = Math.cbrt((size[0] * size[1] * size[2]) / particleCount(box));
    const count = Math.ceil((SLICES * depth) / spacing);
    const shares = Array.from({ length: count }, (_, k) => (k + 1) / count);
    this.instants = shares.map((share) => Math.round(stepsPerFrame - ((1 - share) * scanTime(camera)) / step));
    this.heights = shares.map((share) => (share < 1 ? size[2] / 2 + (share - 0.5) * depth : Infinity));
    this.recorded = new Uint8Array(particleCount(box));
    this.pictured = { ...box, coordinates: coordinates.slice() };
  }

  sample(): void {
    const { coordinates } = this.box;
    const height = this.heights[this.slice++];
    for (let i = 0; i < this.recorded.length; i++) {
      if (this.recorded[i] || coordinates[3 * i + 2] > height) continue;
      this.recorded[i] = 1;
      for (let at = 3 * i; at < 3 * i + 3; at++) this.pictured.coordinates[at] = coordinates[at];
    }
  }

  close(): void {
    this.recorded.fill(0);
    this.slice = 0;
  }
}

/**
 * The `scanDelay` that gives a pair the right diffusion between its two records. The integrator's displacement over any
 * time lacks half a step, and the pairs that matter lie about three quarters of a core apart along z.
 */
export function delayFor(diffusion: number, speed: number, { step, core }: Pick<Scales, 'step' | 'core'>): number {
  return diffusion / speed + (core > 0 ? Math.min(step / (1.5 * core), diffusion / speed / 2) : 0);
}
