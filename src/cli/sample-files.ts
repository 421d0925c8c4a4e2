import { statSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { InputError } from '../base/errors.js';
import { readStudyTable } from '../formats/study-table.js';
import { fileSource } from '../node/file-source.js';
import { bareRow, type StudyRow, studyRows } from '../study.js';

/** The samples that the arguments name: one for each, or those of a table, whose files are named from its folder. */
export async function samplesIn(files: string[]): Promise<{ rows: StudyRow[]; isTable: boolean }> {
  if (files.indexOf('-') !== files.lastIndexOf('-'))
    throw new InputError('Standard input can be only one sample. Name - once.');
  if (files.length > 1) return { rows: files.map(bareRow), isTable: false };
  const [path] = files;
  const mayBeTable = /\.(csv|tsv|txt)$/i.test(path) && !statSync(path, { throwIfNoEntry: false })?.isDirectory();
  const table = mayBeTable && (await readStudyTable(fileSource(path)));
  if (!table) {
    throw new InputError(
      '--samples needs at least two files or folders, one for each sample, or a CSV table with a column "file". Name more, or leave it out.',
    );
  }
  const placed = (file: string): string => (isAbsolute(file) ? file : join(dirname(path), file === '-' ? './-' : file));
  return { rows: studyRows(table, path).map((row) => ({ ...row, file: placed(row.file) })), isTable: true };
}
