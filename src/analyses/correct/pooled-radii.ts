import { selectCorrected } from '../../frames/corrections/overlap.js';
import type { Frames } from '../../frames/frames.js';
import { withGaps } from '../../frames/labels.js';
import type { FitSettings } from '../fit/options.js';

/**
 * The radii of all the samples together, and their mean for all or for each type. Against its own mean, each sample
 * would have the same u shifted in r. Undefined if one has no radii, which its own fit refuses.
 */
export function pooledRadii(
  all: Frames[],
  settings: FitSettings,
): { radii: Float32Array; means: number[] } | undefined {
  if (!settings.radii) return undefined;
  const selected = all.map((frames) => selectCorrected(frames, settings));
  if (!selected.every(({ radii }) => radii)) return undefined;
  const count = selected.reduce((sum, { radii = [] }) => sum + radii.length, 0);
  const [radii, types] = [new Float32Array(count), new Uint16Array(count)];
  let at = 0;
  for (const { radii: own = [], types: kinds = [] } of selected) {
    radii.set(own, at);
    types.set(kinds, at);
    at += own.length;
  }
  const { gaps } = withGaps({ ...selected[0], radii, types }, settings.byType ?? false);
  return gaps && { radii, means: gaps.means };
}
