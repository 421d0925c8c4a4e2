import { InputError, type Warning } from '../base/errors.js';
import { sum } from '../base/numbers.js';
import { definedOptions, type Given, pickOptions, resolveOptions } from '../base/options.js';
import type { Control, StageEvent } from '../base/progress.js';
import { buildFrames, FRAME_OPTIONS } from '../frames/build/build.js';
import { type Channel, channelNames } from '../frames/build/channels.js';
import { MAX_TYPES } from '../frames/build/collector.js';
import type { Frames } from '../frames/frames.js';
import { type ByteSource, EmptyFile, Input } from './input.js';
import { READ_OPTIONS } from './read-options.js';
import { readInput } from './readers.js';
import { type Offer, Reading } from './reading.js';
import { notePiledVideos } from './tables/videos.js';

export type ReadOptions = Given<typeof READ_OPTIONS> & Control<StageEvent>;

/** How a caller follows the reading more closely than its progress. */
interface Oversight {
  /** Is filled in as the files are read, so that it holds the choices even after an error. */
  offer?: Offer;
  /** Hears now and then, and at the end, how many positions there are so far. It may throw to end the reading. */
  onCount?(positions: number): void;
}

const BYTES_BETWEEN_COUNTS = 2 ** 20;

function checkChannels({ channels, pieces }: Reading['options'], files: number): void {
  if (channels !== true) return;
  if (files < 2 || files > MAX_TYPES)
    throw new InputError(`--channels takes one file for each type, from 2 to ${MAX_TYPES}, not ${files}.`);
  if (pieces === 'apart') throw new InputError('--channels joins frames with one number. Leave out --pieces apart.');
}

/** The files as channels, if the options make them so. `starts` holds the first collected frame of each. */
function channelsOf(
  files: readonly ByteSource[],
  starts: number[],
  { options, collector }: Reading,
): Channel[] | undefined {
  const areUntyped = files.length > 1 && files.length <= MAX_TYPES && collector.typeNames.length === 0;
  if (options.channels === 'auto' ? !areUntyped || options.pieces : !options.channels) return undefined;
  const indices = [...collector.frames.keys()];
  const names = channelNames(files.map(({ name }) => name));
  return names.map((name, file) => ({ name, frames: indices.slice(starts[file], starts[file + 1]) }));
}

/** Reads positions from files in turn, in any format of docs/formats.md. `warnings` tell how the files were chosen. */
export async function readSources(
  files: readonly ByteSource[],
  options: ReadOptions = {},
  warnings: Warning[] = [],
  { offer, onCount }: Oversight = {},
): Promise<Frames> {
  const { onProgress, signal, ...given } = options;
  const reading = new Reading(resolveOptions(READ_OPTIONS, given, { lengthUnit: 'file' }), offer);
  checkChannels(reading.options, files.length);
  const total = files.reduce((sum, { size }) => sum + size, 0);
  const formats = new Set<string>();
  const empty: string[] = [];
  const starts: number[] = [];
  const count = () => onCount?.(sum(reading.collector.frames.map((frame) => frame.count)));
  let [done, counted] = [0, 0];
  const onRead = (bytes: number) => {
    signal?.throwIfAborted();
    done += bytes;
    if (done - counted > BYTES_BETWEEN_COUNTS) {
      counted = done;
      count();
    }
    onProgress?.({ type: 'stage', stage: 'Reading the positions', fraction: total ? Math.min(1, done / total) : 0 });
  };
  for (const file of files) {
    const input = new Input(file, onRead);
    reading.name = input.name;
    starts.push(reading.collector.frames.length);
    reading.collector.beginPart();
    reading.collector.clearRow();
    try {
      await input.open();
      await readInput(input, reading);
      formats.add(input.gzipped ? `${reading.format}, gzipped` : reading.format);
    } catch (error) {
      if (!(error instanceof EmptyFile) || files.length === 1) throw error;
      empty.push(input.name);
    } finally {
      await input.close();
    }
  }
  count();
  if (empty.length > 0) {
    const message = `${empty.length} of ${files.length} files hold no rows, and were skipped. The first is ${empty[0]}.`;
    reading.warn({ code: 'files-skipped', message });
  }
  const { collector, columns, axes, units, sizes } = reading;
  if (!reading.framed && !columns?.frame)
    reading.notes.add(
      `There is no frame column, so ${files.length > 1 ? 'each' : 'the'} file is one frame; --columns frame=NAME names one.`,
    );
  const pieces = reading.options.pieces ?? (reading.walks > 0 ? 'join' : undefined);
  const channels = channelsOf(files, starts, reading);
  const provenance = {
    files: files.map(({ name }) => name),
    format: [...formats].join('; '),
    columns,
    notes: [...reading.notes],
    dialect: [...reading.dialect],
    axes,
    units,
    sizes,
    pieces,
    channels,
    starts,
    zIsGuessed: !reading.framed && !reading.options.columns?.roles.z,
    givenUnit: reading.options.fileUnit && typeof units[0] === 'number' ? units[0] : undefined,
    unframed: !reading.framed,
    warnings: [...warnings, ...reading.warnings, ...reading.skipped.warnings],
  };
  const frames = buildFrames(collector, provenance, pickOptions(FRAME_OPTIONS, given));
  await notePiledVideos(frames, reading);
  const set = definedOptions(given);
  if (frames.source && Object.keys(set).length > 0) frames.source.options = set;
  return frames;
}
