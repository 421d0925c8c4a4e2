/** The description that Python's tifffile writes: the shape of the array, and perhaps the names of its axes. */
import type { Description } from '../stack.js';
import { type Axis, jsonObject, placeOf, planeCount, sizeOf } from './axes.js';

const NAMES: Record<string, Axis[0]> = { T: 'frame', Z: 'slice', C: 'channel', R: 'series', P: 'series' };

/** Of axes with no name, the first is taken for time, and the others for channels. */
export function describeShape(text: string, count: number): Description | undefined {
  const { shape, axes: letters } = jsonObject(text);
  if (!Array.isArray(shape) || shape.length > 16) return undefined;
  const axes: Axis[] = [];
  for (const [i, size] of shape.map(sizeOf).entries()) {
    if (planeCount(axes) >= count) break;
    const named = typeof letters === 'string' ? NAMES[letters[i]] : undefined;
    if (size > 1) axes.unshift([named ?? (axes.some(([name]) => name === 'frame') ? 'channel' : 'frame'), size]);
  }
  if (planeCount(axes) !== count) return undefined;
  return { format: 'TIFF', places: Array.from({ length: count }, (_, plane) => placeOf(plane, axes)) };
}
