/** Finds the table in a text file: its dialect, its header and where its rows begin. */
import { InputError } from '../../base/errors.js';
import { isMissing } from '../../frames/build/add-columns.js';
import { EmptyFile } from '../input.js';
import { checkColumnCount } from '../limits.js';
import { COMMENT, type Dialect, isNumeric, splitCells } from './cells.js';
import { findDecimal, rankSeparators, SEPARATORS } from './dialect.js';
import type { Lines } from './lines.js';

export interface Layout extends Dialect {
  width: number;
  names?: string[];
  /** Whether the names stand in a comment. */
  commented?: boolean;
  /** The columns that mostly hold numbers. */
  numeric: number[];
  /** The last row between the names and the numbers, which may hold units. */
  units?: string[];
  /** The number of a line above the rows that holds numbers, such as counts, but is no row. */
  passedOver?: number;
  /** The first rows. */
  rows: string[][];
}

/** What typical rows look like under one separator. */
interface Shape {
  separator: string;
  sample: string[][];
  /** The usual number of cells, with and without the empty ones at the end. */
  width: number;
  filled: number;
  /** The columns that mostly hold numbers. */
  numeric: number[];
}

type HeaderTest = (names: string[]) => boolean;

const SAMPLE_ROWS = 24;

/** How many lines and bytes to look through for rows, in turn. */
const PREAMBLES = [
  [4 * SAMPLE_ROWS, 2 ** 18],
  [2000, 2 ** 18],
  [50_000, 2 ** 22],
];

/** Rows with gaps may come before the first that is recognised as one. */
const MOST_LINES_BELOW = 5;

function commonest(values: number[]): number {
  const count = (value: number) => values.filter((other) => other === value).length;
  return values.reduce((best, value) => (count(value) > count(best) ? value : best));
}

function filledWidth(cells: string[]): number {
  return cells.findLastIndex(Boolean) + 1;
}

function hasNumbers(line: string): boolean {
  return /\d/.test(line) && !COMMENT.test(line);
}

function shapeOf(lines: string[], separator: string, file: string): Shape {
  const sample = lines.map((line) => splitCells(line, separator)).filter((cells) => cells.filter(isNumeric).length > 1);
  const width = commonest(sample.map((cells) => cells.length));
  checkColumnCount(width, file);
  const numbersIn = (column: number) => sample.filter((cells) => isNumeric(cells[column] ?? '')).length;
  const numeric = [...Array(width).keys()].filter((column) => numbersIn(column) > sample.length / 2);
  return { separator, sample, width, filled: commonest(sample.map(filledWidth)), numeric };
}

function isRow(line: string, { separator, numeric }: Shape): boolean {
  if (!hasNumbers(line)) return false;
  const cells = splitCells(line, separator);
  const present = numeric.map((column) => cells[column] ?? '').filter((cell) => !isMissing(cell));
  const numbers = present.filter(isNumeric).length;
  return numbers > present.length / 2 && numbers >= Math.min(2, numeric.length - 1);
}

