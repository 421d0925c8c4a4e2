import { InputError } from '../../base/errors.js';
import { type Chunks, latin1 } from '../bytes.js';
import { type ByteSource, Input, type Stream } from '../input.js';
import { MAX_LINE_BYTES } from '../limits.js';
import { decode, textChunks } from './encoding.js';

/** A stream of text, buffered so that `bytes` holds whole lines from `at` up to `end`. */
export class Lines {
  readonly name: string;
  bytes: Uint8Array = new Uint8Array(0);
  at = 0;
  end = 0;
  /** The number of the line that was read last. */
  line = 0;
  /** Whether the text stops in the middle of a line, which is then withheld. Known at the end. */
  cutShort = false;
  /** Judges a last line that has no line end, given some of the lines before it. */
  isCut: (last: string, before: string[]) => boolean = () => false;

  private readonly chunks: Chunks;
  private filled = 0;
  private exhausted = false;
  private recent = new Uint8Array(0);

  constructor(
    private readonly input: Stream,
    notes: Set<string>,
  ) {
    this.name = input.name;
    this.chunks = textChunks(input, notes);
  }

  /** An error about the line that was read last. */
  error(message: string): InputError {
    return new InputError(`${this.name}, line ${this.line}: ${message}`);
  }

  /** Buffers at least one more line, and keeps those unread. Returns false at the end. */
  async fill(): Promise<boolean> {
    if (await this.buffer()) return true;
    const last = decode(this.bytes.subarray(this.end, this.filled));
    const unfinished = this.filled > this.end;
    this.cutShort ||=
      this.input.cutShort || (unfinished && this.isCut(last, latin1(this.recent).split('\n').slice(1, -1)));
    if (this.cutShort || !unfinished) return false;
    this.bytes[this.filled++] = 10;
    this.end = this.filled;
    return true;
  }

  /** The next line, without its line end; undefined at the end. */
  async next(): Promise<string | undefined> {
    if (this.at === this.end && !(await this.fill())) return undefined;
    return this.take(this.bytes.indexOf(10, this.at));
  }

  /** Reads the text up to the line feed at `stop`. */
  take(stop: number): string {
    this.line++;
    if (stop - this.at > MAX_LINE_BYTES) throw this.tooLong();
    const text = decode(this.bytes.subarray(this.at, stop));
    this.at = stop + 1;
    return text.endsWith('\r') ? text.slice(0, -1) : text;
  }

  /** Up to `count` of the coming lines, from the next `size` bytes or so. They stay unread. */
  async peek(count: number, size = 2 ** 18): Promise<string[]> {
    while (this.end - this.at < size && (await this.buffer()));
    const lines: string[] = [];
    const { at, line } = this;
    while (lines.length < count && this.at < Math.min(this.end, at + size)) {
      lines.push(this.take(this.bytes.indexOf(10, this.at)));
    }
    if (lines.length < count && this.exhausted && this.at === this.end && this.filled > this.end) {
      lines.push(decode(this.bytes.subarray(this.end, this.filled)));
    }
    Object.assign(this, { at, line });
    return lines;
  }

  /** As `peek`, but the lines are only decoded if they are asked for, which may be after they were read. */
  async keep(count: number, size: number): Promise<() => string[]> {
    while (this.end - this.at < size && (await this.buffer()));
    const bytes = this.bytes.slice(this.at, this.exhausted ? this.filled : this.end);
    return () => {
      const lines: string[] = [];
      for (let at = 0; lines.length < count && at < Math.min(size, bytes.length); ) {
        const stop = bytes.indexOf(10, at) + 1 || bytes.length;
        lines.push(decode(bytes.subarray(at, stop)).replace(/\r?\n$/, ''));
        at = stop;
      }
      return lines;
    };
  }

  tooLong(): InputError {
    return this.error(`the line is longer than the limit of ${MAX_LINE_BYTES} bytes. Give one row for each position.`);
  }

  private async buffer(): Promise<boolean> {
    while (!this.exhausted) {
      const { value: chunk } = await this.chunks.next();
      this.exhausted = !chunk;
      if (!chunk) break;
      const kept = this.filled - this.at;
      // One byte stays free, for the line feed that the last line may lack.
      const fits = kept + chunk.length < this.bytes.length;
      const bytes = fits ? this.bytes : new Uint8Array(2 * (kept + chunk.length) + 1);
      bytes.set(this.bytes.subarray(this.at, this.filled));
      bytes.set(chunk, kept);
      const lastFeed = chunk.lastIndexOf(10);
      this.end = lastFeed < 0 ? this.end - this.at : kept + lastFeed + 1;
      this.bytes = bytes;
      this.at = 0;
      this.filled = kept + chunk.length;
      if (lastFeed >= 0) {
        this.recent = bytes.slice(Math.max(0, this.end - 2 ** 14), this.end);
        return true;
      }
      if (this.filled - this.end > MAX_LINE_BYTES) {
        this.line += 1 + bytes.subarray(0, this.end).filter((byte) => byte === 10).length;
        throw this.tooLong();
      }
    }
    return false;
  }
}

/** Opens a text file for `read`, and closes it afterwards. */
export async function withLines<T>(source: ByteSource, read: (lines: Lines) => Promise<T>): Promise<T> {
  const input = new Input(source);
  try {
    await input.open();
    return await read(new Lines(input, new Set()));
  } finally {
    await input.close();
  }
}
