/** The options for faults of the recording, and their checks. */
import { InputError } from '../../base/errors.js';
import { axisLengths, length, number, type Resolved, toggle } from '../../base/options.js';
import { lengthText, type Units } from '../../base/units.js';
import type { Recording } from '../../simulate/recording.js';

export const RECORDING_OPTIONS = {
  drift: { ...axisLengths('how far the sample drifts in a frame', { min: -Infinity }), placeholder: 'dx,dy[,dz]' },
  subtractDrift: toggle('subtract that drift from the positions, so that the view moves'),
  repeats: number('the share of frames that copy the previous one, with a little noise', { min: 0, max: 0.9 }),
  separation: length("the locator's limit: of two spots closer than this, one is dropped"),
  section: length('record in 2D a slab of this depth, from a sample in 3D'),
};

type Options = Resolved<typeof RECORDING_OPTIONS>;

/** The noise of a repeated frame, in mean spacings. */
const COMPRESSION_NOISE = 1e-3;

/** The dimension and the field of view of the sample behind a section. */
export function behindSection({
  section,
  dimension,
  fieldOfView,
}: Options & { dimension?: number; fieldOfView?: number[] }) {
  if (!section) return {};
  if (dimension === 2) throw new InputError('--section is cut from a sample in 3D. Leave out --dimension 2.');
  return { dimension: 3, ...(fieldOfView?.length === 2 && { fieldOfView: [...fieldOfView, section] }) };
}

/** The drift along each axis of the sample. */
export function driftOf({ drift, section }: Options, dimension: number): number[] | undefined {
  if (!drift || drift.length === dimension) return drift;
  if (section && drift.length === 2) return [...drift, 0];
  throw new InputError(
    `--drift takes one length for each of the ${dimension} axes, as in 0.05,0${dimension === 3 ? ',0' : ''}.`,
  );
}

/** Undefined if there is no such fault. */
export function recordingOf(
  settings: Options & { dimension: number; density: number; frames: number },
): Recording | undefined {
  const { section, separation, repeats: share, subtractDrift, dimension, density, frames } = settings;
  const drift = driftOf(settings, dimension);
  if (subtractDrift && !drift) throw new InputError('--subtract-drift needs a drift to subtract. Add --drift dx,dy.');
  if (!(section || separation || share || subtractDrift)) return undefined;
  return {
    section,
    separation,
    ...(share && { repeats: { share, noise: COMPRESSION_NOISE * density ** (-1 / dimension) } }),
    ...(subtractDrift && drift && { subtracted: { drift, frames } }),
  };
}

/** `view` has the sides of what the camera sees. */
export function checkRecording({ section, separation }: Recording, view: number[], units: Units): void {
  if (section && section > view[2] * (1 + 1e-9))
    throw new InputError(
      `--section is deeper than the view, which is ${lengthText(view[2], units)} deep. Give a thinner one, or more --particles.`,
    );
  if (separation && separation > Math.min(...view.slice(0, section ? 2 : 3)) / 2)
    throw new InputError('--separation is more than half as wide as the view. Check its unit.');
}
