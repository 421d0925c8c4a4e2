/** ImageJ's description: lines of key=value in the first page. */
import { micrometres, seconds, trustedPixelSize } from '../calibration.js';
import type { Description } from '../stack.js';
import { type Axis, placeOf, planeCount, sizeOf } from './axes.js';
import { type Directory, TAG } from './directory.js';

export type ImageJ = Map<string, string>;

export function parseImageJ(text: string): ImageJ | undefined {
  if (!text.startsWith('ImageJ=')) return undefined;
  return new Map(text.split('\n', 1000).map((line) => line.trim().split('=', 2) as [string, string]));
}

/** ImageJ stores signed values plus 32768, with a calibration that takes it away. */
export const hasSignedOffset = (keys: ImageJ): boolean =>
  Number(keys.get('c0')) === -32768 && Number(keys.get('c1')) === 1;

export async function describeImageJ(keys: ImageJ, first: Directory, count: number): Promise<Description> {
  const { file } = first.tiff;
  const unit = keys.get('unit') ?? '';
  const [x, y] = [1 / (await first.number(TAG.xResolution, 0)), 1 / (await first.number(TAG.yResolution, 0))];
  // Other programs copy the description, and write a resolution for each inch or centimetre beside it.
  const isInUnit = (await first.number(TAG.resolutionUnit, 1)) === (unit === 'cm' ? 3 : 1);
  const pixelSize = isInUnit
    ? trustedPixelSize(micrometres(x, unit), micrometres(y, keys.get('yunit') ?? unit), "ImageJ's calibration")
    : undefined;
  const interval = seconds(keys.get('finterval'), keys.get('tunit') ?? 's');
  let [channels, slices, frames] = ['channels', 'slices', 'frames'].map((key) => sizeOf(keys.get(key)));
  const notes: string[] = [];
  // Any plain stack has "slices", and setting its scale makes their spacing that of the pixels.
  const hasDepth =
    keys.has('spacing') && ![1, x].some((usual) => Math.abs(Number(keys.get('spacing')) / usual - 1) < 1e-3);
  if (frames === 1 && slices > 1 && !hasDepth) {
    [slices, frames] = [1, slices];
    if (!(interval > 0))
      notes.push(
        'ImageJ calls the pictures slices, as in any plain stack. They have no spacing in z, and were read as frames.',
      );
  }
  if (channels * slices * frames === 1) frames = count;
  const axes: Axis[] = [
    ['channel', channels],
    ['slice', slices],
    ['frame', frames],
  ];
  if (planeCount(axes) < count)
    throw file.damaged(`it holds ${count} pictures, but ImageJ's description has ${planeCount(axes)}`);
  const places = Array.from({ length: count }, (_, plane) => placeOf(plane, axes));
  if (interval > 0) for (const place of places) place.time = (place.frame ?? 0) * interval;
  return {
    format: 'ImageJ TIFF',
    places,
    pixelSize,
    timeSource: interval > 0 ? "ImageJ's frame interval" : undefined,
    notes,
  };
}
