/** A sheet is read as text, so that titles, units and blank rows follow the same rules as in a CSV file. */

import { zipSync } from 'fflate';
import readXlsxFile from 'read-excel-file/universal';
import { InputError } from '../../base/errors.js';
import { chunksOf, encode, latin1 } from '../bytes.js';
import { checkColumnCount } from '../limits.js';
import type { Reading } from '../reading.js';
import { chooseDataset } from '../tables/datasets.js';
import { namesCoordinates } from '../tables/names.js';
import { readDelimited } from '../text/delimited.js';
import { Lines } from '../text/lines.js';

const MAX_CELLS = 50_000_000;

/** The parser fills in the rectangle up to a sheet's last cell, so that is measured first. */
function checkRectangle(xml: Uint8Array, name: string): void {
  const text = latin1(xml);
  let [rows, columns] = [0, 0];
  for (const [, letters = '', digits] of text.matchAll(/\sr=["']([A-Z]*)(\d+)["']/g)) {
    rows = Math.max(rows, Number(digits));
    columns = Math.max(
      columns,
      [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0),
    );
  }
  checkColumnCount(columns, name);
  if (rows * Math.max(columns, 1) > MAX_CELLS) {
    throw new InputError(
      `${name} has a sheet of ${rows} × ${columns} cells; the limit is ${MAX_CELLS}. Save the positions as CSV.`,
    );
  }
}

function cellText(cell: unknown): string {
  return cell instanceof Date ? String(cell.getTime()) : String(cell ?? '').replace(/[\t\r\n"\0]/g, ' ');
}

export async function readWorkbook(entries: Record<string, Uint8Array>, reading: Reading): Promise<void> {
  for (const [path, xml] of Object.entries(entries)) {
    if (path.includes('worksheets/')) checkRectangle(xml, reading.name);
  }
  const all = await readXlsxFile(zipSync(entries, { level: 0 }).buffer as ArrayBuffer).catch((error: Error) => {
    throw new InputError(
      `${reading.name} is a damaged workbook (${error.message.slice(0, 200)}). Save it again, or as CSV.`,
    );
  });
  const sheets = all.filter(({ data }) => data.length > 0).map(({ sheet, data }) => ({ name: sheet, data }));
  if (sheets.length === 0) throw new InputError(`Every sheet of ${reading.name} is empty.`);
  const hasHeader = (rows: unknown[][]) => rows.slice(0, 100).some((row) => namesCoordinates(row.map(cellText)));
  const { name, data } = chooseDataset(sheets, (sheet) => (hasHeader(sheet.data) ? sheet.data.length : 0), reading);

  const text = encode(data.map((row) => `${row.map(cellText).join('\t')}\n`).join(''));
  const source = { name: `sheet "${name}" of ${reading.name}`, head: text, chunks: chunksOf(text), cutShort: false };
  await readDelimited(new Lines(source, reading.notes), reading, false);
  reading.format = 'Excel workbook';
  reading.notes.add(`The positions come from the sheet "${name}".`);
}
