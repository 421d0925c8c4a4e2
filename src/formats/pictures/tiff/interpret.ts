/** What the stored values of a TIFF mean. */
import { InputError } from '../../../base/errors.js';
import type { Pixels } from '../../../frames/film.js';
import { throughPalette } from '../samples.js';
import { GREY, type Raster, RGB } from '../stack.js';
import { type Directory, TAG } from './directory.js';
import { hasSignedOffset, type ImageJ } from './imagej.js';
import { FORMAT, type Page, PHOTOMETRIC } from './page.js';

function areFinite(values: Pixels): boolean {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return Number.isFinite(total);
}

/** What is done to the stored values, so that they are grey or red, green and blue, and larger where brighter. */
export async function interpretation(first: Directory, page: Page, imageJ: ImageJ | undefined) {
  const { file } = first.tiff;
  const { photometric, samples, bits, format } = page;
  const isSigned = imageJ && hasSignedOffset(imageJ) && bits === 16 && format === FORMAT.unsigned;
  const largest =
    format === FORMAT.float ? undefined : 2 ** (format === FORMAT.signed || isSigned ? bits - 1 : bits) - 1;
  // ImageJ's palette, like any of 16 bits, only sets how the values are shown.
  const map =
    photometric === PHOTOMETRIC.palette && bits <= 8 && !imageJ ? await first.numbers(TAG.colourMap) : undefined;
  if (map && map.length !== 3 * 2 ** bits) throw file.damaged('its palette has the wrong size');
  const shift = map?.some((value) => value > 255) ? 8 : 0;
  const palette = map && Uint8Array.from(map, (_, i) => map[(i % 3) * 2 ** bits + Math.floor(i / 3)] >> shift);
  const isRgb = photometric === PHOTOMETRIC.rgb || photometric === PHOTOMETRIC.yCbCr;
  const alphas = (await first.numbers(TAG.extraSamples)).filter((kind) => kind !== 0).length;
  return {
    coloured: isRgb || palette !== undefined,
    saturation: palette ? 255 : largest,
    /** Grey values that share a pixel are channels. */
    channels: isRgb ? 1 : Math.max(1, samples - alphas),
    toRaster(stored: Pixels, channel: number): Raster {
      if (format === FORMAT.float && !areFinite(stored)) {
        throw new InputError(
          `${file.name} has pixels that are NaN or infinite. Crop them away, or save it with 16 bits.`,
        );
      }
      if (palette) return throughPalette(stored, palette);
      const values = isSigned ? new Int16Array(stored.buffer, stored.byteOffset, stored.length) : stored;
      if (isSigned) for (let i = 0; i < values.length; i++) values[i] ^= 0x8000;
      if (photometric === PHOTOMETRIC.minIsWhite) {
        const white =
          largest === undefined ? 0 : values instanceof Int16Array || values instanceof Int32Array ? -1 : largest;
        for (let i = 0; i < values.length; i++) values[i] = white - values[i];
      }
      return { values, stride: samples, colours: isRgb ? RGB : channel ? [channel] : GREY };
    },
  };
}
