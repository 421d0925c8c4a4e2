import type { SavedResult } from '../analyses/saved-result.js';
import { InputError } from '../base/errors.js';
import { naturalOrder } from '../base/natural-order.js';
import { type ReadOptions, readSources } from '../formats/read-sources.js';
import { checkResultSize, parseResult } from '../formats/saved-result.js';
import type { Frames } from '../frames/frames.js';
import { blobOf, blobSource, bytesOf, type FileContent } from './blob-source.js';

const nameOf = (blob: Blob, fallback: string): string => (blob instanceof File ? blob.name : fallback);

/**
 * Reads positions from one file or several, in any format of docs/formats.md. Several follow each other in the natural
 * order of their names or, where they have none, as given.
 */
export async function readFrames(
  files: FileContent | readonly FileContent[] | FileList,
  options: ReadOptions = {},
): Promise<Frames> {
  const several = Array.isArray(files) || (typeof FileList === 'function' && files instanceof FileList);
  const blobs = (several ? Array.from(files as ArrayLike<FileContent>) : [files as FileContent]).map(blobOf);
  if (blobs.length === 0) throw new InputError('Give at least one file of positions.');
  const sources = blobs.map((blob, i) => blobSource(blob, nameOf(blob, several ? `input ${i + 1}` : 'the input')));
  return readSources(
    sources.sort((a, b) => naturalOrder(a.name, b.name)),
    options,
  );
}

/** Reads the saved result of `fit` or `check`. A damaged file, or one with a newer `schemaVersion`, is an `InputError`. */
export async function readResult(file: FileContent): Promise<SavedResult> {
  const blob = blobOf(file);
  const name = nameOf(blob, 'the input');
  checkResultSize(blob.size, name);
  return (await parseResult(await bytesOf(blob, name), name)) as SavedResult;
}
