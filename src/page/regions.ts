/** Regions on the picture, and the settings that they stand for. */
import { regionsOf } from '../analyses/sample/checks.js';
import { ASSESS_OPTIONS } from '../analyses/sample/options.js';
import { InputError } from '../base/errors.js';
import { resolveOptions } from '../base/options.js';
import type { Frames } from '../frames/frames.js';
import type { Region } from '../frames/window/shape.js';

/**
 * Bounds on each axis in turn, as a setting takes them, to about a ten-thousandth of the window. Where the file may be
 * in pixels they are given in pixels, so that they stay in place when the pixel size is changed.
 */
export function boundsText(bounds: readonly number[], { lengthUnit, pixelSize, window }: Frames): string {
  const inPixels = pixelSize || lengthUnit === 'px' || (lengthUnit === 'file' && !window.periodic.includes(true));
  const texts = bounds.map((bound, i) => {
    const size = pixelSize?.[i >> 1] ?? 1;
    const step = 10 ** Math.floor(Math.log10(window.size[i >> 1] / size) - 3);
    // Depths are rounded outwards, so that a region goes right through the sample.
    const round = i < 4 ? Math.round : i === 4 ? Math.floor : Math.ceil;
    return `${Number((round(bound / size / step) * step).toPrecision(12))}${inPixels ? 'px' : ''}`;
  });
  return texts.join(',');
}

/** The setting "Exclude region" with a rectangle added, which in 3D spans the whole depth. */
export function withRegion(setting: string, bounds: readonly number[], frames: Frames): string {
  const { origin, size } = frames.window;
  const depth = frames.dimension === 3 ? [origin[2], origin[2] + size[2]] : [];
  // After a polygon, a comma would make the bounds more corners.
  return [setting, boundsText([...bounds, ...depth], frames)].filter(Boolean).join(setting.includes(':') ? ';' : ',');
}

/** The regions of that setting, in the working unit. A faulty one has none: the check of the data says what is wrong. */
export function regionsIn(setting: string, frames: Frames): Region[] {
  const declared = { excludeRegion: ASSESS_OPTIONS.excludeRegion };
  try {
    return regionsOf(frames, resolveOptions(declared, { excludeRegion: setting || undefined }, frames).excludeRegion);
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}
