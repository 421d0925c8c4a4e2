/** What was read, and what is wrong with it. */
import type { DataSummary } from '../../analyses/result.js';
import type { Warning } from '../../base/errors.js';
import { readingRows } from '../../present/data-summary.js';
import { plain } from '../../present/plain.js';
import { byId, element } from '../dom.js';
import { warningNote, worded } from './messages.js';

/** Rows that hold nothing but the file's own words. */
const VERBATIM = ['File', 'Files', 'Columns'];

export function showReading(data: DataSummary): void {
  const rows = readingRows(data).flatMap(([label, text]) => [
    ...(label ? [element('dt', {}, label)] : []),
    element('dd', {}, ...(VERBATIM.includes(label) ? [plain(text)] : worded(text))),
  ]);
  byId('facts').replaceChildren(...rows);
}

/** `remark` says how far the search for defects has come. */
export function showWarnings(warnings: readonly Warning[], remark = ''): void {
  byId('warnings').replaceChildren(...warnings.map(warningNote));
  byId('diagnosis').textContent = remark;
}
