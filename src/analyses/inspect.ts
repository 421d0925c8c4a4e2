import type { Warning } from '../base/errors.js';
import { InputError } from '../base/errors.js';
import { type Given, resolveOptions } from '../base/options.js';
import type { Control } from '../base/progress.js';
import { VERSION } from '../base/version.js';
import type { WarningCode } from '../base/warnings.js';
import { noiseLevel } from '../diagnose/noise-level.js';
import { sampleWarnings } from '../diagnose/sample-warnings.js';
import type { Frames } from '../frames/frames.js';
import { selectFrames } from '../frames/select.js';
import { motionOf } from '../tracks/motion.js';
import { fit } from './fit/fit.js';
import { type Analysis, type Exclusions, type PotentialResult, SCHEMA_VERSION, summarise } from './result.js';
import { regionsOf } from './sample/checks.js';
import { ASSESS_OPTIONS } from './sample/options.js';

const { excludeRegion, type, frameRange, excludeFrames, threads } = ASSESS_OPTIONS;

export const INSPECT_OPTIONS = { excludeRegion, type, frameRange, excludeFrames, threads };

export type InspectOptions = Given<typeof INSPECT_OPTIONS> & Control;

export interface InspectResult extends Analysis {
  analysis: 'inspect';
  /** What a fit would leave out, where the data are enough for one. */
  exclusions?: Exclusions;
  /** What the tracks show of the motion and the camera, or why they show nothing. */
  camera?: PotentialResult['camera'];
}

/**
 * What the frames hold, and what is wrong with them. Anisotropy, drift and correlation show only against a potential,
 * so a spline is fitted and set aside. Data too scarce for that get a `few-data` warning, not an error.
 */
export async function inspect(frames: Frames, options: InspectOptions = {}): Promise<InspectResult> {
  const { onProgress: _, signal, ...given } = options;
  const settings = resolveOptions(INSPECT_OPTIONS, given, frames);
  const selected = selectFrames(frames, settings);
  // A fault in an option is refused here, so that any later refusal is about the data.
  regionsOf(selected, settings.excludeRegion);
  const common = {
    analysis: 'inspect',
    schemaVersion: SCHEMA_VERSION,
    version: VERSION,
    data: summarise(selected),
  } as const;
  try {
    const { warnings, exclusions, camera } = await fit(frames, options);
    signal?.throwIfAborted();
    // Frames piled into one look like an ideal gas, which says nothing of the particles.
    const piled = warnings.some(({ code }) => code === 'piled-frames');
    const aboutTheFit: WarningCode[] = [
      'attraction-near-contact',
      'short-cutoff',
      ...(piled ? ['no-interaction' as const] : []),
    ];
    return { ...common, exclusions, camera, warnings: warnings.filter(({ code }) => !aboutTheFit.includes(code)) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const refusal: Warning = { code: 'few-data', message: `These data cannot be fitted. ${error.message}` };
    const camera = motionOf(selected);
    const noisy = noiseLevel(selected, 'steps' in camera ? { motion: camera } : {}) ?? [];
    return { ...common, camera, warnings: [selected.warnings, sampleWarnings(selected), noisy, refusal].flat() };
  }
}
