/** Tables of text: trackpy, TrackMate, ImageJ, Mosaic, spreadsheets, and plain columns of numbers. */

import { InputError, type Warning } from '../../base/errors.js';
import { naturalOrder } from '../../base/natural-order.js';
import { isMissing } from '../../frames/build/add-columns.js';
import { type Role, SLOT, SPARE_SLOT } from '../../frames/build/collector.js';
import type { Reading } from '../reading.js';
import { assignColumns } from '../tables/assign.js';
import { chooseFraming } from '../tables/framing.js';
import type { Heading } from '../tables/heading.js';
import { type Assignment, unitColumn, unitOf } from '../tables/names.js';
import { GUESS_ROWS } from '../tables/profile.js';
import { videoColumns } from '../tables/videos.js';
import { addWide, findWide, namesPositions, type Particles } from '../tables/wide.js';
import { COMMENT, isNumeric, parseNumber, splitCells, stopsEarly } from './cells.js';
import { SEPARATORS } from './dialect.js';
import { type Layout, markedLine, readLayout } from './layout.js';
import type { Lines } from './lines.js';
import { type Field, RowScanner } from './scanner.js';
import { settleDecimal, withoutFalseHeader } from './settle-layout.js';
import { readWideRows } from './wide-rows.js';

/** The programs that the names of columns give away. */
const WRITERS: [RegExp, string][] = [
  [/^POSITION_X$/, 'TrackMate'],
  [/^Collection$/, 'Imaris'],
  [/^NPscore$/i, 'Mosaic'],
  [/^ecc$/i, 'trackpy'],
  [/^Slice$/i, 'ImageJ'],
];

const SUMMARY = /^(totals?|sum|mean|average|sd|min|max|count)\b/i;

/** Gives the first rows of a column. The lines are split once, when a column is first asked for. */
async function sampler(lines: Lines, layout: Layout): Promise<Required<Pick<Heading, 'sample' | 'cells'>>> {
  const { separator, decimal, width } = layout;
  const kept = await lines.keep(GUESS_ROWS, 2 ** 22);
  let rows: string[][] | undefined;
  const cells = async (column: number) => {
    rows ??= kept()
      .filter((line) => !COMMENT.test(line) || markedLine(line, layout) === 'row')
      .map((line) => splitCells(line, separator))
      .filter((row) => row.length >= width && row.some(Boolean));
    return rows.map((row) => row[column]);
  };
  return {
    cells,
    sample: async (column) => (await cells(column)).map((cell) => parseNumber(cell, decimal) ?? Number.NaN),
  };
}

/** Where a column gives the unit: that of the first rows, and a field that holds the other rows to it. */
function unitField(
  { names, rows }: Layout,
  lines: Lines,
  reading: Reading,
): { unit: string; field: Field } | undefined {
  const column = unitColumn(names);
  const texts = rows.map((cells) => cells[column] ?? '');
  const unit = texts.find(unitOf) ?? texts.find(Boolean);
  if (!unit || reading.options.fileUnit) return undefined;
  const lookUp = (text: string) => {
    if ((unitOf(text) ?? unitOf(unit)) === unitOf(unit)) return 0;
    throw new InputError(
      `The rows of ${lines.name} differ in their unit: ${unit} and ${text}. Convert them to one, or name it with --file-unit.`,
    );
  };
  return { unit, field: { name: 'Unit', column, slot: SPARE_SLOT, optional: true, lookUp } };
}

/** Numbers names as they come, such as those of image files in place of frame numbers. */
function numbering(names: Map<string, number>): (name: string) => number {
  return (name) => {
    if (isMissing(name)) return Number.NaN;
    if (!names.has(name)) names.set(name, names.size);
    return names.get(name) as number;
  };
}

function fieldsOf(assignment: Assignment, layout: Layout, reading: Reading, frameNames: Map<string, number>): Field[] {
  const typeOf = (name: string) => {
    const value = parseNumber(name, layout.decimal);
    return reading.collector.typeIndex(Number.isFinite(value) ? String(value) : name);
  };
  const roles = (Object.entries(assignment) as [Role, number][]).filter(([role]) => role !== 'video');
  const fields = roles.map(([role, column]) => {
    const field: Field = { name: role, column, slot: SLOT[role], optional: SLOT[role] > SLOT.frame };
    const cells = layout.rows.map((row) => row[column] ?? '').filter((cell) => !isMissing(cell));
    const holdsNames = cells.length > 0 && !cells.some(isNumeric);
    if (role === 'type') field.lookUp = typeOf;
    if (role === 'frame' && holdsNames) field.lookUp = numbering(frameNames);
    if ((role === 'track' || role === 'molecule') && holdsNames) field.lookUp = numbering(new Map());
    return field;
  });
  // ImageJ's Summarize adds rows that only their label tells from particles. A missing z leaves them out.
  const column = layout.names?.indexOf('Label') ?? -1;
  if (column >= 0 && assignment.z === undefined && !Object.values(assignment).includes(column)) {
    const lookUp = (label: string) => (/^(Mean|SD|Min|Max)$/.test(label) ? Number.NaN : 0);
    fields.push({ name: 'Label', column, slot: SLOT.z, optional: true, lookUp });
  }
  return fields;
}

function commentedRows(file: string): Warning {
  const message = `Rows of ${file} that begin with #, % or // were skipped as comments. If they are positions, remove that mark.`;
  return { code: 'rows-skipped', message };
}

