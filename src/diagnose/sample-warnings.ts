import type { Warning } from '../base/errors.js';
import type { Frames } from '../frames/frames.js';
import { densityGradient } from './density-gradient.js';
import { depthScale } from './depth-scale.js';
import { noiseLevel } from './noise-level.js';
import { partialFrames } from './partial-frames.js';
import { pixelLocking } from './pixel-locking.js';
import { severalTypes } from './several-types.js';
import type { StuckParticles } from './stuck-particles.js';

/**
 * What is wrong with the sample or its imaging, as far as that shows without a fit. Nothing is excluded.
 * `stuck` is what `findStuck` found: stuck particles show the localisation error even where tracks cannot.
 */
export function sampleWarnings(
  frames: Frames,
  { noise, stuck, aspectFitted }: { noise?: number[]; stuck?: StuckParticles; aspectFitted?: boolean } = {},
): Warning[] {
  return [
    partialFrames(frames),
    severalTypes(frames),
    aspectFitted ? undefined : depthScale(frames),
    densityGradient(frames),
    pixelLocking(frames),
    noiseLevel(frames, noise, stuck?.scatter),
  ].filter((warning) => !!warning);
}
