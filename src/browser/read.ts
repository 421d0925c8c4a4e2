import type { SavedResult } from '../analyses/saved-result.js';
import { InputError } from '../base/errors.js';
import { naturalOrder } from '../base/natural-order.js';
import type { ByteSource } from '../formats/input.js';
import { checkResultSize, parseResult } from '../formats/saved-result.js';
import type { Frames } from '../frames/frames.js';
import { isPictures, type LocateInput, type LocateOptions, type LocateResult, locateIn } from '../read/locate.js';
import { type ReadOptions, readData } from '../read/read-data.js';
import { blobOf, blobSource, bytesOf, type FileContent } from './blob-source.js';

type Files = FileContent | readonly FileContent[] | FileList;

const nameOf = (blob: Blob, fallback: string): string => (blob instanceof File ? blob.name : fallback);

/**
 * Reads positions from one file or several, in any format of docs/formats.md. Several follow each other in the natural
 * order of their names or, where they have none, as given. In a film, the particles are located.
 */
export async function readFrames(files: Files, options: ReadOptions = {}): Promise<Frames> {
  return readData(sourcesOf(files), options);
}

/** Locates the particles in a film, in several pictures, or in arrays of pixels. See docs/films.md. */
export async function locate(film: Files | LocateInput, options: LocateOptions = {}): Promise<LocateResult> {
  return locateIn(isPictures(film) ? { pictures: film } : { sources: sourcesOf(film) }, options);
}

function sourcesOf(files: Files): ByteSource[] {
  const several = Array.isArray(files) || (typeof FileList === 'function' && files instanceof FileList);
  const blobs = (several ? Array.from(files as ArrayLike<FileContent>) : [files as FileContent]).map(blobOf);
  if (blobs.length === 0) throw new InputError('Give at least one file of positions.');
  const sources = blobs.map((blob, i) => blobSource(blob, nameOf(blob, several ? `input ${i + 1}` : 'the input')));
  return sources.sort((a, b) => naturalOrder(a.name, b.name));
}

/** Reads the saved result of `fit` or `check`. A damaged file, or one with a newer `schemaVersion`, is an `InputError`. */
export async function readResult(file: FileContent): Promise<SavedResult> {
  const blob = blobOf(file);
  const name = nameOf(blob, 'the input');
  checkResultSize(blob.size, name);
  return (await parseResult(await bytesOf(blob, name), name)) as SavedResult;
}
