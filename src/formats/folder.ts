/** Which files of a folder hold its positions. */
import { InputError, type Warning } from '../base/errors.js';
import { naturalOrder } from '../base/natural-order.js';

/** Hidden files, Excel's locks and a README do not. */
export function mayHoldData(name: string): boolean {
  return !/^(\.|~\$|readme)/i.test(name);
}

const extensionOf = (name: string): string => /\.[^.]*$/.exec(name)?.[0] ?? '';

/**
 * The files that have the commonest extension, in natural order, which leaves out notes and settings kept beside them.
 * Each `path` ends in its `name`.
 */
export function commonestKind<T extends { name: string; path: string }>(
  folder: string,
  all: readonly T[],
  warnings: Warning[],
): T[] {
  const kinds = new Map<string, T[]>();
  for (const file of all.toSorted((a, b) => naturalOrder(a.name, b.name))) {
    const kind = extensionOf(file.name.replace(/\.gz$/i, ''))
      .toLowerCase()
      .replace(/^\.\d+$/, '');
    if (!kinds.has(kind)) kinds.set(kind, []);
    kinds.get(kind)?.push(file);
  }
  const [files, ...others] = [...kinds.values()].sort((a, b) => b.length - a.length);
  if (!files) throw new InputError(`The folder ${folder} holds no files.`);
  if (others[0]?.length === files.length) {
    const { name, path } = files[0];
    const pattern = `${path.slice(0, -name.length)}*${extensionOf(name)}`;
    throw new InputError(`The folder ${folder} holds several kinds of file. Name those to read, as in ${pattern}.`);
  }
  if (others.length > 0) {
    const message = `Files of another kind in ${folder} were not read: ${others.flat().length}, such as ${others[0][0].path}. To choose, name the files.`;
    warnings.push({ code: 'files-skipped', message });
  }
  return files;
}
