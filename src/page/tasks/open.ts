import type { Control } from '../../../search/progress.js';
import { sum } from '../../base/numbers.js';
import { blobSource } from '../../browser/blob-source.js';
import { type ReadOptions, readSources } from '../../formats/read-sources.js';
import type { Offer } from '../../formats/reading.js';
import type { Frames } from '../../frames/frames.js';
import { type Fault, faultOf } from '../fault.js';
import { checkBytes, checkPositions } from '../limits.js';
import type { Source } from '../source.js';

/** The frames, or why there are none; and either way, the columns and data sets to choose from. */
export interface Opened {
  offer: Offer;
  frames?: Frames;
  refusal?: Fault;
}

export async function open(
  { source: { files, warnings }, options }: { source: Source; options: ReadOptions },
  control: Control,
): Promise<Opened> {
  const offer: Offer = {};
  const what = files.length > 1 ? `this set of ${files.length} files` : files[0].path;
  try {
    checkBytes(sum(files.map(({ file }) => file.size)), what);
    const sources = files.map(({ path, file }) => blobSource(file, path));
    const onCount = (count: number): void => checkPositions(count, what);
    return { offer, frames: await readSources(sources, { ...options, ...control }, warnings, { offer, onCount }) };
  } catch (error) {
    return { offer, refusal: faultOf(error) };
  }
}
