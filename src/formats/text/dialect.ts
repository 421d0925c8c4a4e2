/** Finds the separator and the decimal mark of a table from some of its lines. */
import { type Dialect, isNumeric, parseNumber, splitCells } from './cells.js';

/** In order of preference: a line with semicolons or tabs may well have commas in its numbers. */
export const SEPARATORS: Record<string, string> = {
  '\t': 'tabs',
  ';': 'semicolons',
  '|': 'bars',
  ' ': 'spaces',
  ',': 'commas',
};

/** Numbers left joined in one cell show that something else separates them. */
function isJoined(cell: string): boolean {
  return /^[-+\d.,;|\se]{2,200}$/i.test(cell) && /\d[,;|\s]|[,;|\s]\d/.test(cell) && !isNumeric(cell);
}

/** The numbers in a line, less the cells that look wrongly split; 0 unless it could be a row. */
function scoreOf(line: string, separator: string): number {
  const cells = splitCells(line, separator).slice(0, 64);
  const numbers = cells.filter(isNumeric).length;
  return numbers < 2 ? 0 : numbers / (1 + cells.filter(isJoined).length);
}

/** The separators under which the lines split into numbers, best first. */
export function rankSeparators(lines: string[]): string[] {
  const present = Object.keys(SEPARATORS).filter((separator) => {
    return lines.some((line) => line.includes(separator) || (separator === ' ' && line.includes('\t')));
  });
  const scores = present.map((separator) => lines.reduce((sum, line) => sum + scoreOf(line, separator), 0));
  // Any run of blanks also splits at single tabs, but loses their empty cells, so it must be clearly better.
  const weighted = (index: number) => scores[index] * (present[index] === '\t' ? 1.25 : 1);
  const ranked = [...present.keys()].filter((index) => scores[index] > 0).sort((a, b) => weighted(b) - weighted(a));
  return ranked.map((index) => present[index]);
}

/** The comma, where more of the cells are numbers with a comma than numbers with a point. */
export function findDecimal(cells: string[]): Dialect['decimal'] {
  const count = (mark: Dialect['decimal']) =>
    cells.filter((cell) => cell.includes(mark) && Number.isFinite(parseNumber(cell, mark))).length;
  return count(',') > 0 && count(',') > count('.') ? ',' : '.';
}
