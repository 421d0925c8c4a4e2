/** The pictures of one film, for a worker that does nothing else. Only the picture in hand is in memory. */
import { blobSource } from '../../browser/blob-source.js';
import { type FilmOptions, openFilm } from '../../formats/pictures/index.js';
import type { Film, Picture } from '../../frames/film.js';
import type { Source } from '../source.js';

/** A larger picture is averaged down to this, which is as much as a screen shows. */
const LONGEST_SIDE = 1600;
/** This share of the pixels is shown as black, and as white, so that a hot pixel does not dim the rest. */
const CLIPPED = 0.001;
const SAMPLED = 20_000;

/** One picture as it is shown. It covers `width` × `height` of the film's pixels. */
export interface Still {
  image: ImageBitmap;
  width: number;
  height: number;
}

let film: Film | undefined;

export async function loadFilm({ files, options }: Pick<Source, 'files'> & { options: FilmOptions }): Promise<void> {
  film = await openFilm(
    files.map(({ path, file }) => blobSource(file, path)),
    options,
  );
}

function levelsOf({ pixels }: Picture): [black: number, white: number] {
  // An odd step does not keep to a few columns.
  const step = Math.floor(pixels.length / SAMPLED) | 1;
  const sample = Float32Array.from({ length: Math.floor(pixels.length / step) }, (_, k) => pixels[k * step]);
  const sorted = sample.filter(Number.isFinite).sort();
  const margin = Math.floor(CLIPPED * sorted.length);
  return [sorted[margin], sorted[sorted.length - 1 - margin]];
}

function imageOf(picture: Picture, bin: number): ImageData {
  const { pixels, width: stride } = picture;
  const [black, white] = levelsOf(picture);
  const image = new ImageData(Math.floor(stride / bin), Math.floor(picture.height / bin));
  const { data, width, height } = image;
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      let total = 0;
      for (let j = 0; j < bin; j++) for (let i = 0; i < bin; i++) total += pixels[(y * bin + j) * stride + x * bin + i];
      data[at] = data[at + 1] = data[at + 2] = (255 * (total / (bin * bin) - black)) / (white - black || 1);
      data[at + 3] = 255;
    }
  }
  return image;
}

export async function readStill(index: number): Promise<Still> {
  for await (const picture of film?.pictures([index]) ?? []) {
    const bin = Math.ceil(Math.max(picture.width, picture.height) / LONGEST_SIDE);
    const image = imageOf(picture, bin);
    return { image: await createImageBitmap(image), width: image.width * bin, height: image.height * bin };
  }
  throw new Error('No film is loaded.');
}
