/** A series of tables in one file: the cells of a cell array, the sheets of a workbook, the arrays of an archive. */
import { InputError } from '../../base/errors.js';
import { SLOT } from '../../frames/build/collector.js';
import type { Reading } from '../reading.js';
import { headingKey } from './assign.js';
import { guessColumns } from './guess.js';
import type { Assignment } from './names.js';
import { GUESS_ROWS } from './profile.js';
import { addStack, type Stack } from './stack.js';
import { addTable, checkSize, sampleOf, type Table, tableOf } from './table.js';

export interface Dataset {
  /** A path, with / between its parts. */
  name: string;
  content: Table | Stack;
}

/** A table has at most so many columns, so a matrix with more has its positions in them. */
const WIDEST = 16;

/**
 * Reads each member in turn. Members with a frame column are pooled by it, since each may hold one track or one piece
 * of the field. Any other member is a frame.
 */
export async function addMembers<T>(
  members: T[],
  reading: Reading,
  add: (member: T) => Promise<Assignment>,
): Promise<void> {
  const { collector, options } = reading;
  const [frames, returns] = [collector.frames.length, collector.returns];
  let hasFrames = false;
  for (const [index, member] of members.entries()) {
    if (options.pieces === 'apart') collector.beginPart();
    collector.clearRow();
    collector.row[SLOT.frame] = index;
    hasFrames = (await add(member)).frame !== undefined || hasFrames;
  }
  if (members.length < 2 || collector.frames.length === frames) return;
  reading.framed = true;
  if (hasFrames && collector.returns > returns) {
    reading.notes.add(
      'The tables were pooled by their frame column. If each is a video of its own, add --pieces apart.',
    );
  } else if (!hasFrames && !reading.axes && !options.axes) {
    reading.notes.add("Each table was read as a frame. If each is one particle's walk, add --axes particles,frames.");
  }
}

/** Matrices have their positions along the axis whose length differs between them, or else along the long one. */
function areTransposed(shapes: number[][], { options: { axes }, notes }: Reading): boolean {
  if (axes) return axes[2] !== 'coordinates';
  const [sameRows, sameWidth] = [0, 1].map((axis) => shapes.every((shape) => shape[axis] === shapes[0][axis]));
  const [rows, width] = shapes[0];
  const transposed = sameRows && rows <= WIDEST && (!sameWidth || width > WIDEST);
  if (transposed) {
    notes.add(
      `The ${rows} rows of the matrix were read as the columns of a table; --axes frames,particles,coordinates reads them as rows.`,
    );
  }
  return transposed;
}

/** One table alone cannot show whether a column that counts its rows is the time or an id. Several together can. */
async function guessTogether(tables: Table[], reading: Reading): Promise<void> {
  const { width } = tables[0];
  const other = tables.find((table) => table.width !== width);
  if (other) {
    throw new InputError(
      `The tables of ${reading.name} have no column names, and differ in width: ${width} and ${other.width}. Save the positions apart.`,
    );
  }
  const key = headingKey({ width });
  if (reading.assignments.has(key) || width === 2) return;
  checkSize(tables[0], reading.name);
  const sample: number[][] = Array.from({ length: width + 1 }, () => []);
  for (const [member, table] of tables.entries()) {
    if (sample[0].length >= GUESS_ROWS) break;
    for (let index = 0; index < width; index++) sample[index].push(...(await sampleOf(table, index, GUESS_ROWS / 4)));
    while (sample[width].length < sample[0].length) sample[width].push(member);
  }
  reading.assignments.set(key, guessColumns(sample, reading, width));
}

/** Adds one dataset, or several as a series. */
export async function addSeries(members: Dataset[], reading: Reading, fromMatlab = false): Promise<void> {
  const shapes = members.flatMap(({ content }) =>
    'shape' in content && content.shape.length === 2 && !content.shape.includes(0) ? [content.shape] : [],
  );
  const transposed = shapes.length > 0 && areTransposed(shapes, reading);
  const oriented = members.map(({ name, content }) => ({
    where: name ? `"${name}" in ${reading.name}` : reading.name,
    content: 'shape' in content && content.shape.length === 2 ? tableOf(content, transposed) : content,
  }));
  const unnamed = oriented.flatMap(({ content }) =>
    'rows' in content && !content.names && content.rows * content.width > 0 ? content : [],
  );
  if (unnamed.length > 1 && !reading.options.columns) await guessTogether(unnamed, reading);
  await addMembers(oriented, reading, async ({ where, content }) => {
    if ('rows' in content) return content.width > 0 ? addTable(content, reading, where, members.length > 1) : {};
    reading.collector.beginPart();
    await addStack(content, reading, fromMatlab);
    return {};
  });
}
