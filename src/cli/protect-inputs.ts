/** No command writes over a file that it reads. Files are compared by identity, so spelling and links do not matter. */
import { fstatSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../base/errors.js';
import { wildcard } from '../base/wildcard.js';
import { expandPattern, isPattern } from '../node/list-files.js';

/** Names as the user gave them: files, folders, patterns, or `-` for standard input. */
export interface Inputs {
  /** Of positions or pictures. Any file in such a folder may be read. */
  data?: readonly string[];
  /** Of potentials, results and other tables. A folder stands for its result.json. */
  others?: readonly (string | undefined)[];
}

/** The device and inode of a regular file or a folder. Pipes and terminals have none, since nothing in them is lost. */
function identityOf(path: string | number): string | undefined {
  try {
    const stats = typeof path === 'number' ? fstatSync(path, { bigint: true }) : statSync(path, { bigint: true });
    return stats.isFile() || stats.isDirectory() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** A name that matches nothing is left to the reader, which says why. */
const matchesOf = (name: string): Promise<string[]> => expandPattern(name).catch(() => []);

/** Each file that may be read, by identity. */
async function filesOf({ data = [], others = [] }: Inputs): Promise<Map<string | undefined, string>> {
  const named = (await Promise.all(data.map(matchesOf))).flat();
  const paths = [
    ...named.flatMap((path) => [path, ...namesIn(path).map((name) => join(path, name))]),
    ...others.flatMap((path) => (path ? [path, join(path, 'result.json')] : [])),
  ];
  const files = new Map(paths.map((path) => [identityOf(path === '-' ? 0 : path), path]));
  files.delete(undefined);
  return files;
}

const describe = (input: string): string => (input === '-' ? 'that is given as standard input' : input);

/** Refuses an `--output` that is one of the inputs. */
export async function protectFromFile(output: string, inputs: Inputs): Promise<void> {
  const input = (await filesOf(inputs)).get(identityOf(output));
  if (input)
    throw new InputError(`--output ${output} would replace the input ${describe(input)}. Choose another name.`);
}

/**
 * Refuses an `--out` where a file that the command may write is one of the inputs, or would be read as one the next
 * time. `outputs` are the names of those files, and may hold wildcards.
 */
export async function protectFromFolder(out: string, outputs: readonly string[], inputs: Inputs): Promise<void> {
  const folder = identityOf(out);
  if (!folder) return;
  for (const name of inputs.data ?? []) {
    const pattern = isPattern(name) && !identityOf(name) && wildcard(basename(name), false);
    const read = await matchesOf(pattern && outputs.some(pattern) ? dirname(name) : name);
    if (read.some((path) => identityOf(path) === folder)) {
      throw new InputError(
        `--out ${out} would put results among the input ${name}, where they would be read as data. Choose another folder.`,
      );
    }
  }
  const files = await filesOf(inputs);
  // Some file systems ignore case.
  const written = outputs.map((name) => wildcard(name, true));
  for (const name of namesIn(out).filter((each) => written.some((matches) => matches(each)))) {
    const input = files.get(identityOf(join(out, name)));
    if (input) throw new InputError(`--out ${out} would replace the input ${describe(input)}. Choose another folder.`);
  }
}
