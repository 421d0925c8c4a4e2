import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  mkdirSync,
  openSync,
  renameSync,
  statSync,
  writeFile,
} from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { InputError } from '../base/errors.js';
import { addLeftover, forgetLeftovers, removeLeftovers } from './leftovers.js';
import { identityOf, placeOf } from './places.js';

type Chunk = string | Uint8Array;
export type Content = Chunk | Iterable<Chunk> | AsyncIterable<Chunk>;

const NO_ROOM = 'Make room, or choose another place.';
const ELSEWHERE = 'Choose a place that you can write to.';
const CAUSES: Record<string, string> = {
  ENOSPC: `the disk is full. ${NO_ROOM}`,
  EDQUOT: `your quota on the disk is used up. ${NO_ROOM}`,
  EFBIG: 'it would be larger than a file may be here. Raise ulimit -f, or choose another disk.',
  EACCES: `permission was denied. ${ELSEWHERE}`,
  EROFS: `the disk is read-only. ${ELSEWHERE}`,
  ENOTDIR: 'a folder in its path is a file. Choose another name.',
  ENAMETOOLONG: 'the name is too long. Choose a shorter one.',
  EPIPE: 'the program that was reading it has closed the pipe.',
};

export function cannotWrite(name: string, { code = '', errno }: NodeJS.ErrnoException): InputError {
  // Node 20 has no name for a full quota.
  const cause = CAUSES[errno === -122 ? 'EDQUOT' : code] ?? `the system reports ${code}. ${ELSEWHERE}`;
  return new InputError(`Cannot write ${name}: ${cause}`);
}

let drafted = 0;

/**
 * Writes files whole or not at all. Each is written beside its place under another name, and they take their places
 * only once all are complete, so a failure leaves the earlier files as they were. Folders are made as needed.
 *
 * Whatever makes or renames a file is synchronous, so that the handler of a signal never finds it half done.
 */
export async function writeWhole(files: Record<string, Content>): Promise<void> {
  const drafts: { name: string; draft: string; place: string }[] = [];
  const made: string[] = [];
  const making = (path: string): string => {
    made.push(path);
    addLeftover(path);
    return path;
  };
  let current = '';
  try {
    for (const [name, content] of Object.entries(files)) {
      current = name;
      if (await wroteToStream(name, content)) continue;
      const place = placeOf(name);
      const earlier = statSync(place, { throwIfNoEntry: false });
      if (earlier?.isDirectory() || name.endsWith('/'))
        throw new InputError(`Cannot write ${name}: it is a folder. Name a file.`);
      if (earlier) accessSync(place, constants.W_OK);
      for (const folder of missingFolders(dirname(place))) mkdirSync(making(folder), { recursive: true });
      const draft = making(join(dirname(place), `.pairfit-${process.pid}-${Date.now()}-${drafted++}.part`));
      drafts.push({ name, draft, place });
      await writeDraft(draft, content, earlier?.mode);
    }
    for (const { name, draft, place } of drafts) {
      current = name;
      renameSync(draft, place);
    }
  } catch (error) {
    removeLeftovers(made);
    throw (error as NodeJS.ErrnoException)?.syscall ? cannotWrite(current, error as NodeJS.ErrnoException) : error;
  } finally {
    forgetLeftovers(made);
  }
}

function missingFolders(folder: string): string[] {
  return existsSync(folder) || dirname(folder) === folder ? [] : [...missingFolders(dirname(folder)), folder];
}

/** The draft is as private as the file that it will replace. */
async function writeDraft(path: string, content: Content, mode?: number): Promise<void> {
  const descriptor = openSync(path, 'wx', mode);
  try {
    await fill(descriptor, content);
  } finally {
    closeSync(descriptor);
  }
}

/** A pipe or a device has no draft, which would replace it. Nor has the file behind /dev/stdout, which may be a log. */
async function wroteToStream(path: string, content: Content): Promise<boolean> {
  const existing = statSync(path, { throwIfNoEntry: false });
  if (!existing || existing.isDirectory()) return false;
  if (existing.isFile()) {
    const descriptor = /^\/(dev|proc)\//.test(path) && [1, 2].find((each) => identityOf(each) === identityOf(path));
    if (descriptor) await fill(descriptor, content);
    return Boolean(descriptor);
  }
  const handle = await open(path, 'w');
  await fill(handle.fd, content).finally(() => handle.close());
  return true;
}

async function fill(descriptor: number, content: Content): Promise<void> {
  const chunks = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
  for await (const chunk of chunks) await promisify(writeFile)(descriptor, chunk);
}
