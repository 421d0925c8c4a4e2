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
  { noiseGiven, stuck, aspectFitted }: { noiseGiven: boolean; stuck?: StuckParticles; aspectFitted?: boolean },
): Warning[] {
  const noise = noiseLevel(frames, noiseGiven, stuck?.scatter);
  const depth = aspectFitted ? undefined : depthScale(frames);
  return [
    partialFrames(frames),
    severalTypes(frames),
    depth,
    densityGradient(frames),
    pixelLocking(frames),
    noise,
  ].filter((warning) => !!warning);
}
