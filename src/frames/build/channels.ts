/** Files that are the colour channels of one video: each holds one type, and their frames are joined by number. */
import { InputError, type Warning } from '../../base/errors.js';
import { sum } from '../../base/numbers.js';
import type { Collector } from './collector.js';

export interface Channel {
  name: string;
  /** The indices of its collected frames. */
  frames: number[];
}

/** A channel with this many particles in a usual frame has none by chance in under one frame of 20,000. */
const NEVER_EMPTY = 10;

/** The name of each file without its folder and extension, or with as much of its path as tells it from the others. */
export function channelNames(paths: readonly string[]): string[] {
  const whole = paths.map((path) => path.normalize().split(/[\\/]/));
  const stems = paths.map((path) =>
    path
      .normalize()
      .replace(/(?<=[^\\/])\.[a-z][a-z\d]*(\.gz)?$/i, '')
      .split(/[\\/]/),
  );
  for (const parts of [stems, whole]) {
    for (let depth = 1; parts.some(({ length }) => length >= depth); depth++) {
      const names = parts.map((each) => each.slice(-depth).join('/'));
      if (new Set(names).size === names.length) return names;
    }
  }
  throw new InputError('--channels: one file is given twice. Give each channel once.');
}

interface Joined {
  label: number;
  /** How often the label has come before in its file, which may hold several videos. */
  repeat: number;
  /** By channel. */
  pieces: (number | undefined)[];
}

function joinByLabel({ frames }: Collector, channels: Channel[]): Joined[] {
  const joined = new Map<string, Joined>();
  for (const [type, channel] of channels.entries()) {
    const repeats = new Map<number, number>();
    for (const frame of channel.frames.toSorted((a, b) => frames[a].video - frames[b].video)) {
      const { label } = frames[frame];
      const repeat = repeats.get(label) ?? 0;
      repeats.set(label, repeat + 1);
      const snapshot = joined.get(`${repeat} ${label}`) ?? { label, repeat, pieces: [] };
      snapshot.pieces[type] = frame;
      joined.set(`${repeat} ${label}`, snapshot);
    }
  }
  return [...joined.values()].sort((a, b) => a.repeat - b.repeat || a.label - b.label);
}

/**
 * Gives each frame its channel's type and tracks of its own, and lists the frames that make each snapshot. A snapshot
 * that lacks a well-filled channel would show false voids, and is dropped.
 */
export function joinChannels(
  collector: Collector,
  all: Channel[],
  from: { notes: string[]; warnings: Warning[] },
): number[][] {
  const { frames } = collector;
  const channels = all.map(({ name, frames: own }) => ({
    name,
    frames: own.filter((frame) => frames[frame].count > 0),
  }));
  const empty = channels.find((channel) => channel.frames.length === 0);
  if (empty) throw new InputError(`The channel "${empty.name}" holds no positions. Leave its file out.`);
  for (const [type, channel] of channels.entries()) {
    for (const frame of channel.frames) {
      frames[frame].type = type;
      frames[frame].firstTrack += type * (collector.lastTrack + 1);
    }
  }
  const joined = joinByLabel(collector, channels);
  const needed = [...channels.keys()].filter((type) => {
    const own = channels[type].frames;
    return sum(own.map((frame) => frames[frame].count)) >= NEVER_EMPTY * own.length;
  });
  const whole = joined
    .filter(({ pieces }) => needed.every((type) => pieces[type] !== undefined))
    .map(({ pieces }) => pieces.filter((frame) => frame !== undefined));
  if (!whole.some(({ length }) => length > 1)) {
    throw new InputError(
      'The files share no frame number, so they cannot be the channels of one video. Number their frames alike.',
    );
  }
  const boxOf = (frame: number): string => JSON.stringify(frames[frame].box);
  if (whole.some((pieces) => pieces.some((frame) => boxOf(frame) !== boxOf(pieces[0]))))
    throw new InputError(
      'The files differ in their box, so they cannot be the channels of one sample. Read them apart.',
    );
  if (whole.length < joined.length) {
    const message = `${joined.length - whole.length} of ${joined.length} frames lack a channel, and were dropped. Check that the files number their frames alike.`;
    from.warnings.push({ code: 'truncated-frame', message });
  }
  const replaced = collector.typeNames.length > 1 ? ' The types within the files were not used.' : '';
  const names = channels.map(({ name }) => name);
  from.notes.push(`Each file is one type (${names.join(', ')}), and frames with one number were joined.${replaced}`);
  collector.typeNames.splice(0, Infinity, ...names);
  return whole;
}
