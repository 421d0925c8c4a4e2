/** Divides a table that has no frame column into frames, where the options or its ids say how. */
import { SLOT } from '../../frames/build/collector.js';
import type { Reading } from '../reading.js';
import type { Heading } from './heading.js';
import type { Assignment } from './names.js';
import { cycles } from './profile.js';

/** The table is the walk of one particle, with a row for each frame. */
function byRow(reading: Reading): (row: Float64Array) => void {
  const track = reading.walks++;
  let frame = 0;
  reading.framed = true;
  return (row) => {
    row[SLOT.frame] = frame++;
    row[SLOT.track] = track;
  };
}

/** The table lists every particle, and then every particle again. */
function byRepeat(reading: Reading): (row: Float64Array) => void {
  const seen = new Set<number>();
  return (row) => {
    if (seen.has(row[SLOT.track])) {
      seen.clear();
      row[SLOT.frame]++;
      reading.framed = true;
      reading.notes.add(
        'There is no frame column, so a frame begins wherever a track comes again; --columns frame=none makes them one.',
      );
    }
    if (row[SLOT.track] >= 0) seen.add(row[SLOT.track]);
  };
}

/** `isMember` means that the table is one of a series, whose place in it is its frame. */
export async function chooseFraming(
  { frame, track }: Assignment,
  { sample }: Heading,
  reading: Reading,
  isMember: boolean,
): Promise<void> {
  const { collector, options } = reading;
  collector.framing = undefined;
  if (frame !== undefined) return;
  if (options.axes?.[0] === 'particles') collector.framing = byRow(reading);
  else if (track !== undefined && sample && !isMember && !options.columns?.roles.frame && cycles(await sample(track))) {
    collector.framing = byRepeat(reading);
  }
}
