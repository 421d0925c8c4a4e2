/** What the user has opened. */
import { InputError, type Warning } from '../base/errors.js';
import { naturalOrder } from '../base/natural-order.js';
import { commonestKind, mayHoldData } from '../formats/folder.js';

export interface Folder {
  name: string;
  /** Those that lie directly in it. */
  files: File[];
}

export interface Source {
  files: { path: string; file: File }[];
  /** What the command would be given. */
  paths: string[];
  /** How the files were chosen. */
  warnings: Warning[];
  /** For simulated data, the command that makes them. */
  madeBy?: string;
}

const isFolder = (item: File | Folder): item is Folder => 'files' in item;

/** The files that the command would read, if it were given these, and in its order. */
export function sourceOf(items: readonly (File | Folder)[]): Source {
  if (items.length === 0) throw new InputError('There is no file in that. Drop files, or a folder of files.');
  const sorted = items.toSorted((a, b) => naturalOrder(a.name, b.name));
  const warnings: Warning[] = [];
  const files = sorted.flatMap((item) => {
    if (!isFolder(item)) return { path: item.name, file: item };
    const inside = item.files.map((file) => ({ name: file.name, path: `${item.name}/${file.name}`, file }));
    return commonestKind(
      item.name,
      inside.filter(({ name }) => mayHoldData(name)),
      warnings,
    );
  });
  return { files, paths: sorted.map(({ name }) => name), warnings };
}

/** The saved result that was opened, if it was one: a JSON file, or the folder that `--out` made. */
export function savedResultIn(items: readonly (File | Folder)[]): File | undefined {
  if (items.length !== 1) return undefined;
  const [item] = items;
  if (!isFolder(item)) return /\.json$/i.test(item.name) ? item : undefined;
  const named = (wanted: string) => item.files.find(({ name }) => name === wanted);
  return named('report.html') && named('result.json');
}
