import { type FileHandle, mkdir, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../base/errors.js';

type Chunk = string | Uint8Array;
export type Content = Chunk | Iterable<Chunk> | AsyncIterable<Chunk>;

/**
 * Writes files whole or not at all. Each is written beside its place under another name, and they take their places
 * only once all are complete, so a failure leaves the earlier files as they were. Folders are made as needed.
 */
export async function writeWhole(files: Record<string, Content>): Promise<void> {
  const drafts: { name: string; draft: string; place: string }[] = [];
  let current = '';
  try {
    for (const [name, content] of Object.entries(files)) {
      current = name;
      const { draft, place } = await placesFor(name);
      if (draft) drafts.push({ name, draft, place });
      const handle = await open(draft ?? place, 'w');
      await fill(handle, content).finally(() => handle.close());
    }
    for (const { name, draft, place } of drafts) {
      current = name;
      await rename(draft, place);
    }
  } catch (error) {
    await Promise.allSettled(drafts.map(({ draft }) => rm(draft, { force: true })));
    const { syscall, code } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    throw new InputError(`Cannot write ${current} (${code}). Choose a place that you can write to and that has room.`);
  }
}

/** A link is followed. A pipe or a device has no draft, which would replace it. */
async function placesFor(path: string): Promise<{ draft?: string; place: string }> {
  const existing = await stat(path).catch(() => undefined);
  if (existing?.isDirectory()) throw new InputError(`Cannot write ${path}: it is a folder. Choose another name.`);
  if (existing && !existing.isFile()) return { place: path };
  const place = existing ? await realpath(path) : path;
  await mkdir(dirname(place), { recursive: true });
  return { draft: join(dirname(place), `.${basename(place)}.${process.pid}.part`), place };
}

async function fill(handle: FileHandle, content: Content): Promise<void> {
  const chunks = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
  for await (const chunk of chunks) await handle.writeFile(chunk);
}
