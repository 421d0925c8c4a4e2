/** The bytes of a file or of standard input, unpacked if they are gzipped. */
import { type FileHandle, open, stat } from 'node:fs/promises';
import { InputError } from '../base/errors.js';
import { MAX_BINARY_BYTES, MAX_TEXT_BYTES, tooLargeUnpacked, unpackedLimit } from './limits.js';

export type Chunks = AsyncGenerator<Buffer, void>;

const CHUNK_BYTES = 2 ** 20;
const HEAD_BYTES = 4096;

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file. Check the name and the folder',
  ENOTDIR: 'there is no such file. Check the name and the folder',
  EACCES: 'permission was denied',
  EISDIR: 'it is a folder',
};

/** An error for a file alone, and a warning for one of a series. */
export class EmptyFile extends InputError {}

export function cannotRead(path: string, error: unknown): InputError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new InputError(`Cannot read ${path}: ${CAUSES[code] ?? message}.`);
}

export function nameOf(path: string): string {
  return path === '-' ? 'standard input' : path;
}

async function* fileChunks(path: string): Chunks {
  if (path === '-' && process.stdin.isTTY) throw new InputError('Nothing is piped to standard input. Name a file.');
  try {
    if (path === '-') return yield* process.stdin;
    const file = await open(path);
    try {
      // Small files, which come by the thousand, get small buffers.
      for (let size = HEAD_BYTES * 16; ; ) {
        const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(size), 0, size, null);
        if (bytesRead === 0) return;
        yield buffer.subarray(0, bytesRead);
        size = bytesRead === size ? CHUNK_BYTES : HEAD_BYTES * 16;
      }
    } finally {
      await file.close();
    }
  } catch (error) {
    throw cannotRead(nameOf(path), error);
  }
}

/** The first bytes of a stream, and the stream again from its start. */
async function peek(chunks: Chunks): Promise<[Buffer, Chunks]> {
  let head: Buffer = Buffer.alloc(0);
  while (head.length < HEAD_BYTES) {
    const { value } = await chunks.next();
    if (!value) break;
    head = head.length ? Buffer.concat([head, value]) : value;
  }
  async function* again(): Chunks {
    yield head;
    yield* chunks;
  }
  return [head, again()];
}

export type Stream = Pick<Input, 'name' | 'head' | 'chunks' | 'cutShort'>;

export interface RandomAccess {
  size: number;
  /** The range must lie within the file. */
  read(offset: number, length: number): Promise<Buffer>;
}

export class Input {
  readonly name: string;
  /** At least the first 4096 bytes, by which the format is recognised. */
  head: Buffer = Buffer.alloc(0);
  chunks: Chunks;
  gzipped = false;
  /** Whether a gzip stream ended early. Known once the chunks are used up. */
  cutShort = false;
  private readonly raw: Chunks;
  private handle: FileHandle | undefined;

  /** Call `open` next, and `close` at the end. `onRead` hears of the size of each chunk as stored. */
  constructor(
    readonly path: string,
    private readonly onRead?: (bytes: number) => void,
  ) {
    this.name = nameOf(path);
    const raw = fileChunks(path);
    this.raw = raw;
    this.chunks = (async function* () {
      for await (const chunk of raw) {
        onRead?.(chunk.length);
        yield chunk;
      }
    })();
  }

  async open(): Promise<void> {
    [this.head, this.chunks] = await peek(this.chunks);
    this.gzipped = this.head[0] === 0x1f && this.head[1] === 0x8b;
    if (this.gzipped) [this.head, this.chunks] = await peek(this.gunzip(this.chunks));
    if (this.head.length === 0) throw new EmptyFile(`${this.name} is empty. Check that it was written in full.`);
  }

  async close(): Promise<void> {
    await this.raw.return();
    await this.handle?.close();
  }

  async whole(): Promise<Buffer> {
    const file = await this.randomAccess();
    this.checkSize(file.size);
    return file.read(0, file.size);
  }

  /** A file on disk is read where it lies. A pipe or a gzipped file is held in memory. */
  async randomAccess(): Promise<RandomAccess> {
    const stats = this.gzipped || this.path === '-' ? undefined : await stat(this.path);
    if (stats?.isFile()) {
      const handle = await open(this.path);
      this.handle = handle;
      const read = async (offset: number, length: number) => {
        this.onRead?.(length);
        const buffer = Buffer.allocUnsafe(length);
        for (let at = 0; at < length; ) {
          const { bytesRead } = await handle.read(buffer, at, Math.min(length - at, 2 ** 30), offset + at);
          if (bytesRead === 0) throw new InputError(`${this.name} shrank while it was being read. Try again.`);
          at += bytesRead;
        }
        return buffer;
      };
      return { size: stats.size, read };
    }
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of this.chunks) {
      size += chunk.length;
      this.checkSize(size);
      chunks.push(chunk);
    }
    const bytes = Buffer.concat(chunks);
    return { size, read: async (offset, length) => bytes.subarray(offset, offset + length) };
  }

  private checkSize(size: number): void {
    if (size > MAX_BINARY_BYTES) {
      throw new InputError(`${this.name} is larger than 2 GB, the limit for its format. Split it into several files.`);
    }
  }

  /** Feeds zlib in small pieces, so that all that precedes a cut is delivered and no piece can unpack to much. */
  private async *gunzip(packed: Chunks): Chunks {
    const zlib = (await import('node:zlib')).createGunzip({ chunkSize: CHUNK_BYTES / 4 });
    const ready: Buffer[] = [];
    let [read, written] = [0, 0];
    let failure: NodeJS.ErrnoException | undefined;
    let wake = () => {};
    zlib.on('data', (chunk: Buffer) => {
      written += chunk.length;
      ready.push(chunk);
    });
    zlib.on('error', (error) => {
      failure = error;
    });
    zlib.on('close', () => wake());
    const send = (piece?: Buffer) =>
      new Promise<void>((resolve) => {
        wake = resolve;
        if (zlib.destroyed) resolve();
        else if (piece) zlib.write(piece, () => resolve());
        else zlib.end();
      });
    for await (const chunk of packed) {
      for (let at = 0; at < chunk.length && !failure; at += 2 ** 16) {
        const piece = chunk.subarray(at, at + 2 ** 16);
        read += piece.length;
        await send(piece);
        const limit = unpackedLimit(read, MAX_TEXT_BYTES);
        if (written > limit) throw tooLargeUnpacked(this.name, limit);
        if (!failure) yield* ready.splice(0);
      }
      if (failure) break;
    }
    await send();
    this.cutShort = failure?.code === 'Z_BUF_ERROR';
    if (failure && !this.cutShort) {
      const where = `before offset ${read} (${failure.message})`;
      throw new InputError(`${this.name} is damaged ${where}. Copy or compress it again.`);
    }
    yield* ready;
  }
}
