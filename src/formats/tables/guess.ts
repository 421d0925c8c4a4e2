/** Works out what the columns of a table with no names hold, from their values. */

import { InputError } from '../../base/errors.js';
import { median } from '../../base/numbers.js';
import type { Reading } from '../reading.js';
import type { Assignment } from './names.js';

/** The most rows that a guess needs. */
export const GUESS_ROWS = 20_000;

interface Profile {
  column: number;
  values: number[];
  sorted: Float64Array;
  distinct: number;
  whole: boolean;
  ascending: boolean;
}

function profile(cells: ArrayLike<number>, column: number): Profile {
  const values = Array.from(cells);
  const finite = values.filter(Number.isFinite);
  return {
    column,
    values,
    sorted: Float64Array.from(finite).sort(),
    distinct: new Set(finite).size,
    whole: finite.every(Number.isInteger),
    ascending: finite.every((value, row) => row === 0 || value >= finite[row - 1]),
  };
}

function quantile({ sorted }: Profile, share: number): number {
  return sorted[Math.round(share * (sorted.length - 1))];
}

function spread(column: Profile, share = 0.9): number {
  return quantile(column, 0.5 + share / 2) - quantile(column, 0.5 - share / 2);
}

/** A count, or a time: whole numbers, or values that rise in steps that several rows share. */
function isLabel({ whole, ascending, distinct, sorted }: Profile): boolean {
  return whole || (ascending && distinct <= sorted.length / 2);
}

/** Whether rows with one value of `label` stay close together, as those of a track do and those of a frame do not. */
function followsParticles(label: Profile, x: Profile, y: Profile): boolean {
  const latest = new Map<number, number>();
  const steps: number[] = [];
  for (const [row, value] of label.values.entries()) {
    const before = latest.get(value);
    if (before !== undefined) {
      const step = Math.hypot(
        (x.values[row] - x.values[before]) / spread(x),
        (y.values[row] - y.values[before]) / spread(y),
      );
      if (step >= 0) steps.push(step);
    }
    latest.set(value, row);
  }
  // Rows listed cell by cell, or as a camera scans, also take short steps; but they cover the whole field.
  const first = [...label.values.keys()].filter((row) => label.values[row] === label.values[0]);
  const covered = [x, y].map(
    (axis) =>
      spread(
        profile(
          first.map((row) => axis.values[row]),
          0,
        ),
      ) / spread(axis),
  );
  return median(steps) < 0.1 && Math.min(...covered) < 0.6;
}

/** How many different pairs of values two columns hold. */
function countPairs(a: Profile, b: Profile): number {
  return new Set(a.values.map((value, row) => `${value} ${b.values[row]}`)).size;
}

/** Whether two labels split the rows into the same groups. */
function sameGroups(a: Profile, b: Profile): boolean {
  return a.distinct === b.distinct && countPairs(a, b) === a.distinct;
}

/**
 * Whether the column after x and y is z, or a property such as the brightness; undefined if it could be either.
 * The middle half of a uniform coordinate spans 0.56 of its middle 90%, against 0.41 for a bell-shaped property.
 */
function isDepth(third: Profile, x: Profile, y: Profile, isLast: boolean): boolean | undefined {
  const ratio = spread(third) / Math.max(spread(x), spread(y));
  const offset =
    Math.abs(quantile(third, 0.5)) / Math.max(...[x, y].map((axis) => Math.abs(quantile(axis, 0.5)) + spread(axis)));
  if (ratio > 5 || offset > 5) return false;
  if (third.distinct < Math.min(x.distinct, y.distinct) / 4) return undefined;
  const flat = spread(third, 0.5) / spread(third) > 0.49 - 1 / Math.sqrt(third.sorted.length);
  const nearZero = quantile(third, 0) < 0.25 * spread(third);
  return ratio > 0.1 && ratio < 2.5 && flat && (nearZero || isLast) ? true : undefined;
}

/** The assignment, or else why there is none. */
function guess(columns: Profile[]): Assignment | string {
  if (columns.length === 2) return { x: 0, y: 1 };
  const [x, y, third, ...more] = columns.filter((column) => !isLabel(column) && column.distinct > 1);
  if (!y || y.column !== x.column + 1 || !(Math.abs(Math.log10(spread(x) / spread(y))) < 1.5))
    return 'no two columns side by side look like coordinates';
  const assignment: Assignment = { x: x.column, y: y.column };
  if (third?.column === y.column + 1) {
    const depth = isDepth(third, x, y, more.length === 0);
    if (depth === undefined) return `column ${third.column + 1} may or may not be z`;
    if (depth) assignment.z = third.column;
  }
  const labels = guessLabels(columns, x, y);
  return typeof labels === 'string' ? labels : { ...assignment, ...labels };
}

function guessLabels(columns: Profile[], x: Profile, y: Profile): Assignment | string {
  const assignment: Assignment = {};
  // A label that seldom repeats counts the rows, or is a brightness.
  const labels = columns.filter(
    (column) => isLabel(column) && column.distinct > 1 && column.distinct <= 0.75 * column.sorted.length,
  );
  const tracks = labels.filter((label) => followsParticles(label, x, y));
  let frames = labels.filter((label) => !tracks.includes(label));
  frames = frames.filter((label, rank) => rank === 0 || !sameGroups(label, frames[0]));
  if (frames.length > 1) {
    // With independent snapshots nothing follows a particle, and only the order of the rows tells the two apart.
    const inOrder = frames.filter((label) => label.ascending);
    const repeats = (label: Profile) => label !== inOrder[0] && countPairs(label, inOrder[0]) < label.values.length;
    if (inOrder.length !== 1 || frames.some(repeats))
      return `any of columns ${frames.map(({ column }) => column + 1).join(', ')} may be the frame`;
    frames = inOrder;
  }
  const [frame] = frames;
  if (!frame && tracks.length > 0) return `column ${tracks[0].column + 1} may be the frame or the track`;
  if (frame && !frame.ascending && tracks.length === 0 && frame.distinct < 5) {
    return `column ${frame.column + 1} may be the frame or the type`;
  }
  // The sample may end within the first frame.
  const constant = columns.findLast((column) => column.distinct === 1 && column.whole);
  if (frame ?? constant) assignment.frame = (frame ?? constant)?.column;
  if (tracks.length > 0) assignment.track = tracks.at(-1)?.column;
  return assignment;
}

export function guessColumns(sample: ArrayLike<number>[], reading: Reading): Assignment {
  const assignment = guess(sample.map(profile));
  if (typeof assignment === 'string') {
    const first = sample.slice(0, 16).map((column) => Number(column[0]?.toPrecision(6)));
    throw new InputError(
      `${reading.name} has no column names, and ${assignment}. Its first row is ${first.join(', ')}. ` +
        'List the columns in order, with _ for one to skip, as in --columns x,y,_,frame.',
    );
  }
  const roles = Array.from({ length: Math.max(...Object.values(assignment)) + 1 }, () => '_');
  for (const [role, column] of Object.entries(assignment)) roles[column] = role;
  if (sample.length > 2) {
    const message = `The columns have no names, and were taken to be ${roles}. Confirm or correct that with --columns.`;
    reading.warn({ code: 'columns-guessed', message });
    // The other files of a series are read alike.
    reading.guessed = { width: sample.length, assignment };
  }
  return assignment;
}