/** Recognises the lines among the rows that are none: blanks, comments, rules, the header again, remarks and totals. */
function asides(layout: Layout, { x = 0, y = 0, z, frame }: Assignment, reading: Reading, onSkip: () => void) {
  const { names, separator } = layout;
  return (cells: string[], line: string): boolean => {
    if (COMMENT.test(line)) {
      const kind = markedLine(line, layout);
      if (kind === 'row')
        reading.notes.add(`Lines that begin with ${line.trim()[0]} but have the shape of a row were read as rows.`);
      // Before a coordinate or the frame, the mark can only be meant to take the row out.
      if (kind === 'commented row' && ![x, y, z, frame].includes(0)) reading.warn(commentedRows(reading.name));
      return kind !== 'row';
    }
    if (/^[\s\p{Cc}=+|_`:-]*$/u.test(cells.join(''))) return true;
    if (names && cells[x] === names[x] && cells[y] === names[y]) {
      reading.collector.markJoin();
      if (frame !== undefined) return true;
      reading.collector.beginPart();
      reading.framed = true;
      reading.notes.add('The header is repeated, and each one begins a frame.');
      return true;
    }
    const isRemark =
      !cells.some(isNumeric) && (cells.filter(Boolean).length < 2 || !/\d/.test(line) || separator === ' ');
    if (!isRemark && !SUMMARY.test(cells.find(Boolean) ?? '')) return false;
    onSkip();
    return true;
  };
}

/** A row may leave out the cells at its end that are not used and seldom hold a number, such as remarks. */
function fewestCells({ rows, width, separator }: Layout, fields: Field[]): number {
  if (separator === ' ') return width;
  const needed = (column: number) =>
    fields.some((field) => field.column === column && !field.optional) ||
    rows.filter((cells) => isNumeric(cells[column] ?? '')).length > 0.75 * rows.length;
  return [...Array(width).keys()].findLastIndex(needed) + 1;
}

function describeDialect({ names, separator, decimal, passedOver }: Layout, reading: Reading): void {
  if (passedOver) {
    reading.notes.add(
      `Line ${passedOver} has another count of numbers than the rows below it, and was skipped. If it gives a box, repeat that with --window.`,
    );
  }
  const writer = WRITERS.find(([mark]) => names?.some((name) => mark.test(name)))?.[1];
  reading.format = writer ? `${writer} table` : 'text table';
  reading.dialect.add(
    `Values are separated by ${SEPARATORS[separator]}${decimal === ',' ? ', with decimal commas' : ''}.`,
  );
}

function warnOfCutLine(lines: Lines, reading: Reading): void {
  const message = `${lines.name} ends in the middle of line ${lines.line + 1}, which was dropped. Rows may be missing: check that the file is complete.`;
  reading.warn({ code: 'truncated-frame', message });
}

async function readWide(lines: Lines, layout: Layout, heading: Heading, particles: Particles, reading: Reading) {
  const columns = particles.flatMap((own) => [...own.values()]);
  settleDecimal(layout, columns, lines.name);
  describeDialect(layout, reading);
  const onSkip = () => reading.skipped.add(() => `line ${lines.line} of ${lines.name}`);
  const ignores = asides(layout, { x: columns[0], y: columns[1], frame: 0 }, reading, onSkip);
  const table = await readWideRows(lines, layout, particles, ignores);
  if (lines.cutShort) warnOfCutLine(lines, reading);
  return addWide(particles, { ...heading, ...table }, reading, lines.name);
}

/** Adds a table, and returns the roles of its columns. `isMember` means that it is one of a series. */
export async function readDelimited(lines: Lines, reading: Reading, isMember = false): Promise<Assignment> {
  const { collector, skipped } = reading;
  const wanted = Object.values(reading.options.columns?.roles ?? {}).filter((name) => !/^(\d+|none)$/i.test(name));
  const found = await readLayout(
    lines,
    (names) => namesPositions(names) || (wanted.length > 1 && wanted.every((name) => names.includes(name))),
  );
  const layout = withoutFalseHeader(found, reading);
  const stated = unitField(layout, lines, reading);
  const units = stated ? new Array(layout.width).fill(stated.unit) : layout.units;
  const heading = { ...layout, units, ...(await sampler(lines, layout)) };
  lines.isCut = (last, before) => stopsEarly(last, before, layout.separator, true);
  const particles = await findWide(heading, reading);
  if (particles) return readWide(lines, layout, heading, particles, reading);

  const assignment = await assignColumns(heading, reading);
  await chooseFraming(assignment, heading, reading, isMember);
  settleDecimal(layout, [assignment.x, assignment.y] as number[], lines.name);
  describeDialect(layout, reading);

  const frameNames = new Map<string, number>();
  const fields = fieldsOf(assignment, layout, reading, frameNames);
  if (stated && !fields.some(({ column }) => column === stated.field.column)) fields.push(stated.field);
  for (const [k, column] of (await videoColumns(heading, assignment, reading)).entries()) {
    const lookUp = (name: string) => collector.videos.term(k, name);
    fields.push({ name: 'video', column, slot: SLOT.video + k, optional: true, lookUp });
  }
  const here = () => `line ${lines.line} of ${lines.name}`;
  const onSkip = () => skipped.add(here);
  const ignores = asides(layout, assignment, reading, onSkip);
  const firstFrame = collector.frames.length;
  const plan = { ...layout, fields, fewest: fewestCells(layout, fields), ignores, onSkip };
  await new RowScanner(lines, plan, collector).read();

  if (frameNames.size > 0) {
    const ranks = new Map([...frameNames.keys()].sort(naturalOrder).map((name, rank) => [frameNames.get(name), rank]));
    for (const frame of collector.frames.slice(firstFrame)) frame.label = ranks.get(frame.label) as number;
  }
  if (!lines.cutShort) return assignment;
  if (collector.grouped && collector.frames.length > 1) reading.dropTruncated(`line ${lines.line + 1}`);
  else warnOfCutLine(lines, reading);
  return assignment;
}
