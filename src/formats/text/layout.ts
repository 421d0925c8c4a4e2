/** Finds the table in a text file: its separator, its decimal mark, its header and where its rows begin. */
import { InputError } from '../../errors.js';
import { isMissing } from '../../frames/add-columns.js';
import { checkColumnCount } from '../limits.js';
import { COMMENT, type Dialect, isNumeric, parseNumber, splitCells } from './cells.js';
import type { Lines } from './lines.js';

export interface Layout extends Dialect {
  width: number;
  names?: string[];
  /** The last row between the names and the numbers, which may hold units. */
  units?: string[];
  /** The first rows. */
  rows: string[][];
}

/** In order of preference: a line with semicolons or tabs may well have commas in its numbers. */
export const SEPARATORS: Record<string, string> = {
  '\t': 'tabs',
  ';': 'semicolons',
  '|': 'bars',
  ' ': 'spaces',
  ',': 'commas',
};

const SAMPLE_ROWS = 40;
const MOST_LINES_ABOVE = 2000;

function commonest(values: number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best), [0, 0])[0];
}

function filledWidth(cells: string[]): number {
  return cells.findLastIndex(Boolean) + 1;
}

/** The separator under which the most lines split alike into numbers. */
function findSeparator(lines: string[]): string | undefined {
  const scores = Object.keys(SEPARATORS).map((separator) => {
    if (!lines.some((line) => line.includes(separator) || (separator === ' ' && line.includes('\t')))) return 0;
    const rows = lines.map((line) => splitCells(line, separator).slice(0, 64));
    const counts = rows.map((cells) => cells.filter(isNumeric).length);
    // Numbers left joined in one cell show that something else separates them too.
    const joined = (cells: string[]) =>
      cells.some((cell) => /^[-+\d.,;|\se]{3,80}$/i.test(cell) && /\d[,;|\s]|[,;|\s]\d/.test(cell) && !isNumeric(cell));
    return rows.reduce((sum, cells, row) => sum + (counts[row] < 2 ? 0 : joined(cells) ? 0.5 : 1), 0);
  });
  const best = Math.max(...scores);
  return best > 0 ? Object.keys(SEPARATORS)[scores.findIndex((score) => score >= 0.9 * best)] : undefined;
}

/** The comma, where more cells can only be read with it than only with the point, or as many and some have one. */
export function findDecimal(cells: string[]): Dialect['decimal'] {
  const only = (mark: '.' | ',') =>
    cells.filter((cell) => cell.includes(mark) && Number.isFinite(parseNumber(cell, mark))).length;
  return only(',') > only('.') ? ',' : '.';
}

