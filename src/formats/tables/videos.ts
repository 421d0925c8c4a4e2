/** The columns that tell the videos of one table apart. */
import type { Warning } from '../../base/errors.js';
import { groupBy } from '../../base/group-by.js';
import { VIDEO_COLUMNS } from '../../frames/build/collector.js';
import { arePiled, overlapWithin } from '../../frames/build/exclusion.js';
import { mayBePiled } from '../../frames/build/grouping.js';
import type { Frames } from '../../frames/frames.js';
import type { Reading } from '../reading.js';
import type { Heading } from './heading.js';
import { type Assignment, videoCandidates } from './names.js';

/** A video has at least so many rows. */
const FEWEST_ROWS = 2;

/** The columns whose values together name a row's video: the one that was chosen, or those with the usual names. */
export async function videoColumns(heading: Heading, assignment: Assignment, reading: Reading): Promise<number[]> {
  const { names = [], sample } = heading;
  const columns = assignment.video === undefined ? [] : [assignment.video];
  for (const column of reading.options.columns?.roles.video || !sample ? [] : videoCandidates(names)) {
    if (Object.values(assignment).includes(column) || columns.length === VIDEO_COLUMNS) continue;
    // A column named "position" may as well hold a coordinate, and one named "sample" may count the rows.
    const numbers = (await sample?.(column))?.filter(Number.isFinite) ?? [];
    if (numbers.every(Number.isInteger) && FEWEST_ROWS * new Set(numbers).size <= numbers.length) columns.push(column);
  }
  if (columns.length > 0) {
    const { videos } = reading.collector;
    videos.columns = columns.map((column) => names[column] || `column ${column + 1}`);
    videos.chosen = assignment.video !== undefined;
  }
  return columns;
}

/** The first column, of any name, whose values divide the first rows into videos that were piled onto each other. */
async function pilingColumn({ width, cells, sample }: Heading, assignment: Assignment): Promise<number | undefined> {
  if (!cells || !sample || width === Object.keys(assignment).length) return undefined;
  const { x, y, z, frame } = assignment;
  const axes = await Promise.all([x, y, z].flatMap((column) => (column === undefined ? [] : sample(column))));
  const labels = frame === undefined ? [] : await cells(frame);
  const rows = [...axes[0].keys()].filter((row) => axes.every((values) => Number.isFinite(values[row])));
  const frames = [...groupBy(rows, (row) => labels[row]).values()];
  const pointOf = (row: number) => axes.map((axis) => axis[row]);
  if (!overlapWithin(frames.map((own) => [own.map(pointOf)]))) return undefined;
  for (let column = 0; column < width; column++) {
    if (Object.values(assignment).includes(column)) continue;
    const values = await cells(column);
    if (FEWEST_ROWS * new Set(values).size > values.length) continue;
    const snapshots = frames.map((own) =>
      [...groupBy(own, (row) => values[row]).values()].map((group) => group.map(pointOf)),
    );
    if (arePiled(snapshots)) return column;
  }
  return undefined;
}

async function pilingWarning(heading: Heading, assignment: Assignment): Promise<Warning | undefined> {
  const column = await pilingColumn(heading, assignment);
  if (column === undefined) return undefined;
  const name = heading.names?.[column];
  const role = assignment.frame === undefined ? 'frame' : 'video';
  const remedy = heading.names
    ? `Add --columns ${role}=${column + 1}.`
    : `List the columns with --columns, and call that one ${role}.`;
  const message =
    `Particles overlap freely where they differ in column ${column + 1}${name ? `, "${name}"` : ''}, and keep apart where they do not. ` +
    `These look like several ${role}s piled onto each other, which hides the interaction. ${remedy}`;
  return { code: 'piled-frames', message };
}

/** Keeps the first table, in case its other columns must explain why particles overlap. */
export function suspectPiling(heading: Heading, assignment: Assignment, reading: Reading): void {
  if (!reading.options.columns?.roles.video) reading.findPiling ??= () => pilingWarning(heading, assignment);
}

/** Where particles overlap freely, and a column explains that, says so in place of any vaguer warning. */
export async function notePiledVideos(frames: Frames, { findPiling }: Reading): Promise<void> {
  const warning = findPiling && mayBePiled(frames) && (await findPiling());
  if (warning) frames.warnings = [...frames.warnings.filter(({ code }) => code !== warning.code), warning];
}
