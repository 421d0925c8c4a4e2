/** What the user has opened. */
import { InputError, type Warning } from '../base/errors.js';
import { naturalOrder } from '../base/natural-order.js';
import { commonestKind, mayHoldData } from '../formats/folder.js';
import { curveFileNames } from '../formats/potential-csv.js';

export interface Folder {
  name: string;
  /** Those that lie directly in it. */
  files: File[];
}

export type Item = File | Folder;

export interface Source {
  files: { path: string; file: File }[];
  /** What the command would be given. */
  paths: string[];
  /** How the files were chosen. */
  warnings: Warning[];
  /** For simulated data, the command that makes them. */
  madeBy?: string;
}

const isFolder = (item: Item): item is Folder => 'files' in item;

const filesIn = (item: Item): File[] => (isFolder(item) ? item.files : [item]);

/** A folder in which no kind of file is the commonest. */
export class MixedFolder extends InputError {
  /** The files that have each extension. */
  readonly kinds = new Map<string, Source>();

  constructor(folder: string, files: Source['files']) {
    super(`The folder ${folder} holds several kinds of file. Which has the positions?`);
    for (const each of files.toSorted((a, b) => naturalOrder(a.path, b.path))) {
      const kind = /(\.[^.]*)?(\.gz)?$/i.exec(each.file.name)?.[0].toLowerCase() ?? '';
      const source = this.kinds.get(kind) ?? { files: [], paths: [], warnings: [] };
      source.files.push(each);
      source.paths.push(each.path);
      this.kinds.set(kind, source);
    }
  }
}

function dataIn({ name: folder, files }: Folder, warnings: Warning[]): Source['files'] {
  const inside = files
    .filter(({ name }) => mayHoldData(name))
    .map((file) => ({ name: file.name, path: `${folder}/${file.name}`, file }));
  if (inside.length === 0) {
    throw new InputError(
      `No file of positions lies directly in the folder ${folder}. Open the folder that holds them.`,
    );
  }
  try {
    return commonestKind(folder, inside, warnings);
  } catch (error) {
    throw error instanceof InputError ? new MixedFolder(folder, inside) : error;
  }
}

/** The files that the command would read, if it were given these, and in its order. */
export function sourceOf(items: readonly Item[]): Source {
  if (items.length === 0) throw new InputError('There is no file in that. Drop files, or a folder of files.');
  const sorted = items.toSorted((a, b) => naturalOrder(a.name, b.name));
  const warnings: Warning[] = [];
  const files = sorted.flatMap((item) => (isFolder(item) ? dataIn(item, warnings) : { path: item.name, file: item }));
  return { files, paths: sorted.map(({ name }) => name), warnings };
}

/** The saved result among what was opened. In a folder, other JSON files are a camera's or a tracker's notes. */
export function savedResultIn(items: readonly Item[]): File | undefined {
  const loose = items.filter((item): item is File => !isFolder(item) && /\.json$/i.test(item.name));
  const named = items.flatMap(filesIn).filter(({ name }) => /^(unfinished-)?result( ?\(\d+\))?\.json$/.test(name));
  const found = named.length > 0 ? named : loose;
  if (found.length < 2) return found[0];
  throw new InputError(`${found[0].name} and ${found[1].name} could each be a saved result. Open one at a time.`);
}

const baseName = (path: string): string => path.replace(/.*[\\/]/, '');

/** Equal for the same files, from whatever folder they are named. */
export function namesOf(paths: readonly string[]): string {
  return paths.map(baseName).sort().join('/');
}

/** The data that came with a saved result: the files at its `paths`, or else all that were not saved beside it. */
export function sourceBeside(items: readonly Item[], paths: readonly string[]): Source | undefined {
  const all = items.flatMap((item) =>
    filesIn(item).map((file) => ({ path: isFolder(item) ? `${item.name}/${file.name}` : file.name, file })),
  );
  const wanted = new Set(paths.map(baseName));
  const isOutput = (name: string): boolean =>
    /\.(json|html|svg|table)$|^positions(-\d+)?\.csv$/i.test(name) ||
    curveFileNames().includes(name.replace(/^unfinished-/, ''));
  const own = all.filter(({ file }) => wanted.has(file.name));
  const files = own.length > 0 ? own : all.filter(({ file: { name } }) => mayHoldData(name) && !isOutput(name));
  files.sort((a, b) => naturalOrder(a.path, b.path));
  return files.length > 0 ? { files, paths: files.map(({ path }) => path), warnings: [] } : undefined;
}

export function titleOf(paths: readonly string[]): string {
  return paths.length > 1 ? `${paths[0]} and ${paths.length - 1} more` : (paths[0] ?? 'other data');
}
