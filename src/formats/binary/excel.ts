/** A sheet is read as text, so that titles, units and blank rows follow the same rules as in a CSV file. */
import { InputError } from '../../base/errors.js';
import { type Chunks, encode } from '../bytes.js';
import type { Reading } from '../reading.js';
import { chooseDatasets } from '../tables/datasets.js';
import { addMembers, addSeries } from '../tables/series.js';
import type { Table } from '../tables/table.js';
import { namesPositions } from '../tables/wide.js';
import { readDelimited } from '../text/delimited.js';
import { Lines } from '../text/lines.js';
import { type Sheet, sheetsOf } from './sheets.js';

/** Up to so many empty rows in succession, and so many columns, keep their places, and so their numbers in messages. */
const KEPT_BLANK = 40;

/** How many cells of the rectangle there may be for each that holds anything. */
const SPARSEST = 200;

async function* textOf({ rows }: Sheet, name: string): Chunks {
  const filled = rows.flatMap(({ cells }) => Object.keys(cells).map(Number));
  const used = new Set(filled);
  const near = Math.max(-1, ...[...used].filter((column) => column < KEPT_BLANK));
  const columns = [...new Set([...Array(near + 1).keys(), ...used])].sort((a, b) => a - b);
  if (rows.length * columns.length > SPARSEST * filled.length) {
    throw new InputError(`The cells in ${name} are scattered, and form no table. Save the positions apart.`);
  }
  let [text, last] = ['', 0];
  for (const { number, cells } of rows) {
    const line = columns.map((column) => cells[column]?.replace(/[\t\r\n"\0]/g, ' ') ?? '').join('\t');
    text += `${'\n'.repeat(Math.max(0, Math.min(number - last - 1, KEPT_BLANK)))}${line}\n`;
    last = number;
    if (text.length < 2 ** 20) continue;
    yield encode(text);
    text = '';
  }
  yield encode(text);
}

/** A sheet that holds nothing but a rectangle of numbers. */
function asMatrix({ rows }: Sheet): Table | undefined {
  const width = rows[0].cells.length;
  const isNumbers = (cells: string[]) => cells.filter((cell) => Number.isFinite(Number(cell))).length === width;
  const numbered = rows[0].cells.every((cell, column) => cell === String(column));
  if (numbered || !rows.every(({ cells }) => cells.length === width && isNumbers(cells))) return undefined;
  return { rows: rows.length, width, column: (index) => rows.map(({ cells }) => cells[index]) };
}

export async function readWorkbook(entries: Record<string, Uint8Array>, reading: Reading): Promise<void> {
  const sheets = sheetsOf(entries, reading.name);
  if (sheets.length === 0) throw new InputError(`Every sheet of ${reading.name} is empty.`);
  const hasHeader = ({ rows }: Sheet) => rows.slice(0, 100).some(({ cells }) => namesPositions(cells.filter(Boolean)));
  const sizes = new Map(sheets.map((sheet) => [sheet, hasHeader(sheet) ? sheet.rows.length : 0]));
  const chosen = chooseDatasets(sheets, (sheet) => sizes.get(sheet) ?? 0, reading);
  const matrices = chosen.flatMap((sheet) => {
    const content = asMatrix(sheet);
    return content ? { name: sheet.name, content } : [];
  });
  if (matrices.length === chosen.length) await addSeries(matrices, reading);
  else {
    await addMembers(chosen, reading, async (sheet) => {
      // A frame in which nothing was found leaves a header alone.
      if (chosen.length > 1 && sheet.rows.length === 1 && sizes.get(sheet)) return {};
      const name = `sheet "${sheet.name}" of ${reading.name}`;
      const source = { name, head: new Uint8Array(0), chunks: textOf(sheet, name), cutShort: false };
      return readDelimited(new Lines(source, reading.dialect), reading, chosen.length > 1);
    });
  }
  // The text was made here, so its spelling says nothing of the file.
  reading.dialect.clear();
  reading.format = 'Excel workbook';
}
