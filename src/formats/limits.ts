/** Limits on what a file may hold or claim, far above real data. Those on positions and frames are the collector's. */
import { InputError } from '../base/errors.js';
import { MAX_FRAMES, MAX_POSITIONS } from '../frames/build/collector.js';

export const MAX_LINE_BYTES = 2 ** 20;
export const MAX_COLUMNS = 4096;

/** A binary file is held in memory, as is each array unpacked from it. */
export const MAX_BINARY_BYTES = 2 ** 31 - 1;

/** Text is streamed, so only time limits it. */
export const MAX_TEXT_BYTES = 2 ** 36;

/** Positions compress by 2 to 30 times. The ratio is tested only beyond `SMALL_BYTES` of output. */
const MAX_EXPANSION = 200;
const SMALL_BYTES = 2 ** 25;

/** The most bytes that this many compressed bytes may unpack to. */
export function unpackedLimit(packed: number, ceiling = MAX_BINARY_BYTES): number {
  return Math.min(ceiling, Math.max(SMALL_BYTES, MAX_EXPANSION * packed));
}

export function tooLargeUnpacked(name: string, limit: number): InputError {
  const megabytes = Math.round(limit / 2 ** 20);
  return new InputError(
    `${name} unpacks to more than ${megabytes} MB, the limit for a file of its size. If it is sound, save it uncompressed.`,
  );
}

/** Refuses a file by the counts that it declares, before any position is read. */
export function checkCounts(frames: number, positions: number, name: string): void {
  if (frames > MAX_FRAMES)
    throw new InputError(`${name} claims ${frames} frames; the limit is ${MAX_FRAMES}. Save fewer.`);
  if (positions > MAX_POSITIONS)
    throw new InputError(`${name} claims ${positions} positions; the limit is ${MAX_POSITIONS}. Save fewer frames.`);
}

export function checkColumnCount(count: number, where: string): void {
  if (count > MAX_COLUMNS) {
    throw new InputError(`${where} has ${count} columns; the limit is ${MAX_COLUMNS}. Give one row for each position.`);
  }
}
