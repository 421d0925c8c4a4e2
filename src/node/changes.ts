/** Notices that a file was written anew while it was being read. One that only grows, as a running simulation's does, is sound. */
import type { Stats } from 'node:fs';
import { type FileHandle, open, stat } from 'node:fs/promises';

/** So many bytes are kept from each place, to be compared at the end. */
const PROBE_BYTES = 256;

async function bytesAt(file: FileHandle, offset: number, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, offset);
  return buffer.subarray(0, bytesRead);
}

export class Changes {
  private first: Stats | undefined;
  private replaced = false;
  private probes: { offset: number; bytes: Buffer }[] = [];

  constructor(private readonly path: string | Buffer) {}

  async open(): Promise<{ file: FileHandle; stats: Stats }> {
    const file = await open(this.path);
    const stats = await file.stat();
    this.first ??= stats;
    this.replaced ||= stats.ino !== this.first.ino;
    return { file, stats };
  }

  /** Keeps both ends of a chunk that was read at this offset. */
  note(offset: number, chunk: Uint8Array): void {
    for (const at of [0, Math.max(0, chunk.length - PROBE_BYTES)])
      this.probes.push({ offset: offset + at, bytes: Buffer.from(chunk.subarray(at, at + PROBE_BYTES)) });
  }

  /** For a binary file, whose header and index are updated in place as it grows: only its present end must stay. */
  async noteEndOnly(file: FileHandle, size: number): Promise<void> {
    const offset = Math.max(0, size - PROBE_BYTES);
    this.probes = [{ offset, bytes: await bytesAt(file, offset, size - offset) }];
  }

  /** Whether the bytes that were read may come from two versions. */
  async mixedVersions(): Promise<boolean> {
    const { first } = this;
    if (!first?.isFile() || this.replaced) return this.replaced;
    const now = await stat(this.path).catch(() => undefined);
    // A file that is removed, or renamed over, stays whole for those who have it open.
    if (now?.ino !== first.ino || (now.mtimeMs === first.mtimeMs && now.size === first.size)) return false;
    if (now.size <= first.size) return true;
    const file = await open(this.path);
    try {
      for (const { offset, bytes } of this.probes)
        if (!bytes.equals(await bytesAt(file, offset, bytes.length))) return true;
      return false;
    } finally {
      await file.close();
    }
  }
}
