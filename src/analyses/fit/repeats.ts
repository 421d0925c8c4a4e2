import type { Warning } from '../../base/errors.js';
import { InputError } from '../../base/errors.js';
import { repeatedFrames } from '../../frames/build/repeats.js';
import { frameCount } from '../../frames/frames.js';
import { copySelection } from '../../frames/select.js';
import type { NamedSample } from './samples.js';

/** The samples without the frames that an earlier one has too, which would count twice in the error bars. */
export function withoutRepeats(samples: NamedSample[], fewest = 2): NamedSample[] {
  const seen = new Set<number>();
  const all = samples.map(({ frames, ...rest }) => {
    const repeated = repeatedFrames(frames, seen);
    return { ...rest, frames, kept: [...Array(frameCount(frames)).keys()].filter((frame) => !repeated.has(frame)) };
  });
  const copies = all.filter(({ kept }) => kept.length === 0).map(({ name }) => `"${name}"`);
  const copied = `${copies.join(' and ')} ${copies.length > 1 ? 'hold' : 'holds'} the same positions as an earlier sample`;
  const left = all.filter(({ kept }) => kept.length > 0);
  if (left.length < fewest) {
    throw new InputError(
      `${copied}, which would count twice in the error bars. Give each sample once; for one, use a plain fit.`,
    );
  }
  return left.map(({ frames, kept, ...rest }, k) => {
    const total = frameCount(frames);
    const messages = [
      ...(kept.length < total
        ? [`${total - kept.length} of ${total} frames repeat an earlier sample's positions exactly, and were left out.`]
        : []),
      ...(k === 0 && copies.length > 0 ? [`${copied}. They were counted once.`] : []),
    ];
    const warnings = [
      ...frames.warnings,
      ...messages.map((message): Warning => ({ code: 'repeated-frames', message })),
    ];
    return { ...rest, frames: { ...(kept.length < total ? copySelection(frames, kept) : frames), warnings } };
  });
}
