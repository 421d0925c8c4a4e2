/** MTrackJ's data file: below each line `Track`, a line `Point id x y z t channel` for each position, in pixels. */
import { type Role, SLOT } from '../../frames/build/collector.js';
import type { Reading } from '../reading.js';
import { assignColumns } from '../tables/assign.js';
import type { Lines } from './lines.js';
import { numbers } from './snapshot.js';

const NAMES = ['x', 'y', 'z', 'frame', 'type', 'track'];

export async function readMtrackj(lines: Lines, reading: Reading): Promise<void> {
  const { collector } = reading;
  const assignment = await assignColumns({ width: NAMES.length, names: NAMES, units: NAMES.map(() => 'px') }, reading);
  const roles = Object.entries(assignment) as [Role, number][];
  let track = -1;
  lines.isCut = (last) => !last.startsWith('End');
  for (let line = await lines.next(); line !== undefined; line = await lines.next()) {
    const [, keyword, rest] = /^\s*(\S*)(.*)/.exec(line) ?? [];
    if (keyword === 'End') return;
    // Each cluster numbers its own tracks.
    if (keyword === 'Track') track++;
    if (keyword !== 'Point') continue;
    const [, x, y, z, frame, channel] = numbers(rest, 6, lines);
    const values = [x, y, z, frame, collector.typeIndex(String(channel)), track];
    for (const [role, column] of roles) collector.row[SLOT[role]] = values[column];
    collector.push();
  }
  const message = `${lines.name} lacks its last line, "End of MTrackJ Data File". Tracks may be missing: check that the file is complete.`;
  reading.warn({ code: 'truncated-frame', message });
}
