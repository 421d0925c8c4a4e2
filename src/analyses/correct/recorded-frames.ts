import { followView } from '../../frames/corrections/moving-view.js';
import { dropNearRepeats } from '../../frames/corrections/near-repeats.js';
import { selectCorrected } from '../../frames/corrections/overlap.js';
import type { Frames } from '../../frames/frames.js';
import type { SampleOptions } from '../sample/options.js';

type Options = Parameters<typeof selectCorrected>[1] & Pick<SampleOptions, 'keepRepeats' | 'fixedView'>;

/** What every analysis starts from: the frames that are selected, each once and in its own view. */
export function recordedFrames(frames: Frames, options: Options): Frames {
  const selected = selectCorrected(frames, options);
  const distinct = options.keepRepeats ? selected : dropNearRepeats(selected);
  return options.fixedView ? distinct : followView(distinct);
}
