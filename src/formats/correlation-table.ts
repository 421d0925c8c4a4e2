import { InputError } from '../base/errors.js';
import type { ByteSource } from './input.js';
import { parseName, unitOf } from './tables/names.js';
import { COMMENT } from './text/cells.js';
import { readLayout } from './text/layout.js';
import { type Lines, withLines } from './text/lines.js';
import { RowScanner } from './text/scanner.js';

interface TableOnFile {
  r: number[];
  g: number[];
  error?: number[];
  /** Present where the header gives the unit of r. A physical unit has been converted to µm. */
  lengthUnit?: 'um' | 'px';
}

const NAMES = {
  r: /^(r|distance|separation)$/,
  g: /^(gr?|gofr|rdf)$/,
  error: /^(g?err(or)?|dg|δg|sigma|σ|sd|std|stderr|uncertainty)$/,
};

const columnsIn = (names: string[] = []): number[] =>
  Object.values(NAMES).map((pattern) => names.findIndex((name) => pattern.test(parseName(name).key)));

async function readRows(lines: Lines): Promise<TableOnFile> {
  const isHeader = (names?: string[]): boolean => !columnsIn(names).slice(0, 2).includes(-1);
  const layout = await readLayout(lines, isHeader);
  const named = isHeader(layout.names);
  if (!named && (layout.width !== 2 || (layout.names && !layout.commented)))
    throw new InputError(`${lines.name} has no columns named r and g. Name them so in its header.`);
  const columns = named ? columnsIn(layout.names).filter((column) => column >= 0) : [0, 1];
  const stated = parseName(layout.names?.[columns[0]] ?? '').unit || layout.units?.[columns[0]] || '';
  const unit = unitOf(stated);
  const rows: number[][] = [];
  const row = new Float64Array(columns.length);
  const push = (): boolean => Number.isFinite(row[0] + row[1]) && rows.push([...row]) > 0;
  const fields = columns.map((column, slot) => ({ name: Object.keys(NAMES)[slot], column, slot }));
  const ignores = (cells: string[], line: string): boolean => COMMENT.test(line) || !cells.some(Boolean);
  await new RowScanner(lines, { ...layout, fields, ignores, onSkip() {} }, { row, push }).read();
  if (lines.cutShort) throw lines.error('the file ends early. Copy it again.');
  return {
    r: rows.map(([r]) => r * (typeof unit === 'number' ? unit : 1)),
    g: rows.map(([, g]) => g),
    ...(columns.length > 2 && { error: rows.map(([, , error]) => error || 0) }),
    ...(unit && { lengthUnit: unit === 'px' ? 'px' : 'um' }),
  };
}

/** Reads a text table with the columns `r` and `g`, and perhaps `error`. */
export function readCorrelationTable(source: ByteSource): Promise<TableOnFile> {
  return withLines(source, readRows);
}
