/** The cells of a line as strings: for headers, and for the rows that the byte scanner passes up. */
import { isMissing } from '../../frames/build/add-columns.js';

export interface Dialect {
  /** A space stands for any run of blanks. */
  separator: string;
  decimal: '.' | ',';
}

export const BLANK_SEPARATED: Dialect = { separator: ' ', decimal: '.' };

export const COMMENT = /^\s*(#(?!N\/A|[A-Z/0]+[!?])|%|\/\/)+/;

const BLANK_CELLS = /"((?:[^"]|"")*)"(?!\S)|\S+/g;

/** Splits a line, and trims and unquotes its cells. */
export function splitCells(line: string, separator: string): string[] {
  if (separator === ' ') return Array.from(line.matchAll(BLANK_CELLS), ([bare, quoted]) => quoted?.trim() ?? bare);
  if (!line.includes('"')) return line.split(separator).map((cell) => cell.trim());
  const cells: string[] = [];
  const quoted = / *=?"((?:[^"]|"")*)"/y;
  for (let at = 0; at <= line.length; ) {
    quoted.lastIndex = at;
    const inside = quoted.exec(line)?.[1].replaceAll('""', '"');
    const from = inside === undefined ? at : quoted.lastIndex;
    const found = line.indexOf(separator, from);
    const stop = found < 0 ? line.length : found;
    cells.push(((inside ?? '') + line.slice(from, stop)).trim());
    at = stop + 1;
  }
  return cells;
}

const NUMBER = {
  '.': /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i,
  ',': /^[+-]?(\d+(,\d+)?|,\d+)(e[+-]?\d+)?$/i,
};

/** With marks between the thousands. Beside decimal commas, 1.234 is not taken for one: it could be either. */
const GROUPED = {
  '.': /^[+-]?[1-9]\d{0,2}([,'’\s]\d{3})+(\.\d*)?$/,
  ',': /^[+-]?[1-9]\d{0,2}((['’\s]\d{3})+(,\d*)?|(\.\d{3})+,\d*|(\.\d{3}){2,})$/,
};

/** NaN for a missing value, and undefined for text that is no number. */
export function parseNumber(cell: string, decimal: Dialect['decimal']): number | undefined {
  if (decimal === '.' && NUMBER['.'].test(cell)) return Number(cell);
  // Full-width digits, a spreadsheet's mark for text, typeset minus signs, and Fortran's exponent.
  const text = cell
    .normalize('NFKC')
    .replace(/^'/, '')
    .replaceAll('−', '-')
    .replace(/(?<=\d)d(?=[+-]\d)/i, 'e');
  if (NUMBER[decimal].test(text)) return Number(text.replace(',', '.'));
  if (GROUPED[decimal].test(text)) {
    return Number(decimal === '.' ? text.replace(/[^\d.-]/g, '') : text.replace(/[^\d,-]/g, '').replace(',', '.'));
  }
  return isMissing(text) ? Number.NaN : undefined;
}

/** Whether a cell is a number, with either decimal mark. */
export function isNumeric(cell: string): boolean {
  return /[\d０-９]/.test(cell) && (Number.isFinite(parseNumber(cell, '.')) || Number.isFinite(parseNumber(cell, ',')));
}

/** Whether a cell is a number with a decimal point that is not whole. */
export function isFraction(cell: string): boolean {
  return Math.abs(Number(cell) % 1) > 0;
}

/** A cell or a line, short enough for a message. */
export function quote(text: string): string {
  return `"${text.length > 60 ? `${text.slice(0, 60)}…` : text}"`;
}

/** Whether a count that never falls, such as the frame, has lost digits in the last cell. */
function countFalls(last: string, before: string[]): boolean {
  const rises = before.every(
    (cell, row) => /^\d+$/.test(cell) && (row === 0 || Number(cell) >= Number(before[row - 1])),
  );
  const latest = before[before.length - 1];
  return before.length >= 5 && rises && /^\d+$/.test(last) && last.length < latest.length;
}

/**
 * Whether a last line with no line end stops early: it has fewer cells than the rows before it, or its last number
 * has lost the digits of a count, or has fewer decimals than any of theirs. With `fixedOnly`, decimals count only where those rows all have the same.
 */
export function stopsEarly(last: string, before: string[], separator: string, fixedOnly: boolean): boolean {
  const cells = splitCells(last, separator);
  const rows = before.map((line) => splitCells(line, separator)).filter((row) => row.some(isNumeric));
  const width = rows.at(-1)?.length ?? 0;
  if (COMMENT.test(last) || !/^[\s"]*[-+.,\d]|\d/.test(last) || !(cells.some(isNumeric) || last.length < 3))
    return false;
  if (cells.length !== width) return cells.length < width;
  const decimals = (row: string[]) => /[.,](\d.*)$/.exec(row[width - 1])?.[1].length ?? (row[width - 1] ? 0 : -1);
  const alike = rows.filter((row) => row.length === width);
  if (
    fixedOnly &&
    countFalls(
      cells[width - 1],
      alike.map((row) => row[width - 1]),
    )
  )
    return true;
  const usual = alike.map(decimals);
  const fewest = Math.min(...usual);
  if (decimals(cells) >= fewest) return false;
  return fewest === Math.max(...usual) ? usual.length >= 5 : !fixedOnly && usual.length >= 50;
}
