import { InputError } from '../base/errors.js';
import type { OverlapTable } from '../frames/corrections/overlap-table.js';
import type { ByteSource } from './input.js';
import { parseName, unitOf } from './tables/names.js';
import { COMMENT } from './text/cells.js';
import { readLayout } from './text/layout.js';
import { type Lines, withLines } from './text/lines.js';
import { RowScanner } from './text/scanner.js';

const NAMES = ['apparent', 'true'];

function columnsIn(names: string[] = []): number[] {
  const keys = names.map((name) => parseName(name).key.replace(/^r|(distance|separation|r)$/g, ''));
  return NAMES.map((name) => keys.indexOf(name));
}

/** The factor for each column, and the unit that both then have. A unit on one column holds for both. */
function unitsOf(stated: string[], file: string): { scales: number[]; lengthUnit?: OverlapTable['lengthUnit'] } {
  const unknown = stated.find((text) => text && !unitOf(text));
  if (unknown)
    throw new InputError(`${file} has the unit "${unknown}", which is not known. Use px, nm or um, or name none.`);
  const [apparent, real] = [stated[0] || stated[1], stated[1] || stated[0]].map(unitOf);
  if (typeof apparent === 'number' && typeof real === 'number') return { scales: [apparent, real], lengthUnit: 'um' };
  if (apparent !== real) throw new InputError(`${file} mixes pixels with a physical unit. Give both distances in one.`);
  return { scales: [1, 1], ...(apparent && { lengthUnit: 'px' }) };
}

async function readRows(lines: Lines): Promise<OverlapTable> {
  const isHeader = (names?: string[]) => !columnsIn(names).includes(-1);
  const layout = await readLayout(lines, isHeader);
  // The order of unnamed columns is not guessed: the wrong one would double the shift.
  if (!isHeader(layout.names))
    throw new InputError(`${lines.name} has no columns named apparent and true. Name them so in a header.`);
  const columns = columnsIn(layout.names);
  const stated = columns.map((column) => parseName(layout.names?.[column] ?? '').unit || layout.units?.[column] || '');
  const { scales, ...unit } = unitsOf(stated, lines.name);
  const rows: number[][] = [];
  const row = new Float64Array(2);
  const push = () => Number.isFinite(row[0] + row[1]) && rows.push([row[0] * scales[0], row[1] * scales[1]]) > 0;
  const fields = columns.map((column, slot) => ({ name: NAMES[slot], column, slot }));
  const ignores = (cells: string[], line: string) => COMMENT.test(line) || !cells.some(Boolean);
  const onSkip = () => {
    throw lines.error('a distance is missing. Mend or remove the line.');
  };
  await new RowScanner(lines, { ...layout, fields, ignores, onSkip }, { row, push }).read();
  if (lines.cutShort) throw lines.error('the file ends early. Copy it again.');
  return { apparent: rows.map(([seen]) => seen), true: rows.map(([, r]) => r), ...unit };
}

/** Reads a text table with the columns `apparent` and `true`. */
export function readOverlapTable(source: ByteSource): Promise<OverlapTable> {
  return withLines(source, readRows);
}
