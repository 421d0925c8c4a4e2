/** Works out what the columns of a table with no names hold, from their values. */

import { InputError } from '../../base/errors.js';
import { median } from '../../base/numbers.js';
import type { Reading } from '../reading.js';
import type { Assignment } from './names.js';
import {
  countPairs,
  cycles,
  followsParticles,
  isLabel,
  type Profile,
  profile,
  quantile,
  sameGroups,
  spread,
  takesShortSteps,
} from './profile.js';

/**
 * Whether the column after x and y is z, or a property such as the brightness; undefined if it could be either.
 * The middle half of a uniform coordinate spans 0.56 of its middle 90%, against 0.41 for a bell-shaped property.
 */
function isDepth(third: Profile, x: Profile, y: Profile, isLast: boolean): boolean | undefined {
  const ratio = spread(third) / Math.max(spread(x), spread(y));
  const offset =
    Math.abs(quantile(third, 0.5)) / Math.max(...[x, y].map((axis) => Math.abs(quantile(axis, 0.5)) + spread(axis)));
  // A depth is of the order of the sides of the view, and begins near zero or stands last.
  if (ratio > 5 || offset > 5) return false;
  if (third.distinct < Math.min(x.distinct, y.distinct) / 4) return undefined;
  const flat = spread(third, 0.5) / spread(third) > 0.49 - 1 / Math.sqrt(third.sorted.length);
  const nearZero = quantile(third, 0) < 0.25 * spread(third);
  return ratio > 0.1 && ratio < 2.5 && flat && (nearZero || isLast) ? true : undefined;
}

/** Why no guess can be made, and the readings between which it lies. */
interface Doubt {
  reason: string;
  readings: Assignment[];
}

function guess(columns: Profile[], width: number): Assignment | Doubt {
  if (columns.length === 2) return { x: 0, y: 1 };
  const [x, y, third, ...more] = columns.filter((column) => !isLabel(column) && column.distinct > 1);
  // No view is more than about thirty times as long as it is wide.
  if (!y || y.column !== x.column + 1 || !(Math.abs(Math.log10(spread(x) / spread(y))) < 1.5))
    return { reason: 'no two columns side by side look like coordinates', readings: [{ x: 0, y: 1, frame: 2 }] };
  const flat: Assignment = { x: x.column, y: y.column };
  const deep = { ...flat, z: y.column + 1 };
  const depth = third?.column === deep.z ? isDepth(third, x, y, more.length === 0) : false;
  const labels = guessLabels(columns, x, y, width);
  const spaces = depth === undefined ? [deep, flat] : [depth ? deep : flat];
  const readings = spaces.flatMap((space) =>
    ('reason' in labels ? labels.readings : [labels]).map((each) => ({ ...space, ...each })),
  );
  if (depth === undefined) return { reason: `column ${deep.z + 1} may or may not be z`, readings };
  return 'reason' in labels ? { reason: labels.reason, readings } : readings[0];
}

function frameOr(role: 'track' | 'type', { column }: Profile): Doubt {
  return {
    reason: `column ${column + 1} may be the frame or the ${role}`,
    readings: [{ frame: column }, { [role]: column }],
  };
}

function guessLabels(columns: Profile[], x: Profile, y: Profile, width: number): Assignment | Doubt {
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
    // A long walk covers the whole field too.
    if (inOrder.length !== 1 || frames.some(repeats) || takesShortSteps(inOrder[0], x, y)) {
      const reason = `any of columns ${frames.map(({ column }) => column + 1).join(', ')} may be the frame`;
      return { reason, readings: frames.map(({ column }) => ({ frame: column })) };
    }
    frames = inOrder;
  }
  const [frame] = frames;
  if (!frame && tracks.length > 0) return frameOr('track', tracks[0]);
  if (frame && !frame.ascending && tracks.length === 0) {
    if (frame.distinct < 5) return frameOr('type', frame);
    // Times come round again in a list of walks, and so do ids in a list of snapshots.
    if (cycles(frame.values) && !takesShortSteps(undefined, x, y)) return frameOr('track', frame);
  }
  // The sample may end within the first frame.
  const constant = columns.findLast((column) => column.distinct === 1 && column.whole);
  if (frame ?? constant) assignment.frame = (frame ?? constant)?.column;
  if (tracks.length > 0) assignment.track = tracks.findLast(({ column }) => column < width)?.column ?? width;
  return assignment;
}

