import type { Warning } from '../base/errors.js';
import type { Frames } from '../frames/frames.js';
import { densityGradient } from './density-gradient.js';
import { depthScale } from './depth-scale.js';
import { partialFrames } from './partial-frames.js';
import { pixelLocking } from './pixel-locking.js';
import { severalTypes } from './several-types.js';

/** What is wrong with the sample or its imaging, as far as that shows without a fit. Nothing is excluded. */
export function sampleWarnings(frames: Frames, { aspectFitted }: { aspectFitted?: boolean } = {}): Warning[] {
  return [
    partialFrames(frames),
    severalTypes(frames),
    aspectFitted ? undefined : depthScale(frames),
    densityGradient(frames),
    pixelLocking(frames),
  ].filter((warning) => !!warning);
}
