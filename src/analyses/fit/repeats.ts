import type { Warning } from '../../base/errors.js';
import { InputError } from '../../base/errors.js';
import { repeatedFrames } from '../../frames/build/repeats.js';
import type { Frames } from '../../frames/frames.js';
import { frameCount } from '../../frames/frames.js';
import { copySelection } from '../../frames/select.js';

export interface NamedSample {
  name: string;
  frames: Frames;
}

/** The samples without the frames that an earlier one has too, which would count twice in the error bars. */
export function withoutRepeats(samples: NamedSample[]): NamedSample[] {
  const seen = new Set<number>();
  const all = samples.map(({ name, frames }) => {
    const repeated = repeatedFrames(frames, seen);
    return { name, frames, kept: [...Array(frameCount(frames)).keys()].filter((frame) => !repeated.has(frame)) };
  });
  const copies = all.filter(({ kept }) => kept.length === 0).map(({ name }) => `"${name}"`);
  const copied = `${copies.join(' and ')} ${copies.length > 1 ? 'hold' : 'holds'} the same positions as an earlier sample`;
  const left = all.filter(({ kept }) => kept.length > 0);
  if (left.length < 2) {
    throw new InputError(
      `${copied}, which would count twice in the error bars. Give each sample once; for one, use a plain fit.`,
    );
  }
  return left.map(({ name, frames, kept }, k) => {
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
    return { name, frames: { ...(kept.length < total ? copySelection(frames, kept) : frames), warnings } };
  });
}
