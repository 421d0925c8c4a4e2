import { InputError } from '../../base/errors.js';
import { sum } from '../../base/numbers.js';
import type { Control } from '../../base/progress.js';
import { blobSource } from '../../browser/blob-source.js';
import { isFilm } from '../../formats/pictures/index.js';
import type { Offer } from '../../formats/reading.js';
import type { Frames } from '../../frames/frames.js';
import type { LocateResult } from '../../read/locate.js';
import { type ReadOptions, readData } from '../../read/read-data.js';
import { type Fault, faultOf } from '../fault.js';
import { checkBytes, checkPositions } from '../limits.js';
import type { Source } from '../source.js';
import { filesOf, samplesIn } from './samples.js';

/** The frames, or why there are none; and either way, the columns and data sets to choose from. */
export interface Opened {
  offer: Offer;
  frames?: Frames;
  refusal?: Fault;
  /** For a film: the positions in its pixels, unless they were given. */
  located?: LocateResult;
}

interface Job {
  source: Source;
  options: ReadOptions;
  located?: LocateResult;
  samples?: boolean;
}

/** Of several samples, the first that can be read is shown. A table of them is known without the setting. */
export async function open({ source, options, samples, located }: Job, control: Control): Promise<Opened> {
  try {
    const { rows, table } = await samplesIn(source);
    if (table && !samples)
      throw new InputError(`${table} is a table of samples. To fit them, switch on --samples.`, { flag: '--samples' });
    if (!samples) return await openOne({ source, options, located }, control);
    const tried: Opened[] = [];
    for (const row of rows) {
      const attempt = async (): Promise<Opened> =>
        openOne(
          { source: { ...source, files: filesOf(source, row) }, options: { ...options, ...row.reading } },
          control,
        );
      const opened = await attempt().catch((error): Opened => ({ offer: {}, refusal: faultOf(error) }));
      if (opened.frames) return opened;
      tried.push(opened);
    }
    return tried[0];
  } catch (error) {
    return { offer: {}, refusal: faultOf(error) };
  }
}

async function openOne({ source: { files, warnings }, options, located }: Job, control: Control): Promise<Opened> {
  const opened: Opened = { offer: {} };
  const what = files.length > 1 ? `this set of ${files.length} files` : files[0].path;
  const onCount = (count: number): void => checkPositions(count, what);
  const onLocated = (found: LocateResult): void => {
    onCount(found.positions.x.length);
    if (!located) opened.located = found;
  };
  try {
    const sources = files.map(({ path, file }) => blobSource(file, path));
    // A film is streamed, so only its positions take memory.
    if (!located && !(await isFilm(sources))) checkBytes(sum(files.map(({ file }) => file.size)), what);
    const oversight = { offer: opened.offer, onCount, located };
    opened.frames = await readData(sources, { ...options, ...control, onLocated }, warnings, oversight);
  } catch (error) {
    opened.refusal = faultOf(error);
  }
  return opened;
}
