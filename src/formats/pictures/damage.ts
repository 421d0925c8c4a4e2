/** What becomes of a file whose first pictures are whole, as after a recording that crashed. */
import type { Warning } from '../../base/errors.js';
import type { FilmSettings } from './options.js';
import { Damaged } from './picture-file.js';

/** Throws, unless the user has asked for the whole pictures. */
export function keepWholePictures(error: unknown, whole: number, { untilDamage }: FilmSettings): Warning {
  if (!(error instanceof Damaged) || whole === 0) throw error;
  const pictures = whole > 1 ? `the first ${whole} pictures` : 'the first picture';
  const { file, fault } = error;
  if (!untilDamage) throw new Damaged(file, fault, `Copy it again, or give --until-damage to read ${pictures}.`);
  return { code: 'film-cut-short', message: `${file} is damaged: ${fault}. The film ends after ${pictures}.` };
}
