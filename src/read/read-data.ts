/** Frames from files of positions, or from a film. */
import { InputError, type Warning } from '../base/errors.js';
import { definedOptions, flagOf, type Given, pickOptions, resolveOptions } from '../base/options.js';
import type { ByteSource } from '../formats/input.js';
import { isFilm } from '../formats/pictures/index.js';
import { READ_OPTIONS } from '../formats/read-options.js';
import { type ReadOptions as PositionOptions, readSources } from '../formats/read-sources.js';
import { FRAME_OPTIONS } from '../frames/build/build.js';
import type { Frames } from '../frames/frames.js';
import type { LocateResult } from './locate.js';
import { DATA_OPTIONS, LOCATE_OPTIONS } from './options.js';

export type ReadOptions = PositionOptions &
  Given<typeof LOCATE_OPTIONS> & {
    /** Is given the positions of a film once they are located, so that they can be kept. */
    onLocated?: (located: LocateResult) => void;
  };

/** A film that was `located` before, under the same options, is not located again. */
export async function readData(
  sources: readonly ByteSource[],
  { onProgress, signal, onLocated, threads, ...given }: ReadOptions = {},
  warnings: Warning[] = [],
  oversight?: Parameters<typeof readSources>[3] & { located?: LocateResult },
): Promise<Frames> {
  const set = definedOptions(given);
  const names = Object.keys(set);
  // The window may be in pixels, whose size is not yet known.
  resolveOptions(DATA_OPTIONS, { ...given, window: undefined }, { lengthUnit: 'um' });
  if (!oversight?.located && !(await isFilm(sources))) {
    const stray = names.find((name) => Object.hasOwn(LOCATE_OPTIONS, name));
    if (stray) throw new InputError(`${flagOf(stray)} is for films, and ${sources[0].name} is not one. Leave it out.`);
    return readSources(sources, { ...pickOptions(READ_OPTIONS, given), onProgress, signal }, warnings, oversight);
  }
  const isForTables = (name: string) => Object.hasOwn(READ_OPTIONS, name) && !Object.hasOwn(FRAME_OPTIONS, name);
  const stray = names.find((name) => isForTables(name) && Reflect.get(set, name) !== 'auto');
  if (stray)
    throw new InputError(`${flagOf(stray)} is for files of positions, and ${sources[0].name} is a film. Leave it out.`);
  const [{ locateIn }, { framesFromLocated }] = await Promise.all([
    import('./locate.js'),
    import('./located-frames.js'),
  ]);
  const located =
    oversight?.located ??
    (await locateIn({ sources, warnings }, { ...pickOptions(LOCATE_OPTIONS, given), threads, onProgress, signal }));
  onLocated?.(located);
  const frames = framesFromLocated(located, pickOptions(FRAME_OPTIONS, given));
  if (frames.source && names.length > 0) frames.source.options = set;
  return frames;
}
