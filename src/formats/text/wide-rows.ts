import { isMissing } from '../../frames/build/add-columns.js';
import type { Table } from '../tables/table.js';
import type { Particles } from '../tables/wide.js';
import { isNumeric } from './cells.js';
import type { Layout } from './layout.js';
import type { Lines } from './lines.js';
import { type Field, RowScanner } from './scanner.js';

/** The scanner leaves rows with nothing in its first two slots to its slow path. */
const FIRST_SLOT = 2;

/** Reads the rows of a wide table into memory. `ignores` recognises the lines that are no rows. */
export async function readWideRows(
  lines: Lines,
  layout: Layout,
  particles: Particles,
  ignores: (cells: string[], line: string) => boolean,
): Promise<Table> {
  const { width, names, separator } = layout;
  const owned = new Set(particles.flatMap((own) => [...own.values()]));
  const texts = new Map<string, number>();
  const lookUp = (text: string) => texts.get(text) ?? texts.set(text, texts.size).size - 1;
  const fields = Array.from({ length: width }, (_, column): Field => {
    const cells = layout.rows.map((row) => row[column] ?? '').filter((cell) => !isMissing(cell));
    const field = { name: names?.[column] || `column ${column + 1}`, column, slot: FIRST_SLOT + column };
    return cells.length > 0 && !cells.some(isNumeric)
      ? { ...field, lookUp }
      : { ...field, optional: !owned.has(column) };
  });
  const rows: Float64Array[] = [];
  const row = new Float64Array(FIRST_SLOT + width);
  const plan = { ...layout, fields, fewest: separator === ' ' ? width : 1, ignores, onSkip: () => undefined };
  await new RowScanner(lines, plan, { row, push: () => rows.push(row.slice()) > 0 }).read();
  const known = [...texts.keys()];
  const column = (index: number) =>
    fields[index].lookUp
      ? rows.map((values) => known[values[FIRST_SLOT + index]])
      : Float64Array.from(rows, (values) => values[FIRST_SLOT + index]);
  return { rows: rows.length, width, names, column };
}
