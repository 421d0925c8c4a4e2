/** Decides which column of a table plays which role, whatever the format. */
import { InputError } from '../../base/errors.js';
import { ROLES, type Role, SIZES } from '../../frames/build/collector.js';
import type { Reading } from '../reading.js';
import { quote } from '../text/cells.js';
import { chosenSize, declinesSizes } from './columns-option.js';
import { guessColumns } from './guess.js';
import type { Heading } from './heading.js';
import { type Assignment, coordinateNote, frameCandidates, parseName, recognise, unitOf } from './names.js';
import { suspectPiling } from './videos.js';

/** These roles say something of the data, but give no position anything. */
const UNLISTED: Role[] = ['noise', 'molecule'];

function listNames({ names, width }: Heading): string {
  if (!names) return `It has ${width} columns, with no names`;
  return `Its columns are ${names.slice(0, 30).map(quote).join(', ')}${width > 30 ? ', …' : ''}`;
}

function findColumn(wanted: string, heading: Heading, file: string): number {
  const names = heading.names ?? [];
  if (/^\d+$/.test(wanted) && +wanted >= 1 && +wanted <= heading.width) return +wanted - 1;
  if (names.includes(wanted)) return names.indexOf(wanted);
  const { key, unit } = parseName(wanted);
  const column = names.map(parseName).findIndex((name) => name.key === key && (!unit || name.unit === unit));
  if (column < 0) throw new InputError(`--columns: ${file} has no column ${quote(wanted)}. ${listNames(heading)}.`);
  return column;
}

function unitText({ names, units }: Heading, column: number): string {
  return parseName(names?.[column] ?? '').unit || units?.[column] || '';
}

function knownIn({ known, names = [] }: Heading): Partial<Record<Role, number[]>> {
  return known ?? recognise(names);
}

/** The roles that the names suggest, but for those in `taken`. */
function byName(heading: Heading, taken: Partial<Record<Role, unknown>>, file: string): Assignment {
  const assignment: Assignment = {};
  for (const [role, columns] of Object.entries(knownIn(heading)) as [Role, number[]][]) {
    if (role in taken) continue;
    const calibrated = columns.filter((column) => typeof unitOf(unitText(heading, column)) === 'number');
    if (columns.length > 1 && calibrated.length !== 1 && role.length === 1) {
      const numbers = columns.map((column) => column + 1);
      throw new InputError(
        `In ${file}, columns ${numbers.join(' and ')} could each be ${role}. Choose one, as in --columns ${role}=${numbers[0]}.`,
      );
    }
    assignment[role] = calibrated[0] ?? columns[0];
  }
  return assignment;
}

async function choose(heading: Heading, reading: Reading): Promise<Assignment> {
  const given = reading.options.columns;
  const { roles = {}, listed = false } = given ?? {};
  if (!heading.names && !given && heading.sample) {
    const sample: number[][] = [];
    for (let column = 0; column < heading.width; column++) sample.push(await heading.sample(column));
    return guessColumns(sample, reading);
  }
  // Beside a header that has these very names, "x,y,frame" means those columns, in whatever order they stand.
  // A list that skips columns can only mean their places.
  const known = knownIn(heading);
  const named = listed && Object.keys(roles).every((role) => role in known);
  const skips = Object.values(roles).some((place) => Number(place) > Object.keys(roles).length);
  if (named && !skips) return byName(heading, roles.z ? {} : { z: 'none' }, reading.name);
  const chosen: Assignment = {};
  for (const [role, wanted] of Object.entries(roles) as [Role, string][]) {
    if (wanted.toLowerCase() === 'none') continue;
    const column = findColumn(wanted, heading, reading.name);
    if (Object.values(chosen).includes(column)) throw new InputError(`--columns gives column ${column + 1} two roles.`);
    chosen[role] = column;
  }
  const taken = listed ? { z: 'none', ...roles } : roles;
  const found = Object.entries(listed && !named ? {} : byName(heading, taken, reading.name));
  return { ...Object.fromEntries(found.filter(([, column]) => !Object.values(chosen).includes(column))), ...chosen };
}

