/** The bytes at a path, or of standard input. */
import { type FileHandle, open, stat } from 'node:fs/promises';
import { InputError } from '../base/errors.js';
import type { Chunks } from '../formats/bytes.js';
import type { PictureSource } from '../formats/pictures/picture-file.js';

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

async function* fileChunks(path: string, name: string): Chunks {
  if (path === '-' && process.stdin.isTTY) throw new InputError('Nothing is piped to standard input. Name a file.');
  try {
    if (path === '-') return yield* process.stdin;
    const file = await open(path);
    try {
      // Small files, which come by the thousand, get small buffers.
      for (let size = FIRST_CHUNK_BYTES; ; ) {
        const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(size), 0, size, null);
        if (bytesRead === 0) return;
        yield buffer.subarray(0, bytesRead);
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
    if (bytesRead === 0) throw new InputError(`${name} shrank while it was being read. Try again.`);
    at += bytesRead;
  }
  return buffer;
}

/** Node's own DecompressionStream yields small chunks, which makes reading 40% slower. */
async function gunzip(): Promise<DecompressionStream> {
  const [{ Duplex }, { createGunzip }] = await Promise.all([import('node:stream'), import('node:zlib')]);
  return Duplex.toWeb(createGunzip({ chunkSize: CHUNK_BYTES / 4 })) as DecompressionStream;
}

/** `-` is standard input. Nothing is opened until it is read. */
export function fileSource(path: string, size = 0): PictureSource {
  const name = path === '-' ? 'standard input' : path;
  let handle: FileHandle | undefined;
  return {
    name,
    size,
    chunks: () => fileChunks(path, name),
    async randomAccess() {
      const stats = path === '-' ? undefined : await stat(path);
      if (!stats?.isFile()) return undefined;
      const file = await open(path);
      handle = file;
      return { size: stats.size, read: (offset, length) => readRange(file, offset, length, name) };
    },
    gunzip,
    decoders: async () => (await import('./picture-decoders.js')).decodersFor(path),
    close: async () => handle?.close(),
  };
}