/** Fewer columns that walk could be the coordinates of one particle, with its brightness and size. */
const [FEWEST_WALKS, FEWEST_ALIKE] = [6, 12];

/** Refuses a table that seems to have a row for each frame: the values cannot tell two axes from three. */
function refuseWide(columns: Profile[], file: string): void {
  const first = columns.findIndex((column) => !column.ascending && !column.whole);
  const rest = columns.slice(first);
  if (first < 0 || first > 2 || rest.length < FEWEST_WALKS || rest.some((column) => column.whole)) return;
  if (columns.slice(0, first).some(({ distinct, sorted }) => distinct < sorted.length)) return;
  const spreads = rest.map((column) => spread(column));
  const alike = rest.length >= FEWEST_ALIKE && Math.max(...spreads) < 3 * Math.min(...spreads);
  // A walk's step is small beside the distance between the particles.
  const middles = rest.map((column) => quantile(column, 0.5));
  const apart = [0, 1].map((start) => {
    const others = middles.filter((_, k) => k % 2 === start);
    return Math.max(...others) - Math.min(...others);
  });
  const step = ({ values }: Profile) =>
    median(
      values
        .slice(1)
        .map((value, row) => Math.abs(value - values[row]))
        .filter(Number.isFinite),
    );
  const steps = rest.map(step);
  const walks = Math.max(...steps) < Math.min(0.05 * Math.min(...apart), 10 * Math.min(...steps));
  if (!alike && !walks) return;
  const lead = ['', 'frame,', 'frame,_,'][first];
  throw new InputError(
    `${file} has no column names, and seems to have a row for each frame and columns for each particle. Say so with ` +
      `--columns ${lead}x,y,... or --columns ${lead}x,y,z,... If each row is one position, list the columns without the dots.`,
  );
}

/** As `--columns` takes it. */
function listOf(assignment: Assignment): string {
  const roles = Array.from({ length: Math.max(...Object.values(assignment)) + 1 }, () => '_');
  for (const [role, column] of Object.entries(assignment)) roles[column] = role;
  return String(roles);
}

/** A column of the sample beyond `width` is no part of the table: it tells which member of a series a row is from. */
export function guessColumns(sample: ArrayLike<number>[], reading: Reading, width = sample.length): Assignment {
  reading.offerColumns(width);
  const own = (all: Assignment) => Object.fromEntries(Object.entries(all).filter(([, column]) => column < width));
  const profiles = sample.map(profile);
  refuseWide(profiles.slice(0, width), reading.name);
  const outcome = guess(profiles, width);
  if ('reason' in outcome) {
    const first = sample.slice(0, Math.min(width, 16)).map((column) => Number(column[0]?.toPrecision(6)));
    const series =
      width < sample.length && outcome.reason.includes(`${width + 1} `)
        ? ` (${width + 1} is the number of the table)`
        : '';
    const remedies = outcome.readings.slice(0, 4).map((each) => `--columns ${listOf(own(each))}`);
    throw new InputError(
      `${reading.name} has no column names, and ${outcome.reason}${series}. Its first row is ${first.join(', ')}. ` +
        `List the columns in order, with _ for one to skip, as in ${remedies.join(' or ')}.`,
    );
  }
  const assignment = own(outcome);
  if (width > 2) {
    const message = `The columns have no names, and were taken to be ${listOf(assignment)}. Confirm or correct that with --columns.`;
    reading.warn({ code: 'columns-guessed', message });
  }
  return assignment;
}
