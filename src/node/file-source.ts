/** The bytes at a path, or of standard input. */
import { type FileHandle, stat } from 'node:fs/promises';
import { InputError } from '../base/errors.js';
import type { Chunks } from '../formats/bytes.js';
import type { PictureSource } from '../formats/pictures/picture-file.js';
import { Changes } from './changes.js';
import { onDisk } from './file-names.js';

const CHUNK_BYTES = 2 ** 20;
const FIRST_CHUNK_BYTES = 2 ** 16;

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file. Check the name and the folder',
  ENOTDIR: 'there is no such file. Check the name and the folder',
  EACCES: 'permission was denied',
  EISDIR: 'it is a folder',
};

export function cannotRead(path: string, error: unknown): InputError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new InputError(`Cannot read ${path}: ${CAUSES[code] ?? message}.`);
}

function changed(name: string): InputError {
  return new InputError(`${name} changed while it was being read. Wait until it is written in full, and try again.`);
}

async function* fileChunks(path: string, name: string, changes: Changes): Chunks {
  if (path === '-' && process.stdin.isTTY) throw new InputError('Nothing is piped to standard input. Name a file.');
  try {
    if (path === '-') return yield* process.stdin;
    const { file } = await changes.open();
    try {
      // Small files, which come by the thousand, get small buffers.
      for (let size = FIRST_CHUNK_BYTES, offset = 0; ; ) {
        const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(size), 0, size, null);
        if (bytesRead === 0) return;
        changes.note(offset, buffer.subarray(0, bytesRead));
        yield buffer.subarray(0, bytesRead);
        offset += bytesRead;
        size = bytesRead === size ? CHUNK_BYTES : FIRST_CHUNK_BYTES;
      }
    } finally {
      await file.close();
    }
  } catch (error) {
    throw cannotRead(name, error);
  }
}

async function readRange(file: FileHandle, offset: number, length: number, name: string): Promise<Uint8Array> {
  const buffer = Buffer.allocUnsafe(length);
  for (let at = 0; at < length; ) {
    const { bytesRead } = await file.read(buffer, at, Math.min(length - at, 2 ** 30), offset + at);
    if (bytesRead === 0) throw changed(name);
    at += bytesRead;
  }
  return buffer;
}

/** Node's own DecompressionStream yields small chunks, which makes reading 40% slower. */
async function gunzip(): Promise<DecompressionStream> {
  const [{ Duplex }, { createGunzip }] = await Promise.all([import('node:stream'), import('node:zlib')]);
  return Duplex.toWeb(createGunzip({ chunkSize: CHUNK_BYTES / 4 })) as DecompressionStream;
}

/** `-` is standard input. Nothing is opened until it is read. Closing it fails if the file was written anew meanwhile. */
export function fileSource(path: string, size = 0): PictureSource {
  const name = path === '-' ? 'standard input' : path;
  const location = onDisk(path);
  const changes = new Changes(location);
  let handle: FileHandle | undefined;
  return {
    name,
    size,
    chunks: () => fileChunks(path, name, changes),
    async randomAccess() {
      if (path === '-' || !(await stat(location)).isFile()) return undefined;
      const { file, stats } = await changes.open();
      handle = file;
      await changes.noteEndOnly(file, stats.size);
      return { size: stats.size, read: (offset, length) => readRange(file, offset, length, name) };
    },
    gunzip,
    decoders: async () => (await import('./picture-decoders.js')).decodersFor(path),
    async close() {
      await handle?.close();
      if (await changes.mixedVersions()) throw changed(name);
    },
  };
}
