/** Tables and arrays, as binary formats hold them. */
import { InputError } from '../../base/errors.js';
import { addColumns, numberOf, type Values } from '../../frames/build/add-columns.js';
import { isSize, MAX_POSITIONS, type Role, SLOT } from '../../frames/build/collector.js';
import { checkColumnCount } from '../limits.js';
import type { Reading } from '../reading.js';
import { quote } from '../text/cells.js';
import { assignColumns } from './assign.js';
import { chooseFraming } from './framing.js';
import { type Assignment, unitColumn, unitOf } from './names.js';
import { GUESS_ROWS } from './profile.js';
import { videoColumns } from './videos.js';
import { addWide, findWide } from './wide.js';

export interface Table {
  rows: number;
  width: number;
  names?: string[];
  column(index: number): Values | Promise<Values>;
}

export interface NdArray {
  shape: number[];
  /** The values along one axis. `from` holds the indices of the first. */
  along(axis: number, from: number[]): Values;
}

/** Thrown for the values of a column that exists, but cannot be read. The message says what it holds. */
export class Unreadable extends InputError {}

/** Keeps such values in their place, so that a table cannot lose a column unnoticed. */
export function unreadable(shape: number[], holds: string): NdArray {
  return {
    shape,
    along() {
      throw new Unreadable(holds);
    },
  };
}

/** A matrix with its positions in rows or, if `transposed`, in columns. */
export function tableOf(matrix: NdArray, transposed: boolean): Table {
  const [rows, width] = matrix.shape;
  if (transposed) return { rows: width, width: rows, column: (index) => matrix.along(1, [index, 0]) };
  return { rows, width, column: (index) => matrix.along(0, [0, index]) };
}

/** The first rows of a column as numbers, with NaN for all else. */
export async function sampleOf(table: Table, index: number, rows = GUESS_ROWS): Promise<number[]> {
  const values = await readable(table, index);
  return Array.from({ length: Math.min(table.rows, rows) }, (_, row) =>
    values instanceof Unreadable ? Number.NaN : (numberOf(values[row]) ?? Number.NaN),
  );
}

async function cellsOf(table: Table, index: number): Promise<string[]> {
  const values = await readable(table, index);
  return values instanceof Unreadable
    ? []
    : Array.from({ length: Math.min(table.rows, GUESS_ROWS) }, (_, row) => String(values[row]));
}

/** The values of the columns that name the videos. */
async function videosOf(table: Table, columns: number[], reading: Reading): Promise<Values[]> {
  const videos: Values[] = [];
  for (const index of columns) {
    const values = await readable(table, index);
    if (!(values instanceof Unreadable)) videos.push(values);
    else {
      const message =
        `The column ${quote(table.names?.[index] ?? '')} of ${reading.name} holds ${values.message}, and was not read. ` +
        'If it tells several videos apart, their frames are now piled up: save it as numbers, or save the table as CSV.';
      reading.warn({ code: 'column-skipped', message });
    }
  }
  return videos;
}

async function readable(table: Table, index: number): Promise<Values | Unreadable> {
  try {
    return await table.column(index);
  } catch (error) {
    if (error instanceof Unreadable) return error;
    throw error;
  }
}

/** The unit of every column, where one of them holds it. */
async function unitsOf(table: Table, reading: Reading, where: string): Promise<string[] | undefined> {
  const index = unitColumn(table.names);
  if (index < 0 || reading.options.fileUnit) return undefined;
  const values = await readable(table, index);
  if (values instanceof Unreadable) {
    const message = `The column of units in ${reading.name} holds ${values.message}, and was not read. Give --file-unit.`;
    reading.warn({ code: 'column-skipped', message });
    return undefined;
  }
  const texts = [...new Set(Array.from(values))].map((text) => String(text ?? '')).filter(Boolean);
  if (new Set(texts.map(unitOf).filter(Boolean)).size > 1) {
    throw new InputError(
      `The rows of ${where} differ in their unit. Convert them to one, or name it with --file-unit.`,
    );
  }
  return new Array(table.width).fill(texts.find(unitOf) ?? texts[0] ?? '');
}

/** Adds the rows of a table whose columns have their roles. `where` names it in messages. */
export async function addAssigned(
  table: Table,
  assignment: Assignment,
  reading: Reading,
  where: string,
  videos: Values[] = [],
): Promise<void> {
  const columns: Partial<Record<Role, Values>> = {};
  for (const [role, index] of Object.entries(assignment) as [Role, number][]) {
    if (role === 'video') continue;
    const values = await readable(table, index);
    // Sizes that are left out here count as missing.
    if ((isSize(role) || role === 'molecule') && (values instanceof Unreadable || values.length !== table.rows))
      continue;
    if (values instanceof Unreadable) {
      const cause = `The column ${quote(table.names?.[index] ?? role)} of ${reading.name} holds ${values.message}`;
      const remedy = 'Save it as numbers, as with astype(float) in Python, or save the table as CSV.';
      if (SLOT[role] <= SLOT.frame) throw new InputError(`${cause}, which are not read. ${remedy}`);
      reading.warn({ code: 'column-skipped', message: `${cause}, so it does not give the ${role}. ${remedy}` });
      delete reading.columns?.[role];
    } else if (values.length === table.rows) columns[role] = values;
    else throw new InputError(`${where} is damaged: its columns differ in length. Save it again.`);
  }
  addColumns(reading.collector, columns, reading.skipped, (row) => `row ${row + 1} of ${where}`, videos);
}

export function checkSize({ rows, width }: Pick<Table, 'rows' | 'width'>, where: string): void {
  checkColumnCount(width, where);
  if (rows > MAX_POSITIONS) throw new InputError(`${where} claims ${rows} rows; the limit is ${MAX_POSITIONS}.`);
}

/** Adds a table, and returns the roles of its columns. `isMember` means that it is one of a series. */
export async function addTable(
  table: Table,
  reading: Reading,
  where = reading.name,
  isMember = false,
): Promise<Assignment> {
  checkSize(table, where);
  if (table.rows === 0) return {};
  const heading = {
    ...table,
    units: await unitsOf(table, reading, where),
    sample: (index: number) => sampleOf(table, index),
    cells: (index: number) => cellsOf(table, index),
  };
  const wide = await findWide(heading, reading);
  if (wide) return addWide(wide, heading, reading, where);
  const assignment = await assignColumns(heading, reading);
  await chooseFraming(assignment, heading, reading, isMember);
  const videos = await videosOf(table, await videoColumns(heading, assignment, reading), reading);
  await addAssigned(table, assignment, reading, where, videos);
  return assignment;
}
