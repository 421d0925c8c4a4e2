/** The library's `locate`. */
import type { Warning } from '../base/errors.js';
import { pickOptions, resolveOptions } from '../base/options.js';
import { SCHEMA_VERSION, VERSION } from '../base/version.js';
import type { ByteSource } from '../formats/input.js';
import { FILM_OPTIONS, openFilm } from '../formats/pictures/index.js';
import type { Film } from '../frames/film.js';
import type { Located } from '../locate/locate-film.js';
import { LOCATE_OPTIONS, type LocateOptions } from './options.js';
import { filmOfArrays, type PixelArray } from './pixel-arrays.js';

export type { LocateOptions };
export type LocateInput = PixelArray | readonly PixelArray[];

export interface LocateResult
  extends Located,
    Pick<Film, 'files' | 'format' | 'pixelSize' | 'pixelAspect' | 'interval'> {
  analysis: 'locate';
  schemaVersion: number;
  version: string;
}

export function isPictures(input: unknown): input is LocateInput {
  const first = Array.isArray(input) ? input[0] : input;
  return typeof first === 'object' && first !== null && ('pixels' in first || 'width' in first);
}

/** `warnings` tell how the files were chosen. */
export async function locateIn(
  from: { pictures: LocateInput } | { film: Film } | { sources: readonly ByteSource[]; warnings?: Warning[] },
  { onProgress, signal, ...given }: LocateOptions,
): Promise<LocateResult> {
  const options = resolveOptions(LOCATE_OPTIONS, given);
  const film =
    'pictures' in from
      ? filmOfArrays([from.pictures].flat())
      : 'film' in from
        ? from.film
        : await openFilm(from.sources, pickOptions(FILM_OPTIONS, given));
  try {
    const { locateFilm } = await import('../locate/locate-film.js');
    const located = await locateFilm(film, options, { onProgress, signal });
    const { files, format, pixelSize, pixelAspect, interval } = film;
    return {
      analysis: 'locate',
      schemaVersion: SCHEMA_VERSION,
      version: VERSION,
      files,
      format,
      ...(pixelSize && { pixelSize }),
      ...(pixelAspect && { pixelAspect }),
      ...(interval && { interval }),
      ...located,
      notes: [...film.notes, ...located.notes],
      warnings: [...(('warnings' in from && from.warnings) || []), ...film.warnings, ...located.warnings],
    };
  } finally {
    await film.close();
  }
}
