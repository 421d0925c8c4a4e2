import { type FileHandle, mkdir, open, rename, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../errors.js';

type Chunk = string | Uint8Array;
export type Content = Chunk | Iterable<Chunk> | AsyncIterable<Chunk>;

/**
 * Writes files whole or not at all. Each is written beside its place under another name, and they take their places
 * only once all are complete, so a failure leaves the earlier files as they were. Folders are made as needed.
 */
export async function writeWhole(files: Record<string, Content>): Promise<void> {
  const draft = (path: string): string => join(dirname(path), `.${basename(path)}.${process.pid}.part`);
  let path = '';
  try {
    for (path of Object.keys(files)) {
      await mkdir(dirname(path), { recursive: true });
      const handle = await open(draft(path), 'w');
      await fill(handle, files[path]).finally(() => handle.close());
    }
    for (path of Object.keys(files)) await rename(draft(path), path);
  } catch (error) {
    await Promise.allSettled(Object.keys(files).map((each) => rm(draft(each), { force: true })));
    const { syscall, code } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    throw new InputError(`Cannot write ${path} (${code}). Choose a place that you can write to and that has room.`);
  }
}

async function fill(handle: FileHandle, content: Content): Promise<void> {
  const chunks = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
  for await (const chunk of chunks) await handle.writeFile(chunk);
}
