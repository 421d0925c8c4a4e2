/** From a film to positions: learn how the particles look, check the locator, and run it on every picture. */

import { InputError, type Warning } from '../base/errors.js';
import { sum } from '../base/numbers.js';
import type { Control, StageEvent } from '../base/progress.js';
import type { Film, Picture } from '../frames/film.js';
import type { LocatedPositions, LocatorSummary } from '../frames/locator.js';
import { locateEveryPicture } from './every-picture.js';
import { learn, noParticles } from './learn.js';
import { COLUMNS, Locator } from './locator.js';
import type { LocatorOptions } from './options.js';
import { paceOf } from './pace.js';
import { FEWEST_PICTURES, findPattern } from './pattern.js';
import { summarise } from './summary.js';
import { survey } from './survey.js';
import { choicesOf, warningsOf } from './warnings.js';

export interface Located {
  positions: LocatedPositions;
  locator: LocatorSummary;
  /** The time of each picture in seconds, where the film has times. */
  times?: number[];
  /** What was chosen, in words. */
  notes: string[];
  warnings: Warning[];
}

const SMALLEST_SIDE = 16;
/** WebAssembly has 4 GB, and locating needs 16 bytes for each pixel. */
const MAX_PIXELS = 2 ** 27;
/** The pictures that are held for learning, at most, and their pixels. */
const SAMPLE = { pictures: 16, pixels: 2 ** 25 };

function checkSize(name: string, { width, height }: Film): void {
  const has = `The pictures of ${name} have ${width} × ${height} pixels`;
  if (Math.min(width, height) < SMALLEST_SIDE)
    throw new InputError(`${has}. Locating needs at least ${SMALLEST_SIDE} along each side. Use a wider view.`);
  if (width * height > MAX_PIXELS)
    throw new InputError(`${has}, which is too many. Crop or bin them.`, { code: 'too-large' });
}

async function sampleOf(film: Film): Promise<Picture[]> {
  const fitting = Math.floor(SAMPLE.pixels / (film.width * film.height));
  const count = Math.min(film.count, SAMPLE.pictures, Math.max(1, fitting));
  const indices = Array.from({ length: count }, (_, k) => Math.floor(((k + 0.5) * film.count) / count));
  const pictures: Picture[] = [];
  for await (const picture of film.pictures(indices)) pictures.push(picture);
  return pictures;
}

function joined(rows: Float32Array[]): LocatedPositions {
  const count = sum(rows.map(({ length }) => length)) / COLUMNS.length;
  const [x, y, uncertainty, size, brightness] = COLUMNS.slice(0, 5).map(() => new Float32Array(count));
  const [frame, kind] = [new Uint32Array(count), new Uint8Array(count)];
  for (let index = 0, i = 0; index < rows.length; index++) {
    const values = rows[index];
    for (let at = 0; at < values.length; i++) {
      frame[i] = index;
      x[i] = values[at++];
      y[i] = values[at++];
      uncertainty[i] = values[at++];
      size[i] = values[at++];
      brightness[i] = values[at++];
      kind[i] = values[at++];
    }
  }
  return { frame, x, y, uncertainty, size, brightness, kind };
}

export async function locateFilm(film: Film, options: LocatorOptions, control: Control<StageEvent>): Promise<Located> {
  const name = film.files.length > 1 ? `the film that starts with ${film.files[0]}` : (film.files[0] ?? 'the pictures');
  const pace = paceOf(control);
  checkSize(name, film);
  await pace('Reading the film', 0);
  const sample = await sampleOf(film);
  const locator = new Locator(await learn(name, sample, options, pace));
  const wantsPattern = options.background !== 'smooth' && sample.length >= FEWEST_PICTURES;
  const pattern = wantsPattern ? findPattern(locator, sample) : undefined;
  if (pattern) locator.setPattern(pattern);

  const surveyed = await survey(film, locator, sample, pace);
  if (!surveyed) throw noParticles(name);
  sample.length = 0;
  const { rows, times } = await locateEveryPicture(film, locator, surveyed.rows, options.threads, pace);
  const positions = joined(rows);
  if (positions.x.length === 0) throw noParticles(name);
  const blank = rows.filter(({ length }) => length === 0).length;
  const summary = summarise(film, locator.model, positions, { blank, ...surveyed.measured });
  return {
    positions,
    locator: summary,
    ...(times.every((time) => time !== undefined) && { times }),
    notes: choicesOf(summary),
    warnings: warningsOf(summary, film, locator.model, positions),
  };
}
