/** One grey value for each pixel of a picture in colour. */
import { InputError, type Warning } from '../../base/errors.js';
import type { Pixels } from '../../frames/film.js';
import { like } from './samples.js';
import { type Raster, RGB } from './stack.js';

export const COLOURS = ['red', 'green', 'blue'];

/** Above this correlation of their pixels, two colours are copies of one grey picture. */
const TINTED = 0.99;
/** Below this correlation of their means over blocks, in which noise averages out, two colours show different things. */
const ALIKE = 0.5;
const BLOCK = 4;

export interface ColourChoice {
  /** The colours to average: 0 is red. */
  colours: number[];
  note?: string;
  warning?: Warning;
}

/** The mean of the chosen colours. */
export function toGrey({ values, stride, colours }: Raster, chosen: readonly number[]): Pixels {
  if (stride === 1) return values;
  const offsets = colours.length === 1 ? colours : chosen.map((colour) => colours[colour]);
  const count = values.length / stride;
  if (offsets.length === 1) {
    const grey = like(values, count);
    for (let i = 0, at = offsets[0]; i < count; i++, at += stride) grey[i] = values[at];
    return grey;
  }
  const grey = new Float32Array(count);
  for (let i = 0; i < count; i++) {
    let total = 0;
    for (let k = 0; k < offsets.length; k++) total += values[i * stride + offsets[k]];
    grey[i] = total / offsets.length;
  }
  return grey;
}

/** Adds the covariances of the colours' means over blocks of `side`² pixels to a 3 × 3 table. Large pictures are sampled. */
function addCovariances(table: Float64Array, { values, stride, colours }: Raster, width: number, side: number): void {
  const height = values.length / stride / width;
  const step = side * Math.ceil(Math.sqrt((width * height) / 2 ** 18));
  const [origin, block, sums, products] = [3, 3, 3, 9].map((size) => new Float64Array(size));
  let count = 0;
  for (let y = 0; y + side <= height; y += step) {
    for (let x = 0; x + side <= width; x += step, count++) {
      for (let c = 0; c < 3; c++) {
        let total = 0;
        for (let j = y; j < y + side; j++)
          for (let i = x; i < x + side; i++) total += values[(j * width + i) * stride + colours[c]];
        if (count === 0) origin[c] = total;
        block[c] = total - origin[c];
        sums[c] += block[c];
      }
      for (let a = 0; a < 3; a++) for (let b = 0; b < 3; b++) products[3 * a + b] += block[a] * block[b];
    }
  }
  for (let k = 0; k < 9 && count > 0; k++) table[k] += products[k] - (sums[k % 3] * sums[Math.floor(k / 3)]) / count;
}

/** Chooses the colours from a few of the film's pictures. */
export async function chooseColours(rasters: AsyncIterable<Raster>, width: number): Promise<ColourChoice> {
  const [pixels, blocks] = [new Float64Array(9), new Float64Array(9)];
  for await (const raster of rasters) {
    if (raster.colours.length < 3) continue;
    addCovariances(pixels, raster, width, 1);
    addCovariances(blocks, raster, width, BLOCK);
  }
  if (pixels.every((value) => value === pixels[0])) return { colours: [1] };
  const varying = RGB.filter((c) => pixels[4 * c] > 0);
  const strongest = varying.reduce((a, b) => (pixels[4 * b] > pixels[4 * a] ? b : a), varying[0] ?? 1);
  const correlated = (table: Float64Array, least: number) =>
    varying.every((c) => table[3 * strongest + c] >= least * Math.sqrt(table[4 * strongest] * table[4 * c]));
  if (correlated(pixels, TINTED)) {
    const note = `The colours hold one picture, which was read from the ${COLOURS[strongest]}; --channel chooses another.`;
    return { colours: [strongest], note };
  }
  const averaged = `The mean of ${varying
    .map((c) => COLOURS[c])
    .join(', ')
    .replace(/, (?=\w+$)/, ' and ')} was read`;
  if (correlated(blocks, ALIKE)) return { colours: varying, note: `${averaged}; --channel chooses one.` };
  const message = `The colours of the film show different things. ${averaged}, which mixes them. Choose one, as with --channel ${COLOURS[strongest]}.`;
  return { colours: varying, warning: { code: 'colours-differ', message } };
}

/** The colours that `--channel` names. */
export function namedColours(channel: string, film: string): ColourChoice {
  const name = channel.toLowerCase();
  if (name === 'grey' || name === 'gray') return { colours: RGB, note: 'The mean of red, green and blue was read.' };
  const colour = COLOURS.findIndex((each, i) => name === each || name === String(i + 1));
  if (colour < 0) throw new InputError(`For ${film}, --channel is red, green, blue or grey; not "${channel}".`);
  return { colours: [colour], note: `The ${COLOURS[colour]} was read.` };
}