/** A line of counts or of a box's sides differs from the rows in its number of cells. */
function fitsShape(line: string, shape: Shape): boolean {
  const cells = splitCells(line.replace(/\s#.*/, ''), shape.separator);
  return isRow(line, shape) && (cells.length === shape.width || filledWidth(cells) === shape.filled);
}

/**
 * What a line that begins like a comment is. A name in the first column may begin so too, as #2 or a colour does; but
 * a mark before a number, or before a name that other rows have, takes the row out.
 */
export function markedLine(
  line: string,
  { separator, width, numeric, rows }: Pick<Layout, 'separator' | 'width' | 'numeric' | 'rows'>,
): 'comment' | 'row' | 'commented row' {
  const rest = line.replace(COMMENT, '');
  const cells = splitCells(rest, separator);
  const numbers = numeric.filter((column) => column > 0 && isNumeric(cells[column] ?? '')).length;
  if (rest.startsWith(' ') || cells.length !== width || numbers < Math.min(2, width - 1)) return 'comment';
  if (numeric.includes(0)) return isNumeric(cells[0]) ? 'commented row' : 'comment';
  return rows.some(([first]) => first === cells[0]) ? 'commented row' : 'row';
}

/** Where no other line holds numbers, marks that have no space after them begin names. */
function withMarksAsNames(text: string[]): string[] {
  const isPlain = (line: string) => hasNumbers(line) && /\d[\s",;|]+[-+.\d]/.test(line);
  return text.some(isPlain) ? text : text.map((line) => line.replace(/^(#|%|\/\/)(?=\S.*\d[\s",;|]+[-+.\d])/, '_'));
}

/** The names in a line, which may be a comment. */
function namesIn(line: string, { separator, width }: Shape): string[] {
  // A spreadsheet that did not split the header saves it as one quoted cell.
  const whole = /^\s*"((?:[^"]|"")*)"[\s,;]*$/.exec(line.slice(0, 2 ** 16))?.[1].replaceAll('""', '"');
  const inner =
    whole &&
    Object.keys(SEPARATORS)
      .map((mark) => splitCells(whole, mark))
      .find(({ length }) => length === width);
  if (inner) return inner;
  const text = (whole ?? line).replace(COMMENT, '').replace(/^ *(columns|fields) *[:=]/i, '');
  let names = splitCells(text, separator).map((name) => name.replace(/^'(.*)'$/, '$1'));
  // Between blanks, a unit in brackets belongs to the name before it, and names with spaces stand further apart.
  if (separator === ' ' && names.length > width) names = text.match(/\S+(\s+[([]\S*)?/g) ?? [];
  if (separator === ' ' && names.length > width) names = text.trim().split(/\s{2,}|\t/);
  if (names.length >= width - 1 && names.length > 1) return names;
  // NumPy writes whatever header it is given, whichever separator the rows have.
  const loose = text.trim().split(/[\s,;]+/, width + 1);
  return loose.length === width ? loose : names;
}

function areUnits(names: string[]): boolean {
  return names.every((name) => /^([([].*[)\]])?$/.test(name));
}

/** The index of the first row, and that of the header if there is one. */
function findHeader(text: string[], shape: Shape, isHeader: HeaderTest) {
  let start = text.findIndex((line) => isRow(line, shape));
  if (start < 0) start = text.findIndex(hasNumbers);
  const candidates = text
    .slice(0, start + MOST_LINES_BELOW)
    .map((line, index) => ({
      index,
      comment: COMMENT.test(line),
      names: isRow(line, shape) ? [] : namesIn(line, shape),
    }))
    .filter(({ names }) => filledWidth(names) > 1 && !names.every(isMissing));
  const fills = (names: string[]) => names.length >= shape.filled || lacksFirstName(names, shape);
  const known = candidates.filter(
    ({ names, comment }) => (fills(names) || !comment) && names.length <= 4 * shape.width && isHeader(names),
  );
  const exact = ({ names, comment }: (typeof candidates)[0]) => !comment && filledWidth(names) <= shape.width;
  // TrackMate repeats its names in three spellings, and the first are the keys.
  const above = candidates.filter(
    (line) =>
      line.index < start && exact(line) && fills(line.names) && !line.names.some(isNumeric) && !areUnits(line.names),
  );
  const block = above
    .filter((line, k) => above[above.length - 1].index - line.index === above.length - 1 - k)
    .slice(-3);
  const header =
    known.find((line) => exact(line) && fills(line.names)) ??
    known.at(-1) ??
    block.find(({ names }) => names.every(Boolean)) ??
    above.at(-1);
  return { start, header, known: known.length > 0 };
}

/** R, and ImageJ between blanks, write no name above the row numbers. */
function lacksFirstName(names: string[], { sample, filled }: Shape): boolean {
  const firsts = new Set(sample.map(([first]) => first));
  return names.length === filled - 1 && firsts.size === sample.length && ![...firsts].some((cell) => /[.,]/.test(cell));
}

/** pandas names the columns of a plain array by their numbers. */
function countsColumns(line: string, { separator }: Shape): boolean {
  const cells = splitCells(line, separator);
  return cells.slice(cells[0] ? 0 : 1).every((cell, column) => cell === String(column));
}

/**
 * Reads up to the first row of numbers. `isHeader` recognises the names that the caller hopes for: they are found
 * even in a comment, or with other lines between them and the rows.
 */
export async function readLayout(lines: Lines, isHeader: HeaderTest): Promise<Layout> {
  let text: string[] = [];
  const mostlyNumbers = (line: string) => hasNumbers(line) && /\d[\s",;|]+[-+.\d]/.test(line);
  for (const [count, size] of PREAMBLES) {
    if (text.filter(mostlyNumbers).length < 2 * SAMPLE_ROWS) text = await lines.peek(count, size);
  }
  text = withMarksAsNames(text);
  const content = text.filter(hasNumbers).slice(-SAMPLE_ROWS);
  const found = rankSeparators(content).map((separator) => {
    const shape = shapeOf(content, separator, lines.name);
    return { shape, ...findHeader(text, shape, isHeader) };
  });
  if (found.length === 0) {
    const [count, size] = PREAMBLES[PREAMBLES.length - 1];
    const message =
      text.length < count && text.join('').length < size / 2
        ? `${lines.name} holds no rows of two or more numbers. Check that it is the right file, and complete.`
        : `${lines.name} has no rows of numbers within the limit on a preamble, ${count} lines or ${size / 2 ** 20} MB. Remove what stands above them.`;
    throw text.filter((line) => line.trim()).length <= 1 ? new EmptyFile(message) : new InputError(message);
  }
  const matches = ({ known, header, shape }: (typeof found)[0]) => known && header?.names.length === shape.width;
  const { shape, header, start: firstRow } = found.find(matches) ?? found[0];
  const { separator } = shape;

  let start = header ? header.index + 1 : firstRow;
  if (!header && countsColumns(text[start], shape) && text[start + 1]?.includes('.')) start++;
  const regular = header
    ? 0
    : text.slice(start, start + MOST_LINES_BELOW + 1).findIndex((line) => fitsShape(line, shape));
  const passedOver = regular > 0 ? lines.line + start + 1 : undefined;
  start += Math.max(0, regular);
  const beginsLikeAComment = (line = '') =>
    COMMENT.test(line) && markedLine(line, { ...shape, rows: shape.sample }) !== 'comment';
  while (!header && !passedOver && beginsLikeAComment(text[start - 1])) start--;
  let units: string[] | undefined;
  for (let index = start; header && index < Math.min(firstRow, start + MOST_LINES_BELOW); index++) {
    const cells = namesIn(text[index], shape);
    if (cells.some(isNumeric)) break;
    if (!cells.every(isMissing) && !COMMENT.test(text[index])) [units, start] = [cells, index + 1];
  }
  for (let index = 0; index < start; index++) await lines.next();

  const names = header && (lacksFirstName(header.names, shape) ? ['', ...header.names] : header.names);
  const width = names ? Math.max(filledWidth(names), Math.min(names.length, shape.width)) : shape.width;
  checkColumnCount(width, lines.name);
  const rows = text
    .slice(start)
    .filter(hasNumbers)
    .slice(0, SAMPLE_ROWS)
    .map((line) => splitCells(line, separator));
  const decimal = findDecimal(rows.flatMap((cells) => shape.numeric.map((column) => cells[column] ?? '')));
  return {
    separator,
    decimal,
    width,
    numeric: shape.numeric,
    commented: header?.comment,
    names,
    units,
    passedOver,
    rows,
  };
}