/** Of several columns that could be the frame, the first that divides the rows: ImageJ leaves `Frame` at 1 in a stack. */
async function chooseFrame(first: number, { names = [], sample }: Heading, reading: Reading): Promise<number> {
  const candidates = frameCandidates(names);
  if (candidates.length < 2 || !sample || candidates[0] !== first) return first;
  // A column with no numbers holds names, such as those of images, and is trusted.
  const distinct = async (column: number) => {
    const values = (await sample(column)).filter(Number.isFinite);
    return { count: new Set(values).size || Infinity, rows: values.length };
  };
  let frame = first;
  for (const column of (await distinct(first)).count > 1 ? [] : candidates.slice(1)) {
    const { count, rows } = await distinct(column);
    if (frame === first && count > 1 && count <= rows / 2) frame = column;
  }
  const others = candidates.filter((column) => column !== frame).map((column) => quote(names[column]));
  reading.notes.add(
    `The frame is ${quote(names[frame])}, and not ${others.join(' or ')}; --columns frame=NAME chooses another.`,
  );
  return frame;
}

function noCoordinates(heading: Heading, file: string): InputError {
  const kind = /^(EDGE|TRACK)_(?:X_LOCATION|DURATION|TIME)$/m.exec(heading.names?.join('\n') ?? '')?.[1];
  const remedy = kind
    ? `This is TrackMate's table of ${kind.toLowerCase()}s. Export its table of spots instead.`
    : `Say which they are, by name or number, as in --columns ${heading.width > 2 ? 'x=2,y=3,frame=1' : 'x=1,y=2'}.`;
  return new InputError(`${file} has no columns for x and y. ${listNames(heading)}. ${remedy}`);
}

/** Keeps one column of sizes: the one that was asked for, or else the radius. */
function withOneSize(assignment: Assignment, { options: { columns } }: Reading): Assignment {
  const kept = chosenSize(columns) ?? SIZES.find((role) => role in assignment && !declinesSizes(columns));
  for (const role of SIZES) if (role !== kept) delete assignment[role];
  return assignment;
}

/** Chooses the columns, and notes each choice that the names left open and the options did not make. */
async function decide(heading: Heading, reading: Reading): Promise<Assignment> {
  const assignment = withOneSize(await choose(heading, reading), reading);
  const { x, y, z, frame } = assignment;
  if (x === undefined || y === undefined) throw noCoordinates(heading, reading.name);
  const given = reading.options.columns?.roles ?? {};
  if (!heading.names || heading.known) return assignment;
  const note = !given.x && coordinateNote(heading.names, z === undefined ? [x, y] : [x, y, z]);
  if (note) reading.notes.add(note);
  if (frame !== undefined && !given.frame) assignment.frame = await chooseFrame(frame, heading, reading);
  return assignment;
}

/** Tables with one key are read alike. */
export function headingKey({ width, names, known }: Heading): string {
  return JSON.stringify([width, names, known]);
}

/** Assigns the columns, and tells `reading` their names and their unit. */
export async function assignColumns(heading: Heading, reading: Reading): Promise<Assignment> {
  reading.offerColumns(heading.width, heading.names);
  const key = headingKey(heading);
  const assignment = reading.assignments.get(key) ?? (await decide(heading, reading));
  reading.assignments.set(key, assignment);
  if (heading.cells) suspectPiling(heading, assignment, reading);
  const columns: Record<string, string> = {};
  for (const role of ROLES) {
    const column = assignment[role];
    if (column !== undefined && !UNLISTED.includes(role))
      columns[role] = heading.names?.[column] || `column ${column + 1}`;
  }
  const axes = [assignment.x, assignment.y, assignment.z];
  reading.describe(
    columns,
    axes.map((column) => unitText(heading, column ?? -1)),
  );
  const size = assignment.radius ?? assignment.diameter;
  if (size !== undefined) {
    const statedForX = unitText(heading, assignment.x ?? -1) || unitText(heading, assignment.y ?? -1);
    reading.describeSizes(columns.radius ?? columns.diameter, unitText(heading, size), statedForX);
  }
  // trackpy's error stays in pixels when the coordinates are converted.
  if (typeof reading.units[0] === 'number') delete assignment.noise;
  return assignment;
}
