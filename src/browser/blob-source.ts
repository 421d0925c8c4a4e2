import { InputError } from '../base/errors.js';
import type { Chunks } from '../formats/bytes.js';
import type { ByteSource } from '../formats/input.js';

/** Large enough that waiting for each costs little, and small enough for steady progress. */
const CHUNK_BYTES = 2 ** 21;

/** A `File`, a `Blob` or bytes. */
export type FileContent = Blob | ArrayBuffer | ArrayBufferView;

export function blobOf(content: FileContent): Blob {
  if (content instanceof Blob) return content;
  if (content instanceof ArrayBuffer || ArrayBuffer.isView(content)) return new Blob([content as BlobPart]);
  throw new InputError('A browser cannot open a path. Give a File, a Blob or bytes, as from `await response.blob()`.');
}

export async function bytesOf(blob: Blob, name: string): Promise<Uint8Array> {
  try {
    return new Uint8Array(await blob.arrayBuffer());
  } catch (error) {
    if (!(error instanceof DOMException)) throw error;
    throw new InputError(`Cannot read ${name}: it has changed or moved since it was chosen. Choose it again.`);
  }
}

export function blobSource(blob: Blob, name: string): ByteSource {
  const { size } = blob;
  const read = (offset: number, length: number) => bytesOf(blob.slice(offset, offset + length), name);
  async function* chunks(): Chunks {
    for (let offset = 0; offset < size; offset += CHUNK_BYTES) yield await read(offset, CHUNK_BYTES);
  }
  return { name, size, chunks, randomAccess: async () => ({ size, read }) };
}
