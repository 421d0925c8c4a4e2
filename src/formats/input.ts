/** The bytes of one file, unpacked if they are gzipped. */
import { InputError } from '../base/errors.js';
import { type Chunks, joined } from './bytes.js';
import { inflate } from './inflate.js';
import { MAX_BINARY_BYTES, MAX_TEXT_BYTES, unpackedLimit } from './limits.js';

const HEAD_BYTES = 4096;

export interface RandomAccess {
  size: number;
  /** The range must lie within the file. */
  read(offset: number, length: number): Promise<Uint8Array>;
}

/** Where bytes come from: a path, a pipe, or a file dropped on a page. */
export interface ByteSource {
  name: string;
  /** 0 where it is unknown, as for a pipe. */
  size: number;
  /** The bytes in order. Called once. */
  chunks(): Chunks;
  /** Undefined where the bytes can only be read in order. */
  randomAccess?(): Promise<RandomAccess | undefined>;
  /** A faster stand-in for `new DecompressionStream('gzip')`. */
  gunzip?(): Promise<DecompressionStream>;
  close?(): Promise<void>;
}

/** An error for a file alone, and a warning for one of a series. */
export class EmptyFile extends InputError {}

export type Stream = Pick<Input, 'name' | 'head' | 'chunks' | 'cutShort'>;

/** The first bytes of a stream, and the stream again from its start. */
async function peek(chunks: Chunks): Promise<[Uint8Array, Chunks]> {
  let head: Uint8Array = new Uint8Array(0);
  while (head.length < HEAD_BYTES) {
    const { value } = await chunks.next();
    if (!value) break;
    head = head.length ? joined([head, value]) : value;
  }
  async function* again(): Chunks {
    yield head;
    yield* chunks;
  }
  return [head, again()];
}

export class Input {
  readonly name: string;
  /** At least the first 4096 bytes, by which the format is recognised. */
  head: Uint8Array = new Uint8Array(0);
  chunks: Chunks;
  gzipped = false;
  /** Whether a gzip stream ended early. Known once the chunks are used up. */
  cutShort = false;
  private readonly raw: Chunks;

  /** Call `open` next, and `close` at the end. `onRead` hears of the size of each chunk as stored. */
  constructor(
    private readonly source: ByteSource,
    private readonly onRead?: (bytes: number) => void,
  ) {
    this.name = source.name;
    const raw = source.chunks();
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
    await this.source.close?.();
  }

  async whole(): Promise<Uint8Array> {
    const file = await this.randomAccess();
    this.checkSize(file.size);
    return file.read(0, file.size);
  }

  /** A file on disk is read where it lies. A pipe or a gzipped file is held in memory. */
  async randomAccess(): Promise<RandomAccess> {
    const file = this.gzipped ? undefined : await this.source.randomAccess?.();
    if (file) {
      const read = (offset: number, length: number) => {
        this.onRead?.(length);
        return file.read(offset, length);
      };
      return { size: file.size, read };
    }
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of this.chunks) {
      size += chunk.length;
      this.checkSize(size);
      chunks.push(chunk);
    }
    const bytes = joined(chunks);
    return { size, read: async (offset, length) => bytes.subarray(offset, offset + length) };
  }

  private checkSize(size: number): void {
    if (size > MAX_BINARY_BYTES) {
      throw new InputError(`${this.name} is larger than 2 GB, the limit for its format. Split it into several files.`);
    }
  }

  private async *gunzip(packed: Chunks): Chunks {
    const stream = (await this.source.gunzip?.()) ?? new DecompressionStream('gzip');
    this.cutShort = yield* inflate(packed, stream, this.name, (read) => unpackedLimit(read, MAX_TEXT_BYTES));
  }
}
