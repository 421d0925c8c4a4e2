import type { Given } from '../base/options.js';
import type { Control, StageEvent } from '../base/progress.js';
import { FILM_OPTIONS } from '../formats/pictures/options.js';
import { READ_OPTIONS } from '../formats/read-options.js';
import { LOCATOR_OPTIONS } from '../locate/options.js';

export const LOCATE_OPTIONS = { ...FILM_OPTIONS, ...LOCATOR_OPTIONS };

export type LocateOptions = Given<typeof LOCATE_OPTIONS> & Control<StageEvent>;

/** For files of positions and for films. */
export const DATA_OPTIONS = { ...READ_OPTIONS, ...LOCATE_OPTIONS };
