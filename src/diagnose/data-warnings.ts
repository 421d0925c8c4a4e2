import type { Warning } from '../base/errors.js';
import type { Frames } from '../frames/frames.js';
import type { Region } from '../frames/window/shape.js';
import { motionOf } from '../tracks/motion.js';
import { noiseLevel } from './noise-level.js';
import { sampleWarnings } from './sample-warnings.js';
import { findStuck } from './stuck-particles.js';

/**
 * The warnings about the data, for an analysis that fits nothing and leaves nothing out. `coreDistance` is the distance
 * below which particles hardly ever approach.
 */
export function dataWarnings(
  frames: Frames,
  coreDistance: number,
  { noise, regions }: { noise?: number[]; regions?: Region[] } = {},
): Warning[] {
  const stuck = findStuck(frames, coreDistance, regions);
  const counted = stuck.warning && {
    ...stuck.warning,
    message: `${stuck.warning.message} That applies only to a fit: g(r) still counts them.`,
  };
  const motion = motionOf(frames, stuck.positions);
  const noisy = noiseLevel(frames, { given: noise, scatter: stuck.scatter, ...('steps' in motion && { motion }) });
  return [...frames.warnings, ...sampleWarnings(frames), ...[noisy, counted].filter((each) => each !== undefined)];
}
