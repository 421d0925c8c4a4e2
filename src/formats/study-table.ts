/** A small table of text with a header, as a spreadsheet saves it. */

import { InputError } from '../base/errors.js';
import type { ByteSource } from './input.js';
import { namesCoordinates } from './tables/names.js';
import { splitCells } from './text/cells.js';
import { withLines } from './text/lines.js';

const MOST_ROWS = 200;

const FILE = /^(file ?(name)?|path|film|data|folder)$/i;

const WITH_COMMA = /^[+-]?\d+,\d+(e[+-]?\d+)?\s*[\p{L}%]*(\s*(±|\+\/?-)\s*\d+(,\d+)?\s*[\p{L}%]*)?$/iu;

export interface StudyTable {
  headings: string[];
  rows: string[][];
  /** The column that names the files. */
  file: number;
}

/** Undefined if its first line names no column of files. A decimal comma becomes a point. */
export function readStudyTable(source: ByteSource): Promise<StudyTable | undefined> {
  return withLines(source, async (lines) => {
    const [header = '', ...rest] = (await lines.peek(MOST_ROWS + 3)).filter(
      (line) => /[^\s,;]/.test(line) && !/^sep=.$/.test(line),
    );
    const separator = ['\t', ';', ','].find((each) => splitCells(header, each).length > 1) ?? ',';
    const headings = splitCells(header, separator);
    const file = headings.findIndex((heading) => FILE.test(heading));
    if (file < 0 || namesCoordinates(headings)) return undefined;
    if (rest.length > MOST_ROWS) throw new InputError(`${lines.name} lists more than ${MOST_ROWS} samples. Split it.`);
    const rows = rest.map((line, k) => {
      const cells = splitCells(line, separator);
      if (cells.slice(headings.length).some(Boolean))
        throw new InputError(
          `${lines.name}: sample ${k + 1} has more cells than the header. Put quotes around a cell that holds "${separator}".`,
        );
      if (!cells[file])
        throw new InputError(`${lines.name}: sample ${k + 1} names no file. Fill in or remove its row.`);
      const pointed = (cell: string): string => {
        if (separator === ',' && WITH_COMMA.test(cell) && !/^[+-]?0,/.test(cell))
          throw new InputError(
            `${lines.name}: "${cell}" may be one number or two. Write a decimal point, or a space after the comma.`,
          );
        return WITH_COMMA.test(cell) ? cell.replaceAll(',', '.') : cell;
      };
      return headings.map((_, column) => (column === file ? cells[column] : pointed(cells[column] ?? '')));
    });
    return { headings, rows, file };
  });
}
