/** The corrections, in the order in which they are made. To add one, write its function and list it here. */

import type { Frames } from '../../frames/frames.js';
import { withGaps } from '../../frames/labels.js';
import type { SumCorrection } from '../../measure/sample.js';
import { withDensityInView } from '../../measure/visibility.js';
import { regionsOf } from '../sample/checks.js';
import type { SampleOptions } from '../sample/options.js';
import { givenNoise } from './noise.js';
import { recordedFrames } from './recorded-frames.js';

/** Each returns the frames with its correction made, or as they are. `withCorrection` adds its record and its warning. */
export const OF_POSITIONS: ((frames: Frames, options: SampleOptions) => Frames)[] = [
  recordedFrames,
  (frames, { excludeRegion }) => withDensityInView(frames, regionsOf(frames, excludeRegion)),
  (frames, { radii, byType = false }) => (radii ? withGaps(frames, byType) : frames),
];

/** Each estimates a correction from the corrected positions, with its `record` and `warning`. Every later pass applies it to its sums. */
export const OF_SUMS: ((frames: Frames, options: SampleOptions) => SumCorrection | undefined)[] = [givenNoise];
