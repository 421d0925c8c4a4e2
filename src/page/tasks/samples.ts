/** Several samples among the files that were opened: one for each file or folder, or those that a table lists. */
import type { SamplesOptions } from '../../analyses/fit/fit-samples.js';
import type { FitResult } from '../../analyses/result.js';
import { InputError } from '../../base/errors.js';
import type { Control } from '../../base/progress.js';
import { blobSource } from '../../browser/blob-source.js';
import { readStudyTable } from '../../formats/study-table.js';
import { type ReadOptions, readData } from '../../read/read-data.js';
import { bareRow, fitStudy, type StudyRow, studyRows } from '../../study.js';
import { checkPositions } from '../limits.js';
import type { Source } from '../source.js';

/** `table` is the path of the table, if there is one. */
export async function samplesIn({ files, paths }: Source): Promise<{ rows: StudyRow[]; table?: string }> {
  for (const { path, file } of files.filter(
    (each) => /\.(csv|tsv|txt)$/i.test(each.path) && each.file.size < 2 ** 16,
  )) {
    const table = await readStudyTable(blobSource(file, path));
    if (table) return { rows: studyRows(table, path), table: path };
  }
  return { rows: paths.map(bareRow) };
}

/** A browser knows only a file's name, and that of a folder that was opened. */
export function filesOf({ files }: Source, { file }: StudyRow): Source['files'] {
  const path = file.replaceAll('\\', '/').replace(/\/+$/, '');
  const name = path.replace(/.*\//, '');
  const exact = files.filter((each) => `/${path}`.endsWith(`/${each.path}`) || each.path.startsWith(`${name}/`));
  const own = exact.length > 0 ? exact : files.filter((each) => each.file.name === name);
  if (own.filter((each) => each.file.name === name).length > 1)
    throw new InputError(`Several of the files are named ${name}. Open the folders that hold them, or rename them.`);
  if (own.length === 0) throw new InputError(`${name} was not among the files. Open it together with the table.`);
  return own;
}

export async function fitSeries(
  { source, reading, options }: { source: Source; reading: ReadOptions; options: SamplesOptions },
  control: Control,
): Promise<{ result: FitResult; table?: string }> {
  const { rows, table } = await samplesIn(source);
  const read = async (row: StudyRow) => {
    const sources = filesOf(source, row).map(({ path, file }) => blobSource(file, path));
    const onCount = (count: number): void => checkPositions(count, row.name);
    return readData(sources, { ...reading, ...row.reading, ...control }, [], { offer: {}, onCount });
  };
  const { separate = table && 'all' } = options;
  const structure = separate === undefined || separate === 'none' ? options.structure : undefined;
  return { result: await fitStudy(rows, read, { ...options, structure, separate, ...control }), table };
}
