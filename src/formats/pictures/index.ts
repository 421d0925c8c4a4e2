/** Films and pictures, in any format of docs/films.md. The decoders are loaded when a film is opened. */
import type { Given } from '../../base/options.js';
import type { Film } from '../../frames/film.js';
import type { ByteSource } from '../input.js';
import { kindOf } from './kinds.js';
import type { FILM_OPTIONS } from './options.js';

export { FILM_OPTIONS } from './options.js';
export type FilmOptions = Given<typeof FILM_OPTIONS>;

/** Whether the first file holds pictures. It uses up none of the source, and so a pipe is never a film. */
export async function isFilm([first]: readonly ByteSource[]): Promise<boolean> {
  try {
    const file = await first?.randomAccess?.();
    return file !== undefined && kindOf(await file.read(0, Math.min(file.size, 256))) !== undefined;
  } catch {
    // The reader of positions meets the same fault, and explains it.
    return false;
  } finally {
    await first?.close?.();
  }
}

/** One film from the files in turn. Close it after use. */
export async function openFilm(sources: readonly ByteSource[], options: FilmOptions = {}): Promise<Film> {
  return (await import('./open-film.js')).openFilm(sources, options);
}
