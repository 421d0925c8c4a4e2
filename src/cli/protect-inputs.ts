/** No command writes over a file that it reads. Files are compared by identity, so spelling and links do not matter. */
import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../base/errors.js';
import { wildcard } from '../base/wildcard.js';
import { expandPattern, isPattern } from '../node/list-files.js';
import { identityOf, placeOf } from '../node/places.js';

/** Names as the user gave them: files, folders, patterns, or `-` for standard input. */
export interface Inputs {
  /** Of positions or pictures. Any file in such a folder may be read. */
  data?: readonly string[];
  /** Of potentials, results and other tables. A folder stands for its result.json. */
  others?: readonly (string | undefined)[];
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
  if (output === '') throw new InputError('--output needs the name of a file.');
  const input = (await filesOf(inputs)).get(identityOf(placeOf(output)));
  if (input)
    throw new InputError(`--output ${output} would replace the input ${describe(input)}. Choose another name.`);
}

/** Refuses `>> input`, which would add to a file while it is read. With `>`, the shell has emptied it already. */
export function protectFromStdout(names: readonly (string | undefined)[]): void {
  const stdout = identityOf(1);
  const input = stdout && names.find((name) => name && identityOf(name === '-' ? 0 : name) === stdout);
  if (input)
    throw new InputError(`The output is redirected into the input ${describe(input)}. Send it to another file.`);
}

/** Whether a name or a pattern would stand for this place, once that exists. */
async function wouldName(name: string, place: string): Promise<boolean> {
  const identity = identityOf(place);
  if (identity && (await matchesOf(name)).some((path) => identityOf(path) === identity)) return true;
  if (!isPattern(name) || identityOf(name) || dirname(place) === place) return false;
  return wildcard(basename(name), false)(basename(place)) && wouldName(dirname(name), dirname(place));
}

/** The files that this command reads, as far as `protectFromFolder` has been told. */
const protectedFiles = new Map<string | undefined, string>();

/** Refuses to write files of these names in `out` over an input. This holds even for a name that nobody foresaw. */
export function refuseReplacing(out: string, names: readonly string[], files = protectedFiles): void {
  for (const name of names) {
    const input = files.get(identityOf(join(placeOf(out), name)));
    if (input) throw new InputError(`--out ${out} would replace the input ${describe(input)}. Choose another folder.`);
  }
}

/**
 * Refuses an `--out` where a file that the command may write is one of the inputs, or would be read as one the next
 * time. `outputs` are the names of those files, and may hold wildcards.
 */
export async function protectFromFolder(out: string, outputs: readonly string[], inputs: Inputs): Promise<void> {
  const folder = placeOf(out);
  for (const name of inputs.data ?? []) {
    const places = [
      folder,
      ...(isPattern(name) && !identityOf(name) ? outputs.map((output) => join(folder, output)) : []),
    ];
    for (const place of places) {
      if (!(await wouldName(name, place))) continue;
      throw new InputError(
        `--out ${out} would put results among the input ${name}, where they would be read as data. Choose another folder.`,
      );
    }
  }
  const files = await filesOf(inputs);
  for (const [identity, path] of files) protectedFiles.set(identity, path);
  // Some file systems ignore case.
  const written = outputs.map((name) => wildcard(name, true));
  refuseReplacing(
    out,
    namesIn(folder).filter((name) => written.some((matches) => matches(name))),
    files,
  );
}
