import type { Correction } from '../../base/correction.js';
import type { Warning } from '../../base/errors.js';
import type { Frames } from '../frames.js';

/** The frames, with a record for the result's `corrections` and perhaps a warning. */
export function withCorrection(frames: Frames, record: Correction, warning?: Warning): Frames {
  return {
    ...frames,
    corrections: [...(frames.corrections ?? []), record],
    warnings: [...frames.warnings, ...(warning ? [warning] : [])],
  };
}
