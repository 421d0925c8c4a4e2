/** Pictures in memory, as a film. */
import { InputError } from '../base/errors.js';
import type { Film, Pixels } from '../frames/film.js';

/** One grey value for each pixel, row after row from the top. */
export interface PixelArray {
  width: number;
  height: number;
  pixels: ArrayLike<number>;
}

const SHAPE = 'Give each picture as { width, height, pixels }, with one grey value for each pixel.';
const KEPT = [Uint8Array, Uint16Array, Int16Array, Uint32Array, Int32Array, Float32Array];

const pixelsOf = (values: ArrayLike<number>): Pixels =>
  KEPT.some((type) => values instanceof type) ? (values as Pixels) : Float32Array.from(values);

export function filmOfArrays(all: readonly PixelArray[]): Film {
  const [{ width, height, pixels: first }] = all;
  for (const [index, picture] of all.entries()) {
    if (![width, height].every(Number.isInteger) || picture?.pixels?.length !== picture?.width * picture?.height)
      throw new InputError(`Picture ${index} does not have width × height pixels. ${SHAPE}`);
    if (picture.width !== width || picture.height !== height)
      throw new InputError(`Picture ${index} differs in size from the first. Give only the pictures of one film.`);
  }
  const isBytes = first instanceof Uint8Array || first instanceof Uint8ClampedArray;
  return {
    files: [],
    format: 'arrays',
    width,
    height,
    count: all.length,
    saturation: isBytes ? 255 : first instanceof Uint16Array ? 65535 : undefined,
    lossy: false,
    notes: [],
    warnings: [],
    async *pictures(indices = [...all.keys()]) {
      for (const index of indices) yield { width, height, pixels: pixelsOf(all[index].pixels), index };
    },
    close: async () => undefined,
  };
}
