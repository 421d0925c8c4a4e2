import type { Warning } from '../errors.js';
import type { Frames } from '../frames/frames.js';
import { densityGradient } from './density-gradient.js';
import { noiseLevel } from './noise-level.js';
import { pixelLocking } from './pixel-locking.js';
import { severalTypes } from './several-types.js';

/** What is wrong with the sample or its imaging, as far as that shows without a fit. Nothing is excluded. */
export function sampleWarnings(frames: Frames, { noiseGiven }: { noiseGiven: boolean }): Warning[] {
  const warnings = [severalTypes(frames), densityGradient(frames), pixelLocking(frames), noiseLevel(frames, noiseGiven)];
  return warnings.filter((warning) => warning !== undefined);
}
