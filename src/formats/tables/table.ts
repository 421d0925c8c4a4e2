/** Tables and arrays, as binary formats hold them. */
import { InputError } from '../../base/errors.js';
import { addColumns, numberOf, type Values } from '../../frames/add-columns.js';
import { MAX_FRAMES, MAX_POSITIONS, type Role, SLOT } from '../../frames/collector.js';
import { checkColumnCount } from '../limits.js';
import type { Reading } from '../reading.js';
import { assignColumns } from './assign.js';
import { GUESS_ROWS } from './guess.js';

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

/** Positions in rows; or in columns, where there are few rows and many columns. */
export function tableOf(matrix: NdArray): Table {
  const [rows, width] = matrix.shape;
  if (rows <= 16 && width > 16) return { rows: width, width: rows, column: (index) => matrix.along(1, [index, 0]) };
  return { rows, width, column: (index) => matrix.along(0, [0, index]) };
}

/** `where` names the table in messages. */
export async function addTable(table: Table, reading: Reading, where = reading.name): Promise<void> {
  checkColumnCount(table.width, where);
  if (table.rows > MAX_POSITIONS)
    throw new InputError(`${where} claims ${table.rows} rows; the limit is ${MAX_POSITIONS}.`);
  if (table.rows === 0) return;
  const sample = async () => {
    const columns: number[][] = [];
    for (let index = 0; index < table.width; index++) {
      const values = await table.column(index);
      columns.push(
        Array.from({ length: Math.min(table.rows, GUESS_ROWS) }, (_, row) => numberOf(values[row]) ?? Number.NaN),
      );
    }
    return columns;
  };
  const columns: Partial<Record<Role, Values>> = {};
  for (const [role, index] of Object.entries(await assignColumns({ ...table, sample }, reading))) {
    const values = await table.column(index);
    if (values.length !== table.rows)
      throw new InputError(`${where} is damaged: its columns differ in length. Save it again.`);
    columns[role as Role] = values;
  }
  addColumns(reading.collector, columns, reading.skipped, (row) => `row ${row + 1} of ${where}`);
}

/** The diagonal of the rectangle that holds the positions along one axis of a stack. */
function reachAlong(stack: NdArray, axis: number): number {
  const spans = [0, 1].map((k) => {
    const values = Float64Array.from(stack.along(axis, [0, 0, k]), Number)
      .filter(Number.isFinite)
      .sort();
    return values[values.length - 1] - values[0];
  });
  return Math.hypot(...spans);
}

/** Which axes of a stack count the frames, the particles and the coordinates. */
function axesOf(stack: NdArray, reading: Reading, fromMatlab: boolean): number[] {
  const [, second, third] = stack.shape;
  const isSpace = (size: number) => size === 2 || size === 3;
  // One particle in the course of time wanders less far than the particles of one frame lie apart.
  if (isSpace(third) && (second > 3 || !fromMatlab)) {
    return second > 3 && reachAlong(stack, 1) < 0.5 * reachAlong(stack, 0) ? [1, 0, 2] : [0, 1, 2];
  }
  if (fromMatlab && isSpace(second)) return [2, 0, 1];
  if (reading.options.columns && third > 1) return [0, 1, 2];
  throw new InputError(
    `${reading.name} holds an array of ${stack.shape.join(' × ')}, not frames × particles × 2 or 3 coordinates. ` +
      'Save it in that shape, or list what the last axis holds, as in --columns x,y,_,_.',
  );
}

/** Adds an array with three axes: frames, particles and coordinates. */
export async function addStack(stack: NdArray, reading: Reading, fromMatlab: boolean): Promise<void> {
  if (stack.shape.includes(0)) return;
  const axes = axesOf(stack, reading, fromMatlab);
  const [frames, rows, width] = axes.map((axis) => stack.shape[axis]);
  if (frames > MAX_FRAMES) throw new InputError(`${reading.name} claims ${frames} frames; the limit is ${MAX_FRAMES}.`);
  const meanings = [0, 1, 2].map((axis) => ['frames', 'particles', 'coordinates'][axes.indexOf(axis)]);
  reading.notes.add(`The array of ${stack.shape.join(' × ')} was read as ${meanings.join(' × ')}.`);
  reading.framed = true;
  const names = reading.options.columns?.listed || width > 3 ? undefined : [...'xyz'].slice(0, width);
  for (let frame = 0; frame < frames; frame++) {
    const column = (index: number) =>
      stack.along(
        axes[1],
        [0, 1, 2].map((axis) => [frame, 0, index][axes.indexOf(axis)]),
      );
    reading.collector.row[SLOT.frame] = frame;
    await addTable({ rows, width, names, column }, reading, `frame ${frame} of ${reading.name}`);
  }
}
