/** Corrects the layout of a table by what its columns mean. */
import { InputError } from '../../base/errors.js';
import type { Reading } from '../reading.js';
import { recognise } from '../tables/names.js';
import { quote } from './cells.js';
import { findDecimal } from './dialect.js';
import type { Layout } from './layout.js';

/** A spreadsheet that expects another decimal mark turns 149.9433 into 1.499.433 or 1,499,433, and the point is lost. */
function refuseGrouped(cells: string[], file: string): void {
  const grouped = cells.find((cell) => /^[+-]?\d{1,3}((\.\d{3}){2,}|(,\d{3}){3,})$/.test(cell));
  if (!grouped) return;
  throw new InputError(
    `${file} has coordinates such as ${quote(grouped)}, with thousands separators and no decimal mark. A spreadsheet writes these when it ` +
      'takes the decimal mark for a separator, and the true values are then lost. Give the file as the tracker saved it.',
  );
}

/** Lets the coordinates, in these columns, decide the decimal mark. */
export function settleDecimal(layout: Layout, columns: number[], file: string): void {
  const cells = layout.rows.flatMap((row) => columns.map((column) => row[column] ?? ''));
  refuseGrouped(cells, file);
  if (cells.some((cell) => /[.,]/.test(cell))) layout.decimal = findDecimal(cells);
}

/**
 * A header that names more columns than the rows have describes some other table, unless only remarks at the end are
 * left out. It is dropped if it is a comment or --columns replaces it.
 */
export function withoutFalseHeader(layout: Layout, reading: Reading): Layout {
  const { names, rows, separator, commented } = layout;
  const width = Math.max(...rows.map(({ length }) => length));
  if (!names || rows.length === 0 || width >= layout.width) return layout;
  const { x = [], y = [], z = [], frame = [] } = recognise(names);
  if (separator !== ' ' && [x, y, z, frame].flat().every((column) => column < width)) return layout;
  const seen = `The header of ${reading.name} names ${layout.width} columns, but its rows have ${width}`;
  if (!commented && !reading.options.columns?.listed) {
    throw new InputError(`${seen}. List them in order, with _ for one to skip, as in --columns x,y,frame.`);
  }
  reading.notes.add(`${seen}, so the names were not used.`);
  return { ...layout, width, names: undefined, units: undefined };
}
