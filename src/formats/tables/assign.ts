/** Decides which column of a table plays which role, whatever the format. */
import { InputError } from '../../base/errors.js';
import { ROLES, type Role } from '../../frames/collector.js';
import type { Reading } from '../reading.js';
import { quote } from '../text/cells.js';
import { guessColumns } from './guess.js';
import { type Assignment, parseName, recognise, unitOf } from './names.js';

export interface Heading {
  width: number;
  names?: string[];
  /** From a row of units below the names. */
  units?: string[];
  /** The columns that could fill each role, where the format has names of its own. */
  known?: Partial<Record<Role, number[]>>;
  /** The first rows as numbers, column by column. Only asked for where there are no names. */
  sample?(): Promise<ArrayLike<number>[]> | ArrayLike<number>[];
}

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
    if (reading.guessed?.width === heading.width) return reading.guessed.assignment;
    return guessColumns(await heading.sample(), reading);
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

/** Assigns the columns, and tells `reading` their names and their unit. */
export async function assignColumns(heading: Heading, reading: Reading): Promise<Assignment> {
  const assignment = await choose(heading, reading);
  if (assignment.x === undefined || assignment.y === undefined) {
    throw new InputError(
      `${reading.name} has no columns for x and y. ${listNames(heading)}. ` +
        'Say which they are, by name or number, as in --columns x=2,y=3,frame=1.',
    );
  }
  const columns: Record<string, string> = {};
  for (const role of ROLES) {
    const column = assignment[role];
    if (column !== undefined && role !== 'noise') columns[role] = heading.names?.[column] || `column ${column + 1}`;
  }
  const axes = [assignment.x, assignment.y, assignment.z ?? assignment.x];
  reading.describe(
    columns,
    axes.map((column) => unitText(heading, column)),
  );
  // trackpy's error stays in pixels when the coordinates are converted.
  if (reading.lengthUnit === 'um') delete assignment.noise;
  return assignment;
}
