import type { Warning } from '../base/errors.js';
import { isPictures, type LocateInput, type LocateOptions, type LocateResult, locateIn } from '../read/locate.js';
import { sourcesOf } from './read-frames.js';

/** Locates the particles in a film, a folder of pictures, or arrays of pixels. See docs/films.md. */
export async function locate(
  film: string | readonly string[] | LocateInput,
  options: LocateOptions = {},
): Promise<LocateResult> {
  if (isPictures(film)) return locateIn({ pictures: film }, options);
  const warnings: Warning[] = [];
  return locateIn({ sources: await sourcesOf(film, warnings), warnings }, options);
}