/** The names in a line. Between blanks, a unit in brackets belongs to the name before it. */
function splitNames(line: string, separator: string, width: number): string[] {
  const text = line.replace(COMMENT, '').replace(/^\s*(columns|fields)\s*[:=]/i, '');
  let names = splitCells(text, separator).map((name) => name.replace(/^'(.*)'$/, '$1'));
  if (separator === ' ') {
    names = names.reduce<string[]>((joined, name) => {
      const isUnit = joined.length > 0 && /^[([]/.test(name);
      return isUnit ? joined.with(-1, `${joined.at(-1)} ${name}`) : joined.concat(name);
    }, []);
    if (names.length > width) names = text.trim().split(/\s{2,}|\t/);
  }
  // NumPy writes whatever header it is given, whichever separator the rows have.
  const other = text.trim().split(/[\s,;]+/, width + 1);
  return names.length === 1 && other.length === width ? other : names;
}

/**
 * Reads up to the first row of numbers. `isHeader` recognises the names that the caller hopes for: they are found
 * even in a comment, or with other lines between them and the rows.
 */
export async function readLayout(lines: Lines, isHeader: (names: string[]) => boolean): Promise<Layout> {
  const isContent = (line: string) => /\d/.test(line) && !COMMENT.test(line);
  const startsNumber = (line: string) => isContent(line) && (line.match(/\d+/g)?.length ?? 0) > 1;
  let text = await lines.peek(3 * SAMPLE_ROWS);
  if (text.filter(startsNumber).length < 2 * SAMPLE_ROWS) text = await lines.peek(MOST_LINES_ABOVE);
  const content = text
    .filter(isContent)
    .slice(0, 10 * SAMPLE_ROWS)
    .slice(-SAMPLE_ROWS);
  const separator = findSeparator(content);
  if (!separator) {
    throw new InputError(
      `${lines.name} holds no rows of two or more numbers. Check that it is the right file, and complete.`,
    );
  }

  const split = (line: string) => splitCells(line, separator);
  const sample = content.map(split).filter((cells) => cells.filter(isNumeric).length >= 2);
  const usual = commonest(sample.map((cells) => cells.length));
  checkColumnCount(usual, lines.name);
  const numeric = [...Array(usual).keys()].filter((column) => {
    return sample.filter((cells) => isNumeric(cells[column] ?? '')).length > sample.length / 2;
  });
  const isRow = (line: string) => {
    const cells = isContent(line) ? split(line) : [];
    const numbers = numeric.filter((column) => isNumeric(cells[column] ?? '')).length;
    const words = numeric.filter((column) => !isNumeric(cells[column] ?? '') && !isMissing(cells[column] ?? '')).length;
    return numbers > words && numbers >= Math.min(2, numeric.length - 1);
  };

  const namesAt = (index: number) => splitNames(text[index], separator, usual);
  let start = text.findIndex(isRow);
  if (start < 0) start = text.indexOf(content[0]);
  const fits = (names: string[]) => names.length >= usual - 1 || names.length >= Math.max(...sample.map(filledWidth));
  const candidates = [...text.keys()]
    .slice(0, start + SAMPLE_ROWS)
    .filter((index) => /\p{L}{1}/u.test(text[index]) && !isRow(text[index]));
  const recognised = candidates.filter((index) => fits(namesAt(index)) && isHeader(namesAt(index)));
  // TrackMate repeats its names in three spellings, and the first are the keys.
  let header = recognised.find(
    (index) => index < start && !COMMENT.test(text[index]) && namesAt(index).length <= usual + 1,
  );
  header ??= recognised.findLast((index) => index < start) ?? recognised.find((index) => index <= start + 5);
  header ??= candidates.findLast((index) => {
    const names = namesAt(index);
    return (
      index < start &&
      !COMMENT.test(text[index]) &&
      fits(names) &&
      filledWidth(names) > 1 &&
      filledWidth(names) <= usual
    );
  });

  let names: string[] | undefined;
  let units: string[] | undefined;
  if (header !== undefined) {
    names = namesAt(header);
    const width = Math.max(commonest(sample.map(filledWidth)), 0);
    // R, and ImageJ between blanks, write no name above the row numbers.
    if (
      names.length === width - 1 &&
      new Set(sample.map(([first]) => first)).size === sample.length &&
      sample.every(([first]) => !/[.,]/.test(first))
    )
      names.unshift('');
    start = header + 1;
    for (let index = start; index < text.length && index <= header + 4 && !/\d/.test(text[index]); index++) {
      if (!/\p{L}/u.test(text[index]) || split(text[index]).every(isMissing)) continue;
      units = namesAt(index);
      start = index + 1;
    }
  }
  for (let index = 0; index < start; index++) await lines.next();
  const rows = text.slice(start).filter(isContent).slice(0, SAMPLE_ROWS).map(split);
  const width = names ? Math.max(filledWidth(names), Math.min(names.length, usual)) : usual;
  checkColumnCount(width, lines.name);
  return {
    separator,
    decimal: findDecimal(rows.flatMap((cells) => numeric.map((column) => cells[column] ?? ''))),
    width,
    names,
    units,
    rows,
  };
}
