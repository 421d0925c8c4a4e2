/** The corrections, in the order in which they are made. To add one, write its function and list it here. */

import { unrollRing } from '../../frames/corrections/ring.js';
import type { Frames } from '../../frames/frames.js';
import { withGaps } from '../../frames/labels.js';
import type { Sample, SumCorrection } from '../../measure/sample.js';
import { withDensityInView } from '../../measure/visibility.js';
import { regionsOf } from '../sample/checks.js';
import type { LayerSettings } from '../sample/layer-options.js';
import type { SampleOptions } from '../sample/options.js';
import { cameraCorrection, type Evidence } from './camera.js';
import { givenLayer } from './layer.js';
import type { ModelCorrection } from './model-correction.js';
import { recordedFrames } from './recorded-frames.js';

/** Each returns the frames with its correction made, or as they are. `withCorrection` adds its record and its warning. */
export const OF_POSITIONS: ((frames: Frames, options: SampleOptions) => Frames)[] = [
  recordedFrames,
  (frames, { excludeRegion }) => (excludeRegion ? frames : unrollRing(frames)),
  (frames, { excludeRegion }) => withDensityInView(frames, regionsOf(frames, excludeRegion)),
  (frames, { radii, byType = false }) => (radii ? withGaps(frames, byType) : frames),
];

/** Each estimates a correction from the corrected positions, with its `record` and `warning`. Every later pass applies it to its sums, if it has `passes`. */
export const OF_SUMS: ((frames: Frames, options: SampleOptions, evidence: Evidence) => SumCorrection | undefined)[] = [
  cameraCorrection,
];

/** Each gives what the positions would show of a u(r), so that the data are compared with that. The first that applies is made. */
const OF_MODELS: ((sample: Sample, settings: LayerSettings) => ModelCorrection | undefined)[] = [givenLayer];

export function modelCorrection(sample: Sample, settings: LayerSettings): ModelCorrection | undefined {
  return OF_MODELS.flatMap((estimate) => estimate(sample, settings) ?? [])[0];
}
